import { canonicalIp, isLoopback } from '@uncorded/transport/internal';
import { type Assignment, assign } from './assignments.js';
import { invalid } from './entry.js';
import { formsOf } from './option.js';
import { optionShape, type Settings } from './schema.js';
import { variableOf } from './variables.js';

type Options = Readonly<Record<string, unknown>>;

/** The options that can give each credential. */
const KEYS = { secret: ['secret', 'secretFile'], token: ['token'] } as const;

const isGiven = (keys: readonly string[], options: Options) =>
  keys.some((key) => options[key] !== undefined);

/** The variables of the credentials that `options` leaves out. Whoever set one expects it to count. */
export function readCredentials(options: Options, env: NodeJS.ProcessEnv): Assignment[] {
  const entries = Object.values(KEYS)
    .flatMap((keys) => (isGiven(keys, options) ? [] : keys))
    .map((key) => ({ path: [key], value: env[variableOf(key)], label: variableOf(key) }))
    .filter(({ value }) => value?.trim());
  return assign(formsOf(optionShape), entries);
}

/**
 * An option that is `undefined`, or a variable that is empty, was most likely meant to hold a
 * credential. Beyond loopback, the member must not start without it.
 */
export function refuseLostCredentials(
  options: Options,
  env: NodeJS.ProcessEnv,
  { listen, host, apiBind }: Settings,
): void {
  const hosts = { secret: host, token: apiBind ? apiBind.host : host };
  for (const name of ['secret', 'token'] as const) {
    if (!listen || isLoopbackHost(hosts[name]) || isGiven(KEYS[name], options)) continue;
    const risk = `so this member would listen beyond loopback with no ${name}`;
    for (const key of KEYS[name]) {
      if (key in options) {
        throw invalid(
          `The option "${key}" is undefined, ${risk}. Check the variable that it comes from. If there is to be none, write \`${name}: false\`.`,
        );
      }
      if (env[variableOf(key)] !== undefined) {
        throw invalid(
          `${variableOf(key)} is empty, ${risk}. Give it a value. If there is to be none, remove the variable, or in code write \`${name}: false\`.`,
        );
      }
    }
  }
}

/** No host means all interfaces. */
function isLoopbackHost(host = ''): boolean {
  return host.toLowerCase() === 'localhost' || isLoopback(canonicalIp(host) ?? '');
}
