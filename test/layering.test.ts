import { expect, test } from 'vitest';
import { circlesAmongFiles, circlesIn } from './support/circles.js';
import { violationsIn } from './support/layering.js';
import { filesUnder, manifestOf, packageFolders, read } from './support/workspace.js';

/** Which `@uncorded/*` packages each may import. Imports point down this table, never up. */
const mayImport = {
  'apps/node': [
    'http-api',
    'legacy',
    'commands',
    'client',
    'api',
    'discovery',
    'discovery-elb',
    'member',
    'health',
    'atomic',
    'group',
    'links',
    'log',
    'store',
    'storage-level',
    'swim',
    'transport-udp',
    'transport-http',
    'transport',
    'crdt',
    'error',
  ],
  'packages/commands': ['client', 'api', 'health', 'log', 'error'],
  'packages/dashboard': [],
  'packages/legacy': ['store', 'log', 'transport', 'error'],
  'packages/http-api': [
    'legacy',
    'dashboard',
    'member',
    'queue',
    'health',
    'links',
    'api',
    'store',
    'log',
    'transport-http',
    'transport',
    'error',
  ],
  'packages/member': [
    'api',
    'atomic',
    'group',
    'health',
    'discovery',
    'store',
    'swim',
    'links',
    'log',
    'transport',
    'error',
  ],
  'packages/queue': ['group', 'store', 'crdt', 'transport', 'error'],
  'packages/atomic': ['queue', 'api', 'group', 'store', 'crdt', 'transport', 'error'],
  'packages/group': ['raft', 'links', 'store', 'log', 'transport', 'error'],
  'packages/raft': ['error'],
  'packages/integrations': ['queue', 'error', 'member', 'store', 'transport'],
  'packages/links': ['log', 'msgpack', 'transport', 'error'],
  'packages/log': ['transport'],
  'packages/client': ['api', 'transport', 'error'],
  'packages/api': ['transport', 'error'],
  'packages/discovery-elb': ['discovery', 'error'],
  'packages/discovery': ['transport', 'error'],
  'packages/storage-level': ['store', 'transport', 'error'],
  'packages/store': ['crdt', 'transport', 'error'],
  'packages/swim': ['msgpack', 'transport', 'error'],
  'packages/transport-udp': ['transport'],
  'packages/transport-http': ['transport', 'error'],
  'packages/transport': ['error'],
  'packages/crdt': ['error'],
  'packages/health': [],
  'packages/msgpack': [],
  'packages/error': [],
};

const check = (file, source) => violationsIn(file, source, mayImport[file.split('/src/')[0]]);

function sourcesOf(folder: string): Record<string, string> {
  const files = filesUnder(`${folder}/src`).filter((file) => file.endsWith('.ts'));
  expect(files).not.toEqual([]);
  return Object.fromEntries(files.map((file) => [file, read(file)]));
}

test('every published package has its row in the table', () => {
  const published = packageFolders.filter((folder) => !manifestOf(folder).private);
  expect(published.sort()).toEqual(Object.keys(mayImport).sort());
});

test.each(Object.keys(mayImport))('%s imports only what it may', (folder) => {
  const violations = Object.entries(sourcesOf(folder)).flatMap(([file, source]) =>
    check(file, source).map((violation) => `${file}: ${violation}`),
  );
  expect(violations).toEqual([]);
});

test('the table allows no circle of packages', () => {
  const rows = Object.entries(mayImport).map(([folder, names]) => [folder.split('/')[1], names]);
  const imports = Object.fromEntries(rows);
  expect(circlesIn(imports)).toEqual([]);
  expect(circlesIn({ ...imports, crdt: ['store'] })).toContain('store -> crdt -> store');
});

test.each(Object.keys(mayImport))('the files of %s import in no circle', (folder) => {
  expect(circlesAmongFiles(sourcesOf(folder))).toEqual([]);
});

test.each([
  "import { a } from '../a.js';",
  "import type { A } from '../a.js';",
  "export type { A } from '../a.js';",
  "type A = import('../a.js').A;",
  "await import('../a.js');",
])('the check catches a circle that ends in: %s', (source) => {
  const sources = { 'a.ts': "import './b.js';", 'b.ts': "import './c/d.js';", 'c/d.ts': source };
  expect(circlesAmongFiles(sources)).toEqual(['a.ts -> b.ts -> c/d.ts -> a.ts']);
});

test('within the store, only the replica names the CRDT core', () => {
  const folders = Object.entries(sourcesOf('packages/store'))
    .filter(([, source]) => /\bDotCore\b/.test(source))
    .map(([file]) => file.split('/')[3]);
  expect(new Set(folders)).toEqual(new Set(['replica']));
});

test.each(['crdt', 'error'])('%s depends on nothing', (name) => {
  expect(manifestOf(`packages/${name}`).dependencies ?? {}).toEqual({});
});

test.each([
  ['packages/store/src/a.ts', "import { a } from '@uncorded/swim';", 'against the layering'],
  ['packages/swim/src/a.ts', "import type { A } from '@uncorded/store';", 'against the layering'],
  ['packages/crdt/src/a.ts', "export * from '@uncorded/store';", 'against the layering'],
  ['packages/transport/src/a.ts', "await import('@uncorded/node');", 'against the layering'],
  ['packages/store/src/a.ts', "import '@uncorded/crdt/src/dots.js';", 'not an entry'],
  ['packages/store/src/a.ts', "import '../../crdt/src/index.js';", 'outside the package'],
  ['packages/store/src/a.ts', "import 'hono-like';", 'not a declared dependency'],
  ['packages/crdt/src/a.ts', "import { randomUUID } from 'node:crypto';", 'a Node API'],
  ['packages/crdt/src/a.ts', "const a = Buffer.from('a');", 'a Node API'],
  ['packages/error/src/a.ts', "import 'node:util';", 'a Node API'],
  ['packages/swim/src/a.ts', "import dgram from 'node:dgram';", 'opens sockets'],
  ['packages/store/src/a.ts', "const net = require('net');", 'opens sockets'],
  ['packages/store/src/a.ts', "createRequire(import.meta.url)('net');", 'opens sockets'],
  [
    'packages/swim/src/a.ts',
    "const load = (name) => createRequire(import.meta.url)(name); load('ini');",
    'not a declared dependency',
  ],
  ['packages/member/src/a.ts', "import '@uncorded/transport-udp';", 'opens sockets'],
])('the check catches, in %s: %s', (file, source, fault) => {
  expect(check(file, source)).toEqual([expect.stringContaining(fault)]);
});
