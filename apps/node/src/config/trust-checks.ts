import { isIP } from 'node:net';
import * as z from 'zod';
import { invalid, quote } from './entry.js';
import { readText } from './file.js';

/** Whoever records one datagram can test guesses at leisure, so a password will not do. */
const MIN_SECRET_LENGTH = 32;
/** A datagram that does not decrypt is tried with every secret, so they must be few. */
const MAX_SECRETS = 8;

export const SECRETS_EXPECTED = `1 to ${MAX_SECRETS} secrets of at least ${MIN_SECRET_LENGTH} characters, with no spaces or commas. Make one with "uncorded keygen"`;
export const TOKEN_EXPECTED = 'printable ASCII with no spaces, such as "uncorded keygen" makes';

/** One item, or a list of them. */
function listOf<Item extends z.ZodType>(item: Item) {
  return z.preprocess((given) => (typeof given === 'string' ? [given] : given), z.array(item));
}

// Trimmed, so that a secret which code reads from a file is the one that the command would read.
export const secretsSchema = listOf(
  z
    .string()
    .trim()
    .min(MIN_SECRET_LENGTH)
    .regex(/^[^\s,]+$/),
).refine(({ length }) => length >= 1 && length <= MAX_SECRETS);

export const tokenSchema = z
  .string()
  .trim()
  .regex(/^[\x21-\x7e]{1,1024}$/);

export const rangesSchema = listOf(
  z
    .string()
    .trim()
    .refine(isRange, {
      error: ({ input }) =>
        `${quote(String(input))} is not a range such as 10.0.0.0/8, or an IP address`,
    }),
);

export const hostNamesSchema = listOf(
  z
    .string()
    .trim()
    .toLowerCase()
    .regex(/^[\w.-]{1,253}$/, 'expected host names, with no scheme or port'),
);

function isRange(text: string): boolean {
  const [, address = '', bits = '0'] = /^([^/%]+)(?:\/(\d{1,3}))?$/.exec(text) ?? [];
  const family = isIP(address);
  return family !== 0 && Number(bits) <= (family === 4 ? 32 : 128);
}

/** Blank lines, and lines that start with `#`, are passed over. */
export function readSecretFile(path: string): string[] {
  const lines = readText(path)
    .split('\n')
    .filter((line) => !line.trim().startsWith('#'));
  const secrets = secretsSchema.safeParse(
    lines
      .join(' ')
      .split(/[\s,]+/)
      .filter(Boolean),
  ).data;
  if (secrets) return secrets;
  throw invalid(`${path} must hold ${SECRETS_EXPECTED}.`);
}
