import { join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { root } from './support/workspace.js';

const IMPORTS = `
  import { type ErrorCode, hasCode, type Logger, UncordedError } from '@uncorded/node';
  import { StoreError, type StoreErrorCode } from '@uncorded/store';
  import type { Logger as OwnLogger } from '../packages/log/src/logger.js';
  import type { Change as RemoteChange, RemoteMap, WatchListener } from '@uncorded/client';
  import type { Change, ValueMap } from '@uncorded/node';
  declare const map: ValueMap<number>;
  declare const remote: RemoteMap<number>;
  declare const thrown: unknown;
  declare const error: UncordedError;`;
const compile = [
  "if (hasCode(thrown, 'TIMEOUT', 'CLOSED')) thrown.code satisfies 'TIMEOUT' | 'CLOSED';",
  "if (error.code === 'A_CODE_OF_MY_OWN') new UncordedError(String(1), '', { cause: 1 });",
  'if (thrown instanceof UncordedError) thrown.code satisfies string;',
  'if (error instanceof StoreError) error.code satisfies StoreErrorCode;',
  "if (!hasCode(error, 'TIMEOUT')) error.message satisfies string;",
  "class Own extends UncordedError { override readonly code = 'OWN'; }",
  "const log: Logger = console; log.info('A program may use the type for its own calls.');",
  'const strict: Logger = { info(_: object, __: string) {}, warn() {}, error() {} };',
  "map.watch((change) => change.type === 'set' && change.value.toFixed());",
  "remote.watch((event) => event.type === 'set' && event.value.toFixed());",
  'map.watch((change: Change<number>) => change.value?.toFixed());',
  '(listener: WatchListener<number>, it: RemoteChange<number>) => [listener(it), remote.watch(listener)];',
  'interface Logged extends Change<number> { at: number }',
];
const refused = [
  "map.watch((change) => change.type === 'delete' && change.value.toFixed());",
  "hasCode(thrown, 'INVALID_VALEU');",
  'hasCode(thrown);',
  "(error.code as ErrorCode) === 'INVALID_VALEU';",
  "thrown instanceof StoreError && thrown.code === 'INVALID_VALEU';",
  "declare const own: OwnLogger; own.info('a lone string');",
];

// One program for all, since making one takes seconds.
const lines = [IMPORTS.replaceAll('\n', ''), ...compile, ...refused];
const file = join(root, 'src/a-program.ts');
const config = ts.readConfigFile(join(root, 'tsconfig.json'), ts.sys.readFile).config;
const { options, fileNames } = ts.parseJsonConfigFileContent(config, ts.sys, root);
const host = ts.createCompilerHost(options);
host.readFile = (name) => (name === file ? lines.join('\n') : ts.sys.readFile(name));
const products = fileNames.filter((name) => /\/(packages\/[^/]+|apps\/node)\/src\//.test(name));
const program = ts.createProgram([file, ...products], { ...options, noUnusedLocals: false }, host);
const checker = program.getTypeChecker();
const source = program.getSourceFile(file);

const literalsOf = (type) =>
  (type.isUnion() ? type.types : [type]).filter((it) => it.isStringLiteral()).map((it) => it.value);

function exportedType(name) {
  const entry = program.getSourceFile(join(root, 'packages/error/src/index.ts'));
  const alias = checker.tryGetMemberInModuleExports(name, checker.getSymbolAtLocation(entry));
  return checker.getDeclaredTypeOfSymbol(checker.getAliasedSymbol(alias));
}
const knownCodes = literalsOf(exportedType('ErrorCode'));

test('a misspelt code, a missing value and a lone log message do not compile, and all else does', () => {
  const faulty = program
    .getSemanticDiagnostics(source)
    .map(({ start }) => lines[source.getLineAndCharacterOfPosition(start).line]);
  expect(faulty).toEqual(refused);
});

test('the type of code keeps the known codes, for editors to complete', () => {
  const code = checker.getTypeOfSymbol(exportedType('UncordedError').getProperty('code'));
  expect(literalsOf(code)).toContain('INVALID_VALUE');
});

test('every error class has the base, and every code in the sources is an ErrorCode', () => {
  const codes = new Set();
  const bases = [];
  const visit = (node) => {
    if (ts.isHeritageClause(node) && node.types[0].expression.text === 'Error') {
      bases.push(node.parent.name.text);
    }
    if (ts.isNewExpression(node) && /.Error$|^Problem$/.test(node.expression.text ?? '')) {
      const given = node.arguments?.[0] && literalsOf(checker.getTypeAtLocation(node.arguments[0]));
      for (const code of given ?? []) if (/^[A-Z_]+$/.test(code)) codes.add(code);
    }
    ts.forEachChild(node, visit);
  };
  for (const name of products) visit(program.getSourceFile(name));
  expect(bases).toEqual(['UncordedError']);
  expect(codes).toContain('DNS_FAILED');
  expect([...codes].filter((code) => !knownCodes.includes(code))).toEqual([]);
});
