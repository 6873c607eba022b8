import { accessSync, constants, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { type Assignment, assign } from './assignments.js';
import { type Entry, fold } from './entry.js';
import { readEntries } from './file.js';
import { logLevel, portNumber } from './forms.js';
import type { Surroundings } from './surroundings.js';

const PREFIX = 'uncorded_';

/**
 * All that the original Uncorded's settings still decide. No other option is taken from them: a
 * stray file in a parent folder must not open an application's API, or join it to a cluster.
 */
const rcForms = { port: portNumber, logLevel };

/** The settings of the `rc` convention, the highest first. */
export function readRc(
  surroundings: Surroundings,
  onIgnored?: (label: string) => void,
): Assignment[] {
  const sources = [variablesIn(surroundings.env), ...filesIn(surroundings).map(readEntries)];
  return sources.flatMap((entries) => {
    const known = entries.flatMap((entry) => {
      const key = fold(entry.path.join(''));
      if (key === 'port' || key === 'loglevel') return [{ ...entry, path: [key] }];
      onIgnored?.(entry.label);
      return [];
    });
    return assign(
      rcForms,
      known.filter(({ value }) => value !== ''),
    );
  });
}

function variablesIn(env: NodeJS.ProcessEnv): Entry[] {
  return Object.keys(env)
    .filter((name) => name.startsWith(PREFIX) && name !== `${PREFIX}config`)
    .map((name) => ({ path: [name.slice(PREFIX.length)], value: env[name]?.trim(), label: name }));
}

function filesIn({ env, cwd, etc }: Surroundings): string[] {
  const home = process.platform === 'win32' ? env.USERPROFILE : env.HOME;
  const under = (folder: string | undefined, ...names: string[]) =>
    folder ? names.map((name) => join(folder, name)) : [];
  const named = env[`${PREFIX}config`];
  const files = [
    ...(named ? [resolve(cwd ?? '/', named)] : []),
    ...(cwd ? nearestRc(cwd) : []),
    ...under(
      home,
      '.uncordedrc',
      '.uncorded/config',
      '.config/uncorded',
      '.config/uncorded/config',
    ),
    ...under(etc, 'uncordedrc', 'uncorded/config'),
  ];
  return [...new Set(files)].filter(isReadableFile);
}

function nearestRc(folder: string): string[] {
  const file = join(folder, '.uncordedrc');
  if (isReadableFile(file)) return [file];
  return dirname(folder) === folder ? [] : nearestRc(dirname(folder));
}

/** As in `rc`, a place that cannot be read is passed over. */
function isReadableFile(file: string): boolean {
  try {
    if (!statSync(file, { throwIfNoEntry: false })?.isFile()) return false;
    accessSync(file, constants.R_OK);
    return true;
  } catch {
    return false;
  }
}
