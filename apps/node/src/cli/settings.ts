import { parseDuration } from '../duration.js';
import { UncordedError } from '../errors.js';

/** Something that can be set from outside the program, always as text. */
export interface Setting<Value = unknown> {
  readonly description: string;
  /** Names the flag's value in the help. A setting without one is a switch. */
  readonly argument?: string;
  readonly fallback?: Value;
  /** Completes "must be …". */
  readonly expected: string;
  /** Gives `undefined` for text that is not what was expected. */
  read(text: string): Value | undefined;
  /** The flag may be repeated, and its values are read as one list. */
  readonly repeats?: boolean;
}

export type Settings = Record<string, Setting>;

export type ValuesOf<Table extends Settings> = {
  [Key in keyof Table]?: NonNullable<ReturnType<Table[Key]['read']>>;
};

/** A place that settings come from. `label` is what the user would look for there. */
export type Source = (key: string) => { label: string; text: string } | undefined;

const logLevels = ['debug', 'info', 'warn', 'error', 'silent'];
const switchStates = new Map([
  ...['true', '1', 'yes', 'on'].map((word) => [word, true] as const),
  ...['false', '0', 'no', 'off'].map((word) => [word, false] as const),
]);

const text = { expected: 'some text', read: (given: string) => given || undefined };

const onOrOff = {
  expected: 'true or false',
  read: (given: string) => switchStates.get(given.toLowerCase()),
};

function wholeNumber(min: number, max: number) {
  return {
    expected: `a whole number from ${min} to ${max}`,
    read(given: string) {
      const number = /^\d+$/.test(given) ? Number(given) : Number.NaN;
      return number >= min && number <= max ? number : undefined;
    },
  };
}

/** Reads `a=1,b=2`. A value may hold `=`, and `__proto__` is a name like any other. */
function namedValues<Value>(example: string, readValue: (text: string) => Value) {
  return {
    argument: 'name=value',
    expected: `pairs such as ${example}, with each name once`,
    repeats: true,
    read(given: string) {
      const values = new Map<string, Value>();
      for (const pair of given.split(/[,\n]/).filter((it) => it.trim())) {
        const at = pair.indexOf('=');
        const name = pair.slice(0, Math.max(0, at)).trim();
        if (!name || values.has(name)) return undefined;
        values.set(name, readValue(pair.slice(at + 1).trim()));
      }
      return Object.fromEntries(values);
    },
  };
}

function readTuningValue(given: string): number | boolean | string {
  const word = given.toLowerCase();
  if (/^\d+(\.\d+)?$/.test(word)) return Number(word);
  return word === 'infinity' ? Number.POSITIVE_INFINITY : (switchStates.get(word) ?? word);
}

const logLevel = {
  argument: 'level',
  description: `the least level to log: ${logLevels.join(', ')}`,
  expected: `one of ${logLevels.join(', ')}`,
  read: (given: string) => logLevels.find((level) => level === given.toLowerCase()),
};

/** All but `logLevel` are options of `createServer`, which checks their meaning. */
export const serveSettings = {
  port: {
    ...wholeNumber(0, 65_535),
    argument: 'number',
    description: 'for HTTP, links and UDP; 0 picks a free one',
    fallback: 8199,
  },
  host: { ...text, argument: 'address', description: 'where to listen', fallback: '127.0.0.1' },
  advertise: { ...text, argument: 'host:port', description: 'the address that peers use' },
  name: { ...text, argument: 'name', description: 'shown in member lists; else the host name' },
  tags: {
    ...namedValues('role=api,zone=b', (value) => value),
    description: 'shown in member lists; repeat the flag or use commas',
  },
  cluster: {
    ...text,
    argument: 'name',
    description: 'members of another cluster are refused',
    fallback: 'uncorded',
  },
  join: {
    argument: 'addresses',
    description: 'members to join; repeat the flag or use commas',
    expected: 'a list of addresses',
    read: (given: string) => given.split(/[\s,]+/).filter(Boolean),
    repeats: true,
  },
  readyTimeout: {
    argument: 'duration',
    description: 'become ready after this long even if peers refuse; else it waits',
    expected: 'a duration such as 500ms, 30s or 5m',
    read: parseDuration,
  },
  dataDir: {
    ...text,
    argument: 'folder',
    description: 'keeps data and known peers across restarts; else memory only',
  },
  fsync: { ...onOrOff, description: 'make stored writes survive a power cut', fallback: false },
  api: { ...onOrOff, description: 'serve the routes under /v1', fallback: true },
  swim: {
    ...namedValues('preset=wan,relayCount=4', readTuningValue),
    description: 'the timing of failure detection, such as preset=wan',
  },
  logLevel: { ...logLevel, fallback: 'info' },
} satisfies Settings;

export const devSettings = {
  port: {
    ...wholeNumber(1, 65_533),
    argument: 'number',
    description: 'the first of three ports in a row',
    fallback: 8199,
  },
  logLevel: { ...logLevel, fallback: 'warn' },
} satisfies Settings;

export const variablePrefix = 'UNCORDED_';

export const flagOf = (key: string) => `--${key.replace(/[A-Z]/g, '-$&').toLowerCase()}`;
export const variableOf = (key: string) =>
  variablePrefix + key.replace(/[A-Z]/g, '_$&').toUpperCase();

export function fromFlags(flags: Record<string, string | boolean | undefined>): Source {
  return (key) =>
    flags[key] === undefined ? undefined : { label: flagOf(key), text: String(flags[key]) };
}

/** An empty variable counts as unset, which is how deployment templates leave one out. */
export function fromVariables(env: NodeJS.ProcessEnv): Source {
  return (key) => {
    const label = variableOf(key);
    return env[label]?.trim() ? { label, text: env[label] } : undefined;
  };
}

/** Takes each setting from the first source that has it. */
export function resolveSettings<Table extends Settings>(
  table: Table,
  sources: Source[],
): ValuesOf<Table> {
  const values: Record<string, unknown> = {};
  for (const [key, setting] of Object.entries(table)) {
    const given = sources.map((source) => source(key)).find(Boolean);
    const value = given ? setting.read(given.text.trim()) : setting.fallback;
    if (value !== undefined) values[key] = value;
    else if (given) {
      const message = `${given.label} must be ${setting.expected}; got ${JSON.stringify(given.text)}.`;
      throw new UncordedError('INVALID_OPTION', message);
    }
  }
  return values as ValuesOf<Table>;
}
