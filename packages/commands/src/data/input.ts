import { isUtf8 } from 'node:buffer';
import { legacyHookDecode } from '@exodus/bytes/encoding-lite.js';
import { untag } from '@uncorded/api/internal';
import { UncordedError } from '@uncorded/error';
import { usageError } from '../remote.js';
import type { Flags } from './invocation.js';

/** The most that `maxValueBytes` can be set to. */
const MAX_INPUT_BYTES = 2 ** 28;

export async function readValue(argument: string | undefined, flags: Flags): Promise<unknown> {
  if (argument === undefined && process.stdin.isTTY) {
    throw usageError('Give the value as an argument, or on standard input.');
  }
  const given = argument === undefined || argument === '-' ? await readInput() : argument;
  if (flags.bytes) return typeof given === 'string' ? Buffer.from(given) : given;
  const text = typeof given === 'string' ? given : textOf(given);
  if (flags.text) return text;
  // More often a command that failed, further up the pipe, than a wish to store nothing.
  if (given.length === 0 && typeof given !== 'string') {
    throw usageError('Standard input is empty. To store empty text, add --text.');
  }
  return jsonOrText(text);
}

async function readInput(): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let bytes = 0;
  for await (const chunk of process.stdin) {
    bytes += chunk.length;
    if (bytes > MAX_INPUT_BYTES) {
      const message = `Standard input is over ${MAX_INPUT_BYTES} bytes, which no member can store.`;
      throw new UncordedError('VALUE_TOO_LARGE', message);
    }
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** Without its byte order mark, and the line end that `echo` and editors add. */
function textOf(bytes: Buffer): string {
  const text = legacyHookDecode(bytes);
  // U+FFFD stands for bytes that could not be decoded, unless the input itself has that character.
  if (text.includes('\ufffd') && !isUtf8(bytes)) {
    throw usageError('Standard input is not valid UTF-8 or UTF-16 text. Add --bytes.');
  }
  return text.replace(/\r?\n$/, '');
}

function jsonOrText(text: string): unknown {
  const hasLongNumber = /\d{16}/.test(text);
  try {
    return untag(JSON.parse(text, hasLongNumber ? refuseRounded : undefined));
  } catch (error) {
    if (error instanceof RangeError) {
      throw new UncordedError('VALUE_TOO_DEEP', 'The value is nested too deep. Flatten it.');
    }
    if (!(error instanceof SyntaxError)) throw error;
    if (!/^\s*["[{]/.test(text)) return text;
    throw usageError('The value begins as JSON but is not valid JSON. Mend it, or add --text.');
  }
}

function refuseRounded(_key: string, value: unknown): unknown {
  if (!Number.isInteger(value) || Number.isSafeInteger(value)) return value;
  throw usageError('A whole number above 2^53 would be rounded. Quote it, or add --text.');
}
