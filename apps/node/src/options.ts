import { valuesOf, winners } from './config/assignments.js';
import { checkOptions } from './config/check-options.js';
import { readRc } from './config/rc.js';
import type { Settings } from './config/schema.js';
import { thisProcess } from './config/surroundings.js';

export type { Limits } from '@uncorded/member';
export type { ServerOptions } from './config/server-options.js';
export type { Settings };

/**
 * Checks the options, and fills in the rest from the `rc` settings and the defaults.
 * Throws `INVALID_OPTION`, naming each wrong one.
 */
export function parseOptions(options: unknown = {}, surroundings = thisProcess()): Settings {
  if (typeof options !== 'object' || options === null || Array.isArray(options)) {
    return checkOptions(options);
  }
  const isUnset = (name: string) => (options as Record<string, unknown>)[name] === undefined;
  const fromRc = winners(readRc(surroundings)).filter(({ path }) => isUnset(path[0]!));
  return checkOptions(fromRc.length > 0 ? { ...options, ...valuesOf(fromRc) } : options, fromRc);
}
