import { inert } from '@uncorded/log';
import { CommanderError } from 'commander';

export const exitCodes = { failure: 1, usage: 2, notFound: 3, unreachable: 4, unconfirmed: 5 };

const exitCodeByError: Record<string, number> = {
  INVALID_OPTION: exitCodes.usage,
  INVALID_ADDRESS: exitCodes.usage,
  INVALID_QUERY: exitCodes.usage,
  NOT_FOUND: exitCodes.notFound,
  UNREACHABLE: exitCodes.unreachable,
  OUTCOME_UNKNOWN: exitCodes.unconfirmed,
  ISSUER_UNREACHABLE: exitCodes.unconfirmed,
  TIMEOUT: exitCodes.unconfirmed,
};

/** In a member's answer these leave the write standing. From this process's disk they are failures. */
const storageCodes = new Set(['STORAGE_FAILED', 'DISK_FULL']);

function exitCodeOf(error: Error & { code: unknown }): number {
  const code = `${error.code}`;
  if (error.name === 'ClientError' && storageCodes.has(code)) return exitCodes.unconfirmed;
  return exitCodeByError[code] ?? exitCodes.failure;
}

export const failurePrefix = 'uncorded: ';

/** One line, with nothing in it that a terminal would obey. */
export function failureLine(message: string): string {
  const line = message.trim().replace(/\p{Cc}+/gu, ' ');
  return `${failurePrefix}${inert(line.replace(/[\w+-]{32,}/g, unlessSecret))}\n`;
}

/** A secret in the wrong place is quoted as an unknown argument, key or file. */
function unlessSecret(word: string): string {
  const looksRandom = /^[\da-f]+$/.test(word) || (/[a-z]/.test(word) && /[A-Z]/.test(word));
  return looksRandom ? `${word.slice(0, 4)}…` : word;
}

/** An error with a code is the user's to mend, and gets a line. Any other is a bug, and is thrown. */
export function reportFailure(error: unknown): void {
  if (error instanceof CommanderError) {
    // Commander has printed its own message, or the help that was asked for.
    process.exitCode = error.exitCode === 0 ? 0 : exitCodes.usage;
    return;
  }
  if (!(error instanceof Error && 'code' in error)) throw error;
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
