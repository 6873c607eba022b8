import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));

export const read = (path: string) => readFileSync(join(root, path), 'utf8');

export const manifestOf = (folder: string) => JSON.parse(read(`${folder}/package.json`));

/** The folders of the workspace's packages, relative to the root. */
export const packageFolders = ['packages', 'apps', 'examples']
  .filter((group) => existsSync(join(root, group)))
  .flatMap((group) => readdirSync(join(root, group)).map((name) => `${group}/${name}`))
  .filter((folder) => existsSync(join(root, folder, 'package.json')));

/** The names by which a package may be imported. */
export function entriesOf(folder: string): string[] {
  const { name, exports = {} } = manifestOf(folder);
  const subpaths = Object.keys(exports).filter((it) => exports[it] && it !== './package.json');
  if (!exports['./*']) return subpaths.map((subpath) => name + subpath.slice(1));
  // Each file of src/ is an entry, and each folder with an index.
  const named = (subpath: string) => exports[subpath].default.slice('./dist/'.length, -3);
  return readdirSync(join(root, folder, 'src'))
    .filter((it) => it.endsWith('.ts') || existsSync(join(root, folder, 'src', it, 'index.ts')))
    .map((it) => it.replace(/\.ts$/, ''))
    .map((it) => name + (subpaths.find((subpath) => named(subpath) === it)?.slice(1) ?? `/${it}`));
}

/** The files below a folder, relative to the root, less what is installed, built or hidden. */
export function filesUnder(folder: string): string[] {
  if (!existsSync(join(root, folder))) return [];
  return readdirSync(join(root, folder), { withFileTypes: true })
    .filter(({ name }) => !/^(\.|node_modules$|dist$)/.test(name))
    .flatMap((entry) => {
      const path = folder === '.' ? entry.name : `${folder}/${entry.name}`;
      return entry.isDirectory() ? filesUnder(path) : [path];
    });
}
