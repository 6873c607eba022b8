import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { root, run } from './child.js';

const read = (...path) => readFileSync(join(root, ...path), 'utf8');
const exists = (...path) => existsSync(join(root, ...path));

/** Installs what the lockfile names, unless that is what is there. */
export async function install({ quiet } = {}) {
  // What `npm install` leaves is flat and ignores the lockfile, and pnpm would install around it.
  if (exists('node_modules/.package-lock.json')) {
    rmSync(join(root, 'node_modules'), { recursive: true });
  }
  if (isInstalled()) return;
  const flags = ['--frozen-lockfile', '--prod=false', '--config.confirmModulesPurge=false'];
  await withPnpm(['pnpm', 'install', ...flags], { quiet });
}

/** By default, builds every package, the root bundle and their types. Turbo skips what is done. */
export async function build({ quiet, tasks = ['declarations', 'build', 'bundle'] } = {}) {
  const logs = `--output-logs=${quiet ? 'errors-only' : 'new-only'}`;
  await withPnpm(['turbo', 'run', ...tasks, '--ui=stream', logs], {
    quiet,
    env: { TURBO_TELEMETRY_DISABLED: '1', TURBO_NO_UPDATE_NOTIFIER: '1' },
  });
}

/** Runs a command with the pinned pnpm on the path, where turbo looks for it too. */
export function withPnpm(command, options) {
  const { packageManager } = JSON.parse(read('package.json'));
  const npx = ['--yes', '--prefer-offline', `--package=${packageManager}`, '--'];
  return run('npx', [...npx, ...command], options);
}

function isInstalled() {
  // pnpm keeps a copy of the lockfile that it last installed.
  const installed = 'node_modules/.pnpm/lock.yaml';
  if (!exists(installed) || read(installed) !== read('pnpm-lock.yaml')) return false;
  return packageFolders().every((folder) => {
    const { dependencies, devDependencies } = JSON.parse(read(folder, 'package.json'));
    const names = Object.keys({ ...dependencies, ...devDependencies });
    return names.every((name) => exists(folder, 'node_modules', name));
  });
}

function packageFolders() {
  const members = ['packages', 'apps', 'examples']
    .filter((group) => exists(group))
    .flatMap((group) => readdirSync(join(root, group)).map((name) => join(group, name)));
  return ['.', ...members].filter((folder) => exists(folder, 'package.json'));
}
