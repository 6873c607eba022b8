import { isDate } from 'node:util/types';
import { parseDuration, parseTime } from '../formats/time.js';

/** The longest that a member holds a request. */
export const MAX_WAIT_MS = 3_600_000;
export const LATEST_TIME_MS = 10 ** 15 - 1;

/** One input of an operation: a parameter of its query, an option of the client, and a flag of the command. */
export interface Field<T = unknown, Given = T> {
  readonly description: string;
  /** What its text must be. */
  readonly expected: string;
  /** What a program must give, where that differs. */
  readonly expectedValue?: string;
  /** `undefined` for text that is not as expected. */
  read(text: string): T | undefined;
  /** `undefined` for a value of the wrong type. `read` judges the rest. */
  write(value: Given): string | undefined;
  readonly choices?: readonly string[];
  readonly isRequired?: boolean;
  /** What a route takes when it is left out. */
  readonly fallback?: T;
  /** How long it lets a member hold the request. */
  holdsMs?(value: T | undefined, input: Readonly<Record<string, unknown>>): number;
}

export type Fields = Readonly<Record<string, Field>>;

export const required = <T, Given>(field: Field<T, Given>) => ({
  ...field,
  description: `${field.description} Required.`,
  isRequired: true as const,
});

const ifNumber = (value: unknown, write: (number: number) => string | number = String) =>
  typeof value === 'number' ? `${write(value)}` : undefined;

export const words = (description: string): Field<string> => ({
  description,
  expected: 'text',
  read: (text) => text,
  write: (value) => (typeof value === 'string' ? value : ifNumber(value)),
});

export const choice = <T extends string>(
  description: string,
  ...choices: readonly T[]
): Field<T> => ({
  description,
  expected: `one of: ${choices.join(', ')}`,
  choices,
  read: (text) => choices.find((it) => it === text),
  write: String,
});

const truths = new Map(Object.entries({ '': true, true: true, 1: true, false: false, 0: false }));

export const flag = (description: string): Field<boolean> => ({
  description,
  expected: 'true or false',
  read: (text) => truths.get(text.toLowerCase()),
  write: String,
});

export function wholeNumber(
  description: string,
  expected: string,
  least = Number.MIN_SAFE_INTEGER,
  most = Number.MAX_SAFE_INTEGER,
): Field<number> {
  const isInRange = (number: number) => number >= least && number <= most;
  return {
    description,
    expected,
    read: (text) => (/^-?\d+$/.test(text) && isInRange(Number(text)) ? Number(text) : undefined),
    write: (value) => ifNumber(value),
  };
}

/** A number of members, or one of these words. */
export function memberCount<Word extends string>(
  description: string,
  ...others: readonly Word[]
): Field<number | Word> {
  return {
    description,
    expected: `a whole number, or ${others.join(' or ')}`,
    read: (text) => (/^\d{1,6}$/.test(text) ? Number(text) : others.find((it) => it === text)),
    write: (value) => ifNumber(value) ?? others.find((it) => it === value),
  };
}

/** A wait, for which the member holds the request. */
export const duration = (description: string, defaultMs = 0): Field<number> => ({
  description,
  expected: 'a duration such as 500ms, 30s or 5m, and at most 1h',
  expectedValue: `from 0 to ${MAX_WAIT_MS} milliseconds`,
  read(text) {
    const ms = parseDuration(text);
    return ms !== undefined && ms <= MAX_WAIT_MS ? ms : undefined;
  },
  write: (ms) => ifNumber(ms, Math.ceil),
  holdsMs: (ms) => ms ?? defaultMs,
});

export const lifetime = (description: string): Field<number, number | null> => ({
  description,
  expected: 'a duration such as 500ms, 30s, 5m, 2h or 7d, or never',
  expectedValue: 'a number of milliseconds',
  read: (text) => (text === 'never' ? Infinity : parseDuration(text)),
  write: (value) => ifNumber(value, (ms) => (ms > LATEST_TIME_MS ? 'never' : wholeMs(ms))),
});

export const time = (description: string): Field<number, number | Date | null> => ({
  description,
  expected: 'milliseconds since 1970, or a time with its zone such as 2030-01-31T12:00:00Z',
  expectedValue: 'a valid Date, or milliseconds since 1970',
  // An unescaped plus sign, as in +01:00, arrives as a space.
  read: (text) =>
    /^\d{1,15}$/.test(text) ? Number(text) : parseTime(text.replace(/ (?=\d\d:\d\d$)/, '+')),
  write: (value) => ifNumber(isDate(value) ? value.getTime() : value, wholeMs),
});

const wholeMs = (ms: number) => Math.max(0, Math.ceil(ms));
