import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, join } from 'node:path';

/** The path of a program from conda-forge: on the PATH, or in the folder where `.ci/run` puts it. */
export function findProgram(name: string, folder: string, packages = name): string {
  const cache = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'uncorded', folder);
  const folders = [...(process.env.PATH ?? '').split(delimiter), join(cache, 'bin')];
  const path = folders.map((it) => join(it, name)).find(existsSync);
  if (path) return path;
  throw new Error(
    `These tests need the program ${name}, which is not on the PATH. ` +
      `To get it: micromamba create -y -p ${cache} -c conda-forge ${packages}`,
  );
}
