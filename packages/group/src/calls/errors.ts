import { UncordedError } from '@uncorded/error';

export function noQuorum(timeoutMs: number, cause: string): UncordedError {
  return new UncordedError(
    'NO_QUORUM',
    `The call was not served in ${timeoutMs} ms, and nothing was changed. ${cause}`,
  );
}

export function outcomeUnknown(why: string): UncordedError {
  return new UncordedError(
    'OUTCOME_UNKNOWN',
    `${why}, and the call may have been applied. Read the key before you repeat it.`,
  );
}

export function closed(): UncordedError {
  return new UncordedError('CLOSED', 'The member is closed, and the call changed nothing.');
}

export function noVoters(): UncordedError {
  return new UncordedError(
    'NO_VOTERS',
    'This needs the atomic tier. Give every member the option "voters", such as 3.',
  );
}

export function cutOff(): UncordedError {
  return new UncordedError(
    'CUT_OFF',
    'This member is cut off from most of its cluster, so its data may be old: see health(). Try another member.',
  );
}
