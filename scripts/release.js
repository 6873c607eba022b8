// Builds a release from git history, once, and prints the path of its entry. Unless it is given
// another commit, that is the last release.

import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { cache, endWithParent, fail, root, run } from './child.js';
import { withPnpm } from './workspace.js';

const commit = process.argv[2] ?? '81ffca80cb301229890e0d1469095f1db07fb181';
const folder = join(cache, `release-${commit}`);

async function build() {
  if (spawnSync('git', ['cat-file', '-e', `${commit}^{commit}`], { cwd: root }).status !== 0) {
    fail(
      `These tests build the release from commit ${commit.slice(0, 7)}, which git cannot find here. ` +
        'In a shallow clone, run: git fetch --unshallow. Otherwise use git to clone the project.',
    );
  }
  // It is built aside and then moved, so that a build that was cut short is never used.
  mkdirSync(cache, { recursive: true });
  const draft = mkdtempSync(`${folder}-draft-`);
  process.on('exit', () => rmSync(draft, { recursive: true, force: true }));

  const inDraft = { cwd: draft, quiet: true };
  await run('git', ['archive', '--output', join(draft, 'source.tar'), commit], { quiet: true });
  await run('tar', ['-xf', 'source.tar'], inDraft);
  // From its own lockfile, since today's code may have changed or dropped a dependency.
  const flags = ['--frozen-lockfile', '--prefer-offline', '--prod=false', '--ignore-scripts'];
  await withPnpm(['pnpm', '--filter', 'uncorded', 'install', ...flags], inDraft);
  const tsup = ['node_modules/tsup/dist/cli-default.js', '--no-dts', '--silent'];
  await run(process.execPath, tsup, inDraft);

  try {
    renameSync(draft, folder);
  } catch (error) {
    // Another run may have finished first.
    if (!existsSync(folder)) throw error;
  }
}

endWithParent();
if (!existsSync(folder)) await build();
console.log(join(folder, 'dist/index.js'));
