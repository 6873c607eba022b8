import ts from 'typescript';

/** Every module that a source names: by `import`, by `require`, or through `createRequire`. */
export function importsOf(source: string): string[] {
  const declared = ts.preProcessFile(source, true, true).importedFiles.map((it) => it.fileName);
  const loaded = source.includes('createRequire') ? loadedBy(source) : [];
  return [...new Set([...declared, ...loaded])];
}

function loadedBy(source: string): string[] {
  const nodes: ts.Node[] = [];
  const visit = (node: ts.Node) => {
    nodes.push(node);
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile('source.ts', source, ts.ScriptTarget.Latest, true));

  // A bundler numbers the names that clash.
  const isCreation = (node?: ts.Node) =>
    !!node && ts.isCallExpression(node) && /\bcreateRequire\d*$/.test(node.expression.getText());
  const calls = nodes.filter(ts.isCallExpression);

  // A loader is a variable that holds a `require`, or a function that passes its argument to one.
  const variables = nodes.filter(ts.isVariableDeclaration);
  const loaders = new Set(
    variables.filter((it) => isCreation(it.initializer)).map((it) => it.name.getText()),
  );
  const isLoad = ({ expression }: ts.CallExpression) =>
    isCreation(expression) || loaders.has(expression.getText());
  for (const call of calls.filter(isLoad)) {
    if (ts.isStringLiteralLike(call.arguments[0])) continue;
    const wrapper = ts.findAncestor(call, ts.isFunctionLike);
    const name = wrapper && ts.getNameOfDeclaration(wrapper);
    if (name) loaders.add(name.getText());
  }
  return calls
    .filter(isLoad)
    .map((call) => call.arguments[0])
    .filter(ts.isStringLiteralLike)
    .map(({ text }) => text);
}
