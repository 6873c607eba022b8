import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { join, sep } from 'node:path';
import { expect, test } from 'vitest';
import { importsOf } from './support/imports.js';
import { runProgram, startNode } from './support/processes.js';
import { entriesOf, manifestOf, packageFolders, read, root } from './support/workspace.js';

const bundled = packageFolders.filter((folder) => !manifestOf(folder).private);
const rootManifest = manifestOf('.');

test("the root's dependencies are those of its packages, but for zod, which is inside it", () => {
  const pairs = (libraries = {}) =>
    Object.entries(libraries)
      .filter(([name]) => !name.startsWith('@uncorded/'))
      .map(([name, range]) => `${name}@${range}`);
  const { dependencies, devDependencies } = rootManifest;
  const needed = new Set(bundled.flatMap((folder) => pairs(manifestOf(folder).dependencies)));
  expect([...pairs(dependencies), `zod@${devDependencies.zod}`].sort()).toEqual([...needed].sort());
});

test.each([
  ['.', 'zod', 'MIT License'],
  ['.', '@aws-sdk/client-ec2', 'Apache License'],
  ['packages/log', 'pino', 'MIT License'],
])('%s carries the licence of %s, which is inside it', (folder, name, words) => {
  const notices = read(`${folder}/dist/THIRD-PARTY-NOTICES.txt`).split(/^===== /m);
  expect(notices.find((it) => it.startsWith(`${name} `))).toContain(words);
});

test('the root has a subpath for each public entry of each package, and their version', () => {
  const subpaths = bundled
    .flatMap(entriesOf)
    .filter((entry) => !entry.endsWith('/internal'))
    .map((entry) => entry.replace('@', '').replace(/^uncorded\/(node|integrations)/, 'uncorded'));
  expect(entriesOf('.').sort()).toEqual(subpaths.sort());
  for (const folder of bundled) expect(manifestOf(folder).version).toBe(rootManifest.version);
});

test.each(['.', ...bundled])('every entry of %s loads by import and require', async (folder) => {
  const entries = JSON.stringify(entriesOf(folder));
  const program = `
    const assert = require('node:assert');
    (async () => {
      for (const entry of ${entries}) {
        const required = require(entry);
        const imported = await import(entry);
        assert.notDeepEqual(Object.keys(imported), [], entry);
        for (const name in imported) assert.equal(required[name], imported[name], name);
      }
    })();`;
  const result = await runProgram(program, { cwd: folder, type: 'commonjs' });
  expect(result).toMatchObject({ code: 0, stderr: '' });
});

test.each(['.', ...bundled])('%s has the same names as CommonJS, and types', async (folder) => {
  const program = `
    console.log(JSON.stringify(${JSON.stringify(entriesOf(folder))}.map(
      (entry) => [require.resolve(entry), Object.keys(require(entry)).sort()],
    )));`;
  const flags = ['--no-experimental-require-module', '--input-type=commonjs', '--eval', program];
  const printed = execFileSync(process.execPath, flags, { cwd: join(root, folder) });
  for (const [file, names] of JSON.parse(printed)) {
    const original = file.replace(`${sep}cjs`, '');
    expect(names).toEqual(Object.keys(await import(original)).sort());
    for (const it of [file, original]) expect(existsSync(it.replace(/js$/, 'd.ts')), it).toBe(true);
  }
});

test('the bundle and its types import its dependencies and peers, and nothing else', () => {
  const { dependencies, peerDependencies } = rootManifest;
  const outside = readdirSync(join(root, 'dist'), { recursive: true })
    .filter((file) => /\.[jt]s$/.test(file) && !file.startsWith('cjs'))
    .flatMap((file) => importsOf(read(`dist/${file}`)))
    .filter((specifier) => !specifier.startsWith('.') && !isBuiltin(specifier))
    .map((specifier) => /^(@[^/]+\/)?[^/]+/.exec(specifier)[0]);
  const declared = Object.keys({ ...dependencies, ...peerDependencies });
  expect([...new Set(outside)].sort()).toEqual(declared.sort());
});

// npm holds a project to the range of an optional peer too, even if it never loads that adapter.
test.each(['.', 'packages/integrations'])('%s takes any version of a peer, or none', (folder) => {
  const { peerDependencies, peerDependenciesMeta } = manifestOf(folder);
  const forEachPeer = (value) =>
    Object.fromEntries(Object.keys(rootManifest.peerDependencies).map((name) => [name, value]));
  expect(peerDependencies).toEqual(forEachPeer('*'));
  expect(peerDependenciesMeta).toEqual(forEachPeer({ optional: true }));
});

test('createServer comes by name and by default, with the classes of the subpaths', async () => {
  const result = await runProgram(`
    import uncorded, { createServer } from 'uncorded';
    import { ValueMap } from 'uncorded/store';
    const db = createServer({ listen: false, log: false });
    console.log(uncorded.createServer === createServer, db.createMap('m') instanceof ValueMap);`);
  expect(result).toMatchObject({ code: 0, stdout: 'true true\n' });
});

test("what a package's internal entry makes has the class of its main entry", async () => {
  const program = `
    import { AtomicMap } from '@uncorded/atomic';
    import { createServer } from '@uncorded/node';
    const db = createServer({ listen: false, log: false, voters: 1 });
    console.log(db.createAtomicMap('m') instanceof AtomicMap);
    await db.close();`;
  const result = await runProgram(program, { cwd: 'apps/node' });
  expect(result).toMatchObject({ code: 0, stdout: 'true\n' });
});

test("the root's command runs", async () => {
  const result = await startNode([rootManifest.bin.uncorded, '--version']).ended;
  expect(result).toMatchObject({ code: 0, stdout: `${rootManifest.version}\n` });
  expect(read(rootManifest.bin.uncorded)).toMatch(/^#!\/usr\/bin\/env node\n/);
});

test('the lockfile names no registry', () => {
  expect(read('pnpm-lock.yaml')).not.toMatch(/tarball:|registry:/);
});
