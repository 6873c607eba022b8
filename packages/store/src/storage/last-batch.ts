import { codeOf, messageOf, UncordedError } from '@uncorded/error';

/** Why a member that has closed did not store `what`. With no `failure`, its storage never answered. */
export function lastBatchError(what: string, failure?: { error: unknown }): UncordedError {
  const lost = `The member closed without storing ${what}.`;
  if (!failure)
    return new UncordedError('STORAGE_FAILED', `${lost} Its storage did not answer in time.`);
  const cause = failure.error;
  const code = codeOf(cause) === 'DISK_FULL' ? 'DISK_FULL' : 'STORAGE_FAILED';
  return new UncordedError(code, `${lost} ${messageOf(cause)}`, { cause });
}
