import { accessSync, constants, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, join } from 'node:path';

/** Debian keeps `nft` and its like here, and leaves these off an ordinary user's path. */
const SYSTEM_FOLDERS = ['/usr/sbin', '/sbin'];

/** The path of a program that a test cannot do without. Throws, and says how to get it. */
export function requireProgram(name: string, debianPackage: string): string {
  const advice = `On Debian or Ubuntu: sudo apt-get install ${debianPackage}`;
  return locate(name, SYSTEM_FOLDERS, advice);
}

/** The path of a program from conda-forge: on the PATH, or in the folder where `.ci/run` puts it. */
export function findProgram(name: string, folder: string, packages = name): string {
  const cache = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'uncorded', folder);
  const advice = `To get it: micromamba create -y -p ${cache} -c conda-forge ${packages}`;
  return locate(name, [join(cache, 'bin')], advice);
}

function locate(name: string, otherFolders: string[], advice: string): string {
  const folders = [...(process.env.PATH ?? '').split(delimiter), ...otherFolders];
  const path = folders.map((folder) => join(folder, name)).find(isProgram);
  if (path) return path;
  throw new Error(`These tests need the program ${name}, which is not on the PATH. ${advice}`);
}

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
