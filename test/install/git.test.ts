import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll } from 'vitest';
import { root } from '../support/workspace.js';
import { importedPeers, installInto, run, scratchFolder } from './application.js';
import { testShopIn } from './shop.js';
import { nodeTypes, testUncordedIn } from './uncorded.js';

const scratch = scratchFolder();
const application = join(scratch, 'application');

/** A repository of the work tree as it stands, so that a change is tested before its commit. */
async function commitWorkTree(repository: string) {
  const listed = await run(root, 'git', 'ls-files', '-z', '-co', '--exclude-standard');
  for (const file of listed.split('\0')) {
    if (file && existsSync(join(root, file))) cpSync(join(root, file), join(repository, file));
  }
  const settings = ['user.name=test', 'user.email=test@localhost', 'commit.gpgSign=false'];
  const git = (...args) => run(repository, 'git', ...settings.flatMap((it) => ['-c', it]), ...args);
  await git('init', '--quiet');
  await git('add', '.');
  await git('commit', '--quiet', '--message', 'The work tree');
}

beforeAll(async () => {
  const repository = join(scratch, 'repository');
  await commitWorkTree(repository);
  await installInto(application, [`git+${pathToFileURL(repository)}`, nodeTypes, ...importedPeers]);
});

testUncordedIn(application);
testShopIn(application);
