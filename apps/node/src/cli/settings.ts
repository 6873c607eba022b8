import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import * as z from 'zod';
import { type Assignment, assign, valuesOf, winners } from '../config/assignments.js';
import { checkOptions } from '../config/check-options.js';
import { refuseLostCredentials } from '../config/credentials.js';
import type { Entry } from '../config/entry.js';
import { readEntries } from '../config/file.js';
import * as forms from '../config/forms.js';
import { aboutOf, formsOf, option } from '../config/option.js';
import { readRc } from '../config/rc.js';
import { optionShape, type Settings } from '../config/schema.js';
import type { Surroundings } from '../config/surroundings.js';
import { readVariables } from '../config/variables.js';
import { isYzmaEntry, isYzmaFile, type Notice, readYzma } from '../config/yzma.js';
import type { ServerOptions } from '../options.js';

/** As commander gives them. `config` is a file, or `false` for none. */
export type Flags = Record<string, string | boolean | undefined>;

export interface Resolved {
  readonly options: ServerOptions;
  /** The options, checked once: `secretFile` may be a pipe. They state no application. */
  readonly settings: Settings;
  /** Who gave each of the options. */
  readonly sources: readonly Assignment[];
  readonly notices: readonly Notice[];
}

export const flagOf = (key: string) => `--${key.replace(/[A-Z]/g, '-$&').toLowerCase()}`;

export const serveForms = formsOf(optionShape);
export const variableKeys = ['config', ...Object.keys(serveForms)];

export const devShape = {
  port: option(z.int().default(8199), {
    description: 'the first of three ports in a row',
    form: forms.wholeNumber(1, 65_533),
  }),
  logLevel: option(z.string().default('warn'), {
    description: 'the least level to log',
    form: forms.logLevel,
  }),
};

export function resolveDev(flags: Flags) {
  return z.object(devShape).parse(valuesOf(assign(formsOf(devShape), flagEntries(flags))));
}

/** Takes each option from the first that has it: flags, variables, the file, `rc`, the defaults. */
export function resolveServe({ config, ...flags }: Flags, surroundings: Surroundings): Resolved {
  const { env, cwd = '.' } = surroundings;
  const notices: Notice[] = [];
  // One environment may serve both a member and the commands that read UNCORDED_URL.
  const variables = readVariables(env, [...variableKeys, 'url']).filter(({ path }) =>
    Object.hasOwn(serveForms, path[0]!),
  );
  const file = config ?? (env.UNCORDED_CONFIG?.trim() || defaultFile(surroundings));
  const sources = winners([
    ...assign(serveForms, flagEntries(flags)),
    ...assign(serveForms, variables),
    ...(typeof file === 'string' ? readFile(resolve(cwd, file), cwd, notices) : []),
    ...readRc(surroundings, (label) => {
      const message = `${label} is ignored: rc settings give only port and log.level`;
      notices.push({ level: 'warn', message });
    }),
    ...commandDefaults(),
  ]);
  const options = valuesOf(sources);
  const settings = checkOptions(options, sources);
  refuseLostCredentials(options, env, settings);
  return { options, settings, sources, notices };
}

function flagEntries(flags: Flags): Entry[] {
  return Object.entries(flags)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => ({ path: [key], value: String(value), label: flagOf(key) }));
}

function defaultFile({ etc }: Surroundings): string | undefined {
  const file = etc && join(etc, 'yzma/yzma.json');
  return file && existsSync(file) ? file : undefined;
}

function readFile(file: string, cwd: string, notices: Notice[]): Assignment[] {
  const entries = readEntries(file);
  if (entries.length === 0) notices.push({ level: 'warn', message: `${file} holds no settings` });
  const folder = dirname(file);
  if (!isYzmaFile(entries)) return assign(serveForms, entries, { folder });
  const theirs = entries.filter(isYzmaEntry);
  const ours = entries.filter((entry) => !isYzmaEntry(entry));
  const onUnknown = (message: string) => notices.push({ level: 'warn', message });
  return [...assign(serveForms, ours, { folder, onUnknown }), ...readYzma(theirs, cwd, notices)];
}

function commandDefaults(): Assignment[] {
  return Object.entries(optionShape).flatMap(([name, schema]) => {
    const value = aboutOf(schema).commandDefault;
    return value === undefined ? [] : [{ path: [name], label: 'default', read: () => value }];
  });
}

/** What the command uses for an option that nobody gives. */
export function defaultOf(schema: z.ZodType): unknown {
  return aboutOf(schema).commandDefault ?? schema.parse(undefined);
}
