import { isError } from '@uncorded/error/internal';
import { inert } from '@uncorded/log';
import { CommanderError } from 'commander';

export const exitCodes = {
  failure: 1,
  usage: 2,
  notFound: 3,
  unreachable: 4,
  unconfirmed: 5,
  lost: 6,
};

const exitCodeByError: Record<string, number> = {
  INVALID_OPTION: exitCodes.usage,
  INVALID_ADDRESS: exitCodes.usage,
  INVALID_QUERY: exitCodes.usage,
  INVALID_TOPIC: exitCodes.usage,
  UNKNOWN_INDEX: exitCodes.usage,
  NOT_FOUND: exitCodes.notFound,
  UNREACHABLE: exitCodes.unreachable,
  NO_QUORUM: exitCodes.unreachable,
  CONTEST_LOST: exitCodes.lost,
  OVER_LIMIT: exitCodes.lost,
  OUTCOME_UNKNOWN: exitCodes.unconfirmed,
  ISSUER_UNREACHABLE: exitCodes.unconfirmed,
  TIMEOUT: exitCodes.unconfirmed,
  CUT_OFF: exitCodes.unconfirmed,
};

/** From a member these mean that the write was made but not stored. Raised locally they are failures. */
const storageCodes = new Set(['STORAGE_FAILED', 'DISK_FULL']);

function exitCodeOf(error: Error & { code: unknown }): number {
  const code = `${error.code}`;
  if (error.name === 'ClientError' && storageCodes.has(code)) return exitCodes.unconfirmed;
  return exitCodeByError[code] ?? exitCodes.failure;
}

export const failurePrefix = 'uncorded: ';

/** One line, with no control characters. */
export function failureLine(message: string): string {
  const line = message.trim().replace(/\p{Cc}+/gu, ' ');
  return `${failurePrefix}${inert(line.replace(/[\w+-]{32,}/g, maskIfSecret))}\n`;
}

/** Errors quote unknown arguments, keys and files, and one of those may be a misplaced secret. */
function maskIfSecret(word: string): string {
  const looksRandom = /^[\da-f]+$/.test(word) || (/[a-z]/.test(word) && /[A-Z]/.test(word));
  return looksRandom ? `${word.slice(0, 4)}…` : word;
}

/** Prints an error that has a code as one line. Any other is a bug, and is thrown again. */
export function reportFailure(error: unknown): void {
  if (error instanceof CommanderError) {
    // Commander has printed its own message, or the help that was asked for.
    process.exitCode = error.exitCode === 0 ? 0 : exitCodes.usage;
    return;
  }
  if (!(isError(error) && 'code' in error)) throw error;
  const hint = error.code === 'UNAUTHORIZED' ? ' Give it with --token or UNCORDED_TOKEN.' : '';
  process.stderr.write(failureLine(error.message + hint));
  process.exitCode = exitCodeOf(error);
}

/** A reader such as `head` closes the pipe once it has what it wants. */
export function endQuietlyOnClosedPipe(): void {
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') reportFailure(error);
    process.exit();
  });
}
