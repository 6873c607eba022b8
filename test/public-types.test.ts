import { join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { namesShownIn, pagesAbout, strayExports, subpaths } from './support/documented.js';
import { root } from './support/workspace.js';

const library = join(root, 'test/a-library.d.ts');
const application = join(root, 'test/an-application.ts');
const fitting = [
  "import { createServer, type Db } from 'uncorded';",
  "import { createClient } from 'uncorded/client';",
  "import { sessionStore } from 'uncorded/express-session';",
  "import { createCluster } from 'uncorded/testing';",
  "import { setDefaultBackendFactory, withBackend } from 'bullmq';",
  "import { queueBackend } from 'uncorded/bullmq';",
  'setDefaultBackendFactory(queueBackend(createServer()));',
  'const { Queue, Worker } = withBackend(queueBackend(createServer(), { inMemory: true }));',
  "await new Queue<{ to: string }>('mail', { connection: {} }).add('send', { to: 'ann' });",
  "new Worker<{ to: string }>('mail', async (job) => job.data.to.length, { connection: {} });",
  "const use = (db: Db) => [db.createMap<number>('m').get('k')?.toFixed(), sessionStore(db)];",
  'use(createServer());',
  'use((await createCluster()).add());',
  '(await createCluster()).members.map(use);',
];
const refused = ["use(createClient({ urls: '127.0.0.1' }));", '(db: Db) => db.apiAddress;'];
const lines = [...fitting, ...refused];
const madeUp = {
  [application]: lines.join('\n'),
  [library]: `
    export declare function open(options: Options): void;
    export interface Options { limits: Limits }
    export interface Limits { max: number }
    export interface Unused { part: PartOfUnused }
    export type PartOfUnused = string;`,
};

const builtTypes = (name: string) => join(root, `dist/${name}.d.ts`);
const options = {
  strict: true,
  module: ts.ModuleKind.NodeNext,
  target: ts.ScriptTarget.ES2023,
  types: ['node'],
};
const host = ts.createCompilerHost(options);
host.readFile = (file) => madeUp[file] ?? ts.sys.readFile(file);
const files = [...Object.keys(madeUp), ...subpaths.map(({ name }) => builtTypes(name))];
const program = ts.createProgram(files, options, host);

test.each(subpaths)(
  'each type of $entry is in the docs, or in the type of something that is',
  ({ name, entry }) => {
    const shown = namesShownIn(pagesAbout(entry));
    expect(strayExports(program, builtTypes(name), shown)).toEqual([]);
  },
);

test('a type that nothing documented leads to is found', () => {
  expect(strayExports(program, library, new Set(['open']))).toEqual(['Unused', 'PartOfUnused']);
});

test('a real member and a simulated one are each a Db, and a client is not', () => {
  const source = program.getSourceFile(application);
  const faulty = program
    .getSemanticDiagnostics(source)
    .map(({ start }) => lines[source.getLineAndCharacterOfPosition(start).line]);
  expect(faulty).toEqual(refused);
});
