import { codeOf, messageOf } from '@uncorded/error';
import type { FlushOptions, Store } from '@uncorded/store';
import type { HttpContext } from '../context.js';
import { closed, Problem } from '../response/problem.js';

/**
 * Every route that changes data does so through here. It resolves once the change is on this
 * member's disk, if there is one, and with as many peers as were asked for.
 */
export async function write<T>(
  member: HttpContext,
  { peers, timeout }: FlushOptions,
  change: (store: Store) => T | Promise<T>,
): Promise<T> {
  // The links are ending, so a write taken now might reach nobody.
  if (member.closing.aborted) throw closed();
  const result = await change(member.store);
  try {
    await member.store.flush({ peers, timeout });
  } catch (error) {
    throw unconfirmed(error);
  }
  return result;
}

/** Never `CLOSED`, which tells a client that nothing changed and that it may ask another member. */
function unconfirmed(error: unknown): Problem {
  const stands = 'The change stands in memory, but is not confirmed.';
  switch (codeOf(error)) {
    case 'TIMEOUT':
      return new Problem('TIMEOUT', messageOf(error));
    case 'CLOSED':
      return new Problem('TIMEOUT', `This member closed meanwhile. ${stands}`);
    case 'TOO_MANY_WAITING_CALLS':
      return new Problem('TIMEOUT', `Too many calls are waiting already. ${stands}`);
    case 'DISK_FULL':
      return new Problem('DISK_FULL', `This member's disk is full. ${stands}`);
    default:
      return new Problem(
        'STORAGE_FAILED',
        `This member's storage failed, as its log explains. ${stands}`,
      );
  }
}
