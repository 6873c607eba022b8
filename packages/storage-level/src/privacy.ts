import { chmodSync, statSync, watch } from 'node:fs';
import * as fs from 'node:fs/promises';
import { join } from 'node:path';

const OTHERS = 0o077;

/**
 * Keeps other users from the data, until the result is called. LevelDB makes its files by the umask,
 * so it is the folder that is closed. One that belongs to another user, as a mounted volume may,
 * cannot be, and then each file is closed as it appears.
 */
export async function keepPrivate(path: string, isOurs: (name: string) => boolean) {
  if (process.platform === 'win32' || closeToOthers(path)) return () => {};
  const closeFile = (name: string | null) =>
    name && isOurs(name) && closeToOthers(join(path, name));
  const watcher = watch(path, { persistent: false }, (event, name) => {
    if (event === 'rename') closeFile(name);
  }).on('error', () => {});
  (await fs.readdir(path)).forEach(closeFile);
  return () => watcher.close();
}

/** Returns false if it is not this user's, or is gone. */
function closeToOthers(path: string): boolean {
  try {
    const { mode } = statSync(path);
    if (mode & OTHERS) chmodSync(path, mode & ~OTHERS);
    return true;
  } catch {
    return false;
  }
}
