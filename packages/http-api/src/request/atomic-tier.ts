import type { AtomicTier, HttpContext } from '../context.js';
import { Problem } from '../response/problem.js';

export function tierOf({ atomic }: HttpContext): AtomicTier {
  if (atomic) return atomic;
  throw new Problem(
    'NO_VOTERS',
    'This needs the atomic tier. Start every member with the option "voters", such as --voters 3.',
  );
}
