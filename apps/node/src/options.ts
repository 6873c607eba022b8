import { applicationOf } from './config/application.js';
import { valuesOf, winners } from './config/assignments.js';
import { checkOptions } from './config/check-options.js';
import { readCredentials, refuseLostCredentials } from './config/credentials.js';
import { readRc } from './config/rc.js';
import type { Settings } from './config/schema.js';
import { thisProcess } from './config/surroundings.js';

export type { Limits } from '@uncorded/member';
export type { ServerOptions } from './config/server-options.js';
export type { Settings };

export interface ParsedOptions extends Settings {
  /** The secret is from a variable that the code did not pass, so its peers may be ignoring it. */
  readonly isSecretImplicit?: boolean;
  /** Its package's name, if nothing in the code tells it from another application. */
  readonly application?: string | undefined;
}

/**
 * Checks the options, and fills in the rest from the credentials' variables, the `rc` settings and
 * the defaults. Throws `INVALID_OPTION`, naming each wrong one.
 */
export function parseOptions(options: unknown = {}, surroundings = thisProcess()): ParsedOptions {
  if (typeof options !== 'object' || options === null || Array.isArray(options)) {
    return checkOptions(options);
  }
  const given = options as Record<string, unknown>;
  const found = [
    ...readCredentials(given, surroundings.env),
    ...winners(readRc(surroundings)).filter(({ path }) => given[path[0]!] === undefined),
  ];
  const all = found.length > 0 ? { ...given, ...valuesOf(found) } : given;
  const settings = checkOptions(all, found);
  refuseLostCredentials(all, surroundings.env, settings);
  const passesSecret = Boolean(given.secret || given.secretFile);
  const isAnonymous = settings.listen && given.cluster === undefined && !passesSecret;
  return {
    ...settings,
    isSecretImplicit: settings.secrets.length > 0 && !passesSecret,
    application: isAnonymous ? applicationOf(surroundings) : undefined,
  };
}
