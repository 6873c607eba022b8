// Makes the bundle of the `uncorded` package with npm alone, for an install from git or a pack.
// It runs as `postprepare`, when npm installs a clone's tools: of a `prepare` script, npm would warn
// all who install the tarball.

import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { root, run } from './child.js';

const { npm_config_user_agent: agent = '', npm_lifecycle_event: event } = process.env;
const bundling = 'scripts/bundling';
const changedAt = (path) => statSync(join(root, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;
const namesIn = (folder, options) => readdirSync(join(root, folder), options);

function isBundled() {
  const sources = ['.', 'apps/node', ...namesIn('packages').map((name) => `packages/${name}`)]
    .map((folder) => `${folder}/src`)
    .filter(changedAt)
    .flatMap((src) => [src, ...namesIn(src, { recursive: true }).map((name) => join(src, name))]);
  const settings = namesIn('.').filter((name) => /^(package\.json$|tsconfig\.|tsup\.)/.test(name));
  settings.push('scripts/declarations.js', ...namesIn(bundling).map((it) => join(bundling, it)));
  const bundledAt = Math.min(changedAt('dist/cli.js'), changedAt('dist/index.d.ts'));
  return [...sources, ...settings].every((path) => changedAt(path) < bundledAt);
}

// pnpm prepares after each install of the workspace, where turbo does the building.
const isWorkspaceInstall = agent.startsWith('pnpm/') && event === 'postprepare';

if (!isWorkspaceInstall && !isBundled()) {
  // Standard output is npm's, which may be JSON.
  await run(process.execPath, ['node_modules/tsup/dist/cli-default.js'], { quiet: true });
  await run(process.execPath, ['scripts/declarations.js', '.'], { quiet: true });
}
