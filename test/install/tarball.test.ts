import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { manifestOf, root } from '../support/workspace.js';
import { installInto, lint, run, scratchFolder, socketIoAdapter } from './application.js';
import { nodeTypes, testUncordedIn } from './uncorded.js';

const scratch = scratchFolder();
const application = join(scratch, 'application');
const tarball = join(scratch, `uncorded-${manifestOf('.').version}.tgz`);

beforeAll(async () => {
  // The bundle is built already. Installing from git tries the scripts.
  await run(root, 'npm', 'pack', '--ignore-scripts', '--pack-destination', scratch);
  await installInto(application, [tarball, nodeTypes, socketIoAdapter]);
});

testUncordedIn(application);

test('it passes publint and attw', async () => {
  await expect(lint(tarball)).resolves.toBeUndefined();
});
