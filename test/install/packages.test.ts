import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { beforeAll, describe, test } from 'vitest';
import { entriesOf, manifestOf, packageFolders, root } from '../support/workspace.js';
import {
  checkTypes,
  exportsIn,
  importedPeers,
  installInto,
  lint,
  run,
  scratchFolder,
  writeImporters,
} from './application.js';

const scratch = scratchFolder();
const published = packageFolders
  .map((folder) => ({ folder, ...manifestOf(folder) }))
  .filter((it) => !it.private)
  .map((it) => ({
    ...it,
    tarball: join(scratch, `uncorded-${basename(it.name)}-${it.version}.tgz`),
    application: join(scratch, basename(it.name)),
  }));

/** The `@uncorded/*` packages that one needs, directly or not. */
const neededBy = ({ dependencies = {} }) => [
  ...new Set(
    published.filter(({ name }) => name in dependencies).flatMap((it) => [it, ...neededBy(it)]),
  ),
];

beforeAll(async () => {
  // pnpm turns `workspace:` into versions, and adds the licence.
  const pnpm = ['--yes', manifestOf('.').packageManager];
  const filters = published.flatMap(({ name }) => ['--filter', name]);
  await run(root, 'npx', ...pnpm, ...filters, 'pack', '--pack-destination', scratch);

  // Overrides stand in for a registry that has our packages. They add none that is not asked for.
  for (const it of published) {
    const overrides = neededBy(it).map(({ name, tarball }) => [name, `file:${tarball}`]);
    const peers = it.peerDependencies?.['socket.io-adapter'] ? importedPeers : [];
    await installInto(it.application, [it.tarball, ...peers], Object.fromEntries(overrides));
  }
});

describe.concurrent.each(published)('$name', (it) => {
  const modules = join(it.application, 'node_modules');

  test('installs with a README, a licence and only the packages that it needs', ({ expect }) => {
    const files = readdirSync(join(modules, it.name)).filter((name) => name !== 'node_modules');
    expect(files.sort()).toEqual(['LICENSE', 'README.md', 'dist', 'package.json']);
    const expected = [it, ...neededBy(it)].map(({ name }) => basename(name));
    expect(readdirSync(join(modules, '@uncorded')).sort()).toEqual(expected.sort());
  });

  test('passes publint and attw', async ({ expect }) => {
    await expect(lint(it.tarball, entriesOf(it.folder))).resolves.toBeUndefined();
  });
});

test('every entry loads by require and import, and has types for both', async ({ expect }) => {
  const importers = [];
  for (const { application, folder } of published) {
    const exported = await exportsIn(application, entriesOf(folder));
    expect(Object.values(exported)).not.toContainEqual([]);
    importers.push(...writeImporters(application, exported));
  }
  // Each file finds modules in its own application alone, so one run checks them all.
  const nodeTypes = ['--typeRoots', join(root, 'node_modules/@types')];
  expect(await checkTypes(scratch, importers, ...nodeTypes)).toBe('');
});

test("every entry loads where `require` takes no ES module, as Jest's", async ({ expect }) => {
  for (const { application, folder } of published) {
    const program = `for (const entry of ${JSON.stringify(entriesOf(folder))}) require(entry);`;
    const flags = ['--no-experimental-require-module', '--eval', program];
    expect(await run(application, process.execPath, ...flags)).toBe('');
  }
});

test('@uncorded/crdt brings nothing with it', ({ expect }) => {
  const installed = readdirSync(join(scratch, 'crdt/node_modules'));
  expect(installed.filter((name) => !name.startsWith('.'))).toEqual(['@uncorded']);
});

test('@uncorded/node has the command', async ({ expect }) => {
  const printed = await run(join(scratch, 'node'), 'npx', '--no', '--', 'uncorded', '--version');
  expect(printed).toBe(`${manifestOf('apps/node').version}\n`);
});
