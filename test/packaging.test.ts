import { existsSync, readdirSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { importsOf } from './support/imports.js';
import { runProgram, startNode } from './support/processes.js';
import { entriesOf, manifestOf, packageFolders, read, root } from './support/workspace.js';

const bundled = packageFolders.filter((folder) => !manifestOf(folder).private);
const rootManifest = manifestOf('.');

test("the root's dependencies are those of the packages that it bundles", () => {
  const pairs = (manifest) =>
    Object.entries(manifest.dependencies ?? {})
      .filter(([name]) => !name.startsWith('@uncorded/'))
      .map(([name, range]) => `${name}@${range}`);
  const needed = new Set(bundled.map(manifestOf).flatMap(pairs));
  const inside = ['zod', '@exodus/bytes'].map((it) => `${it}@${rootManifest.devDependencies[it]}`);
  expect([...pairs(rootManifest), ...inside].sort()).toEqual([...needed].sort());
});

test.each(['zod', 'exodus'])('the bundle carries the licence of %s, which is inside it', (name) => {
  expect(read(`dist/${name}.LICENSE`)).toContain('MIT License');
});

test('the root has a subpath for each entry of each package, and their version', () => {
  const subpaths = bundled
    .flatMap(entriesOf)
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

  const types = Object.values(manifestOf(folder).exports).flatMap((entry) => entry.types ?? []);
  expect(types.filter((file) => !existsSync(join(root, folder, file)))).toEqual([]);
});

test('the bundle and its types import nothing that an install would lack', () => {
  const outside = readdirSync(join(root, 'dist'))
    .flatMap((file) => importsOf(read(`dist/${file}`)))
    .filter((specifier) => !/^\.\/|^\.\.\/package\.json$/.test(specifier) && !isBuiltin(specifier))
    .map((specifier) => /^(@[^/]+\/)?[^/]+/.exec(specifier)[0]);
  expect([...new Set(outside)].sort()).toEqual(Object.keys(rootManifest.dependencies).sort());
});

test('createServer comes by name and by default, with the classes of the subpaths', async () => {
  const result = await runProgram(`
    import uncorded, { createServer } from 'uncorded';
    import { ValueMap } from 'uncorded/store';
    const db = createServer({ listen: false, log: false });
    console.log(uncorded.createServer === createServer, db.createMap('m') instanceof ValueMap);`);
  expect(result).toMatchObject({ code: 0, stdout: 'true true\n' });
});

test("the root's command runs", async () => {
  const result = await startNode([rootManifest.bin.uncorded, '--version']).ended;
  expect(result).toMatchObject({ code: 0, stdout: `${rootManifest.version}\n` });
  expect(read(rootManifest.bin.uncorded)).toMatch(/^#!\/usr\/bin\/env node\n/);
});

test('the lockfile names no registry', () => {
  expect(read('pnpm-lock.yaml')).not.toMatch(/tarball:|registry:/);
});
