import ts from 'typescript';
import { filesUnder, read } from './workspace.js';

/** Each subpath of `uncorded`, by the name of its file in src/, with the entry that it exports. */
export const subpaths = filesUnder('src').map((file) => ({
  name: file.slice('src/'.length, -'.ts'.length),
  entry: /export \* from '@uncorded\/(.+)'/.exec(read(file))![1],
}));

const manual = ['README.md', ...filesUnder('docs')]
  .filter((file) => file.endsWith('.md') && file !== 'docs/architecture.md')
  .map(read);

/** An entry's docs: its package's README, and the pages of the manual that name its subpath. */
export function pagesAbout(entry: string): string[] {
  const [owner] = entry.split('/');
  const readme = read(`${owner === 'node' ? 'apps' : 'packages'}/${owner}/README.md`);
  if (entry === 'node') return [readme, ...manual];
  const subpath = `uncorded/${entry.replace(/^(node|integrations)\//, '')}`;
  const mention = new RegExp(`${subpath}['\`]`);
  return [readme, ...manual.filter((page) => mention.test(page))];
}

/**
 * The names that pages present: those that an example imports from Uncorded, and those that begin
 * a span of code. A word in a sentence, or a variable in an example, may be the same by chance.
 */
export function namesShownIn(pages: string[]): Set<string> {
  const text = pages.join('\n');
  const imports = text.matchAll(/import (?:type )?(.+|\{[^}]+\}) from '@?uncorded['/]/g);
  const imported = [...imports].flatMap(([, list]) => [
    ...(list.startsWith('{') ? [] : ['default']),
    ...list.match(/\w+/g)!,
  ]);
  const spans = [...text.replace(/```.*?```/gs, '').matchAll(/`([^`\n]+)`/g)].flatMap(
    ([, code]) => /^(?:new |await )?(\w+)(?:$|[(<]|\.\w+\()/.exec(code)?.[1] ?? [],
  );
  return new Set([...imported, ...spans]);
}

/** The exports of a declaration file that are not shown, nor part of the type of one that is. */
export function strayExports(program: ts.Program, file: string, shown: Set<string>): string[] {
  const checker = program.getTypeChecker();
  const resolved = (symbol: ts.Symbol) =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  const exports = checker.getExportsOfModule(
    checker.getSymbolAtLocation(program.getSourceFile(file)!)!,
  );

  const reached = new Set(exports.filter(({ name }) => shown.has(name)).map(resolved));
  const visit = (node: ts.Node) => {
    const symbol = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
    if (symbol) reached.add(resolved(symbol));
    ts.forEachChild(node, visit);
  };
  // A set's iterator also yields what is added on the way.
  for (const { declarations = [] } of reached) {
    for (const it of declarations)
      if (!it.getSourceFile().fileName.includes('/node_modules/')) visit(it);
  }
  return exports.filter((it) => !reached.has(resolved(it))).map(({ name }) => name);
}
