import { lstatSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { entriesOf, manifestOf, root } from '../support/workspace.js';
import {
  exportsIn,
  importedPeers,
  installInto,
  lint,
  outputsOf,
  run,
  scratchFolder,
} from './application.js';
import { testBundlersOn } from './bundlers.js';
import { testJestIn } from './jest.js';
import { testShopIn } from './shop.js';
import { nodeTypes, testUncordedIn } from './uncorded.js';

/** Each is older than its adapter supports. socket.io 4.5 brings socket.io-adapter 2.4. */
const OLDER_FRAMEWORKS = [
  'better-auth@1.6',
  'express-rate-limit@6',
  'express-session@1.16',
  'keyv@4',
  'oidc-provider@8',
  'socket.io@4.5',
];

const scratch = scratchFolder();
const application = join(scratch, 'application');
const tarball = join(scratch, `uncorded-${manifestOf('.').version}.tgz`);

let warnings: string;
let bytes: number;

beforeAll(async () => {
  // The bundle is built already. Installing from git tries the scripts.
  await run(root, 'npm', 'pack', '--ignore-scripts', '--pack-destination', scratch);
  warnings = await installInto(application, [tarball, nodeTypes]);
  bytes = readdirSync(join(application, 'node_modules'), { recursive: true })
    .map((file) => lstatSync(join(application, 'node_modules', file)).size)
    .reduce((sum, size) => sum + size);
  await run(application, 'npm', 'install', ...importedPeers);
});

testUncordedIn(application);
testJestIn(application, scratch);
testBundlersOn(application, scratch);

test('it takes under 30 MB with all that it brings, and npm has no warning about it', () => {
  expect(bytes).toBeLessThan(30e6);
  expect(warnings).not.toContain('uncorded');
});

test('it passes publint and attw', async () => {
  await expect(lint(tarball, entriesOf('.'))).resolves.toBeUndefined();
});

// Given a peer that does not fit, npm refuses, or upgrades it if the range allows.
test.each(['narrow', 'wide'])('it leaves older frameworks with %s ranges alone', async (ranges) => {
  const project = join(scratch, ranges);
  const locked = () =>
    JSON.parse(readFileSync(join(project, 'package-lock.json'), 'utf8')).packages;
  await installInto(project, OLDER_FRAMEWORKS);
  const { '': manifest, ...before } = locked();
  if (ranges === 'wide') {
    const widened = Object.keys(manifest.dependencies).map((name) => `dependencies[${name}]=*`);
    await run(project, 'npm', 'pkg', 'set', ...widened);
  }

  const { stderr } = await outputsOf(project, 'npm', ['install', tarball]);
  expect(stderr).not.toMatch(/ERESOLVE|uncorded/);
  const after = locked();
  const changed = Object.keys(before).filter((it) => after[it]?.version !== before[it].version);
  expect(changed).toEqual([]);
  const entries = ['uncorded', 'uncorded/express-session'];
  expect(Object.values(await exportsIn(project, entries))).not.toContainEqual([]);
});

// Last, since it installs more.
testShopIn(application);
