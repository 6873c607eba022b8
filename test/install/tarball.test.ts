import { lstatSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { entriesOf, manifestOf, root } from '../support/workspace.js';
import { installInto, lint, run, scratchFolder, socketIoAdapter } from './application.js';
import { testBundlersOn } from './bundlers.js';
import { testJestIn } from './jest.js';
import { nodeTypes, testUncordedIn } from './uncorded.js';

const scratch = scratchFolder();
const application = join(scratch, 'application');
const tarball = join(scratch, `uncorded-${manifestOf('.').version}.tgz`);

let warnings: string;

beforeAll(async () => {
  // The bundle is built already. Installing from git tries the scripts.
  await run(root, 'npm', 'pack', '--ignore-scripts', '--pack-destination', scratch);
  warnings = await installInto(application, [tarball, nodeTypes, socketIoAdapter]);
});

testUncordedIn(application);
testJestIn(application, scratch);
testBundlersOn(application, scratch);

test('it takes under 30 MB with all that it brings, and npm has no warning about it', () => {
  const bytes = readdirSync(join(application, 'node_modules'), { recursive: true })
    .map((file) => lstatSync(join(application, 'node_modules', file)).size)
    .reduce((sum, size) => sum + size);
  expect(bytes).toBeLessThan(30e6);
  expect(warnings).not.toContain('uncorded');
});

test('it passes publint and attw', async () => {
  await expect(lint(tarball, entriesOf('.'))).resolves.toBeUndefined();
});
