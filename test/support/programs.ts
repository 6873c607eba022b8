import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** Debian keeps `nft` and its like here, and leaves these off an ordinary user's path. */
const SYSTEM_FOLDERS = ['/usr/sbin', '/sbin'];

/** The path of a program that a test cannot do without. Throws, and says how to get it. */
export function requireProgram(name: string, debianPackage: string): string {
  const folders = [...(process.env.PATH ?? '').split(delimiter), ...SYSTEM_FOLDERS];
  const path = folders.map((folder) => join(folder, name)).find(isProgram);
  if (path) return path;
  throw new Error(
    `These tests need the program ${name}, which is not on the PATH. ` +
      `On Debian or Ubuntu: sudo apt-get install ${debianPackage}`,
  );
}

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
