import { CommanderError } from 'commander';

const exitCodes = { failure: 1, usage: 2 };
const usageCodes = new Set(['INVALID_OPTION', 'INVALID_ADDRESS']);

export const failurePrefix = 'uncorded: ';

/** One line, with nothing in it that a terminal would obey. */
export function failureLine(message: string): string {
  return `${failurePrefix}${message.trim().replace(/\p{Cc}+/gu, ' ')}\n`;
}

/** An error with a code is the user's to mend, and gets a line. Any other is a bug, and is thrown. */
export function reportFailure(error: unknown): void {
  if (error instanceof CommanderError) {
    // Commander has printed its own message, or the help that was asked for.
    process.exitCode = error.exitCode === 0 ? 0 : exitCodes.usage;
    return;
  }
  if (!(error instanceof Error && 'code' in error)) throw error;
  process.stderr.write(failureLine(error.message));
  process.exitCode = usageCodes.has(`${error.code}`) ? exitCodes.usage : exitCodes.failure;
}
