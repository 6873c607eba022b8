import type { UncordedError } from '@uncorded/error';
import { type Fields, LATEST_TIME_MS } from './field.js';
import type { Operation } from './operation.js';

/** Each side's errors have its own class. */
export type ErrorClass = new (code: UncordedError['code'], message: string) => Error;

type Values = Record<string, unknown>;

/** Reads the text of a query, or of a command's flags. `refuse` gets the end of a sentence that begins with the name. */
export function readFields(
  fields: Fields,
  texts: ReadonlyMap<string, string>,
  refuse: (name: string, fault: string) => Error,
): Values {
  const values: Values = {};
  for (const name in fields) {
    const field = fields[name]!;
    const text = texts.get(name);
    const value = text === undefined ? field.fallback : field.read(text);
    if (value !== undefined) values[name] = value;
    else if (text !== undefined) throw refuse(name, `must be ${field.expected}`);
    else if (field.isRequired) throw refuse(name, 'is required');
  }
  if (hasTwoExpiries(values)) throw refuse('ttl', 'cannot be given together with "expiresAt"');
  return values;
}

/** The path and query of a call, and how long the member may hold it. */
export function targetOf(operation: Operation, given: Values, Failure: ErrorClass) {
  if (hasTwoExpiries(given))
    throw new Failure('INVALID_OPTION', 'Give "ttl" or "expiresAt", not both.');
  const isEndless = Number(given.expiresAt) > LATEST_TIME_MS;
  const values = isEndless ? { ...given, expiresAt: undefined, ttl: Infinity } : given;
  const pairs: string[] = [];
  let waitMs = operation.holdsMs ?? 0;
  for (const name in operation.fields) {
    const field = operation.fields[name]!;
    const value = values[name] ?? undefined;
    const text = value === undefined ? undefined : field.write(value);
    const read = text === undefined ? undefined : field.read(text);
    if (read !== undefined) pairs.push(`${name}=${escaped(text, Failure)}`);
    else if (value !== undefined || field.isRequired) {
      throw new Failure(
        'INVALID_OPTION',
        `"${name}" must be ${field.expectedValue ?? field.expected}.`,
      );
    }
    waitMs += field.holdsMs?.(read, values) ?? 0;
  }
  const { parts, literals } = operation;
  let path = literals[0]!;
  for (let index = 0; index < parts.length; index++) {
    const part = parts[index] === 'name' ? checkName(values.name, Failure) : values.key;
    path += escaped(part, Failure) + literals[index + 1];
  }
  return { path: pairs.length === 0 ? path : `${path}?${pairs.join('&')}`, waitMs };
}

export function checkName(name: unknown, Failure: ErrorClass): string {
  if (typeof name === 'string' && name !== '') return name;
  throw new Failure('INVALID_KEY', 'A name must be a string, and not empty.');
}

const hasTwoExpiries = ({ ttl, expiresAt }: Values) => ttl != null && expiresAt != null;

const needsNoEscape = /^[\w.-]*$/;

function escaped(text: unknown, Failure: ErrorClass): string {
  if (typeof text !== 'string' && !Number.isFinite(text)) {
    throw new Failure('INVALID_KEY', 'A name, key or id must be a string.');
  }
  if (needsNoEscape.test(`${text}`)) return `${text}`;
  if (`${text}`.isWellFormed()) return encodeURIComponent(`${text}`);
  throw new Failure(
    'INVALID_KEY',
    'A name, key or id with half a surrogate pair cannot be sent in a URL.',
  );
}
