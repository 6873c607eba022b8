import type { AtomicTier, HttpContext } from '../context.js';
import { Problem } from '../response/problem.js';
import type { Call } from '../routing/route.js';

export function tierOf({ atomic }: HttpContext): AtomicTier {
  if (atomic) return atomic;
  throw new Problem(
    'NO_VOTERS',
    'This needs the atomic tier. Start every member with the option "voters", such as --voters 3.',
  );
}

/**
 * What every call on the tier takes. It ends when its client goes, but not when the member begins
 * to close: that would answer `CLOSED`, which says that nothing changed, to a write already sent.
 */
export function callOptions({ held, response, query }: Call<{ timeout?: number }>) {
  return { timeout: query.timeout, signal: held.hold(response, { endsAtClose: false }) };
}
