import { codeOf, messageOf } from '@uncorded/error';
import type { FlushOptions } from '@uncorded/member';
import type { Store } from '@uncorded/store';
import type { HttpContext } from '../context.js';
import { closed, Problem } from '../response/problem.js';
import { tierOf } from './atomic-tier.js';

/**
 * Every route that changes data does so through here. It resolves once the change is on this
 * member's disk, if there is one, and with as many peers as were asked for.
 */
export async function write<T>(
  member: HttpContext,
  options: FlushOptions,
  change: (store: Store) => T | Promise<T>,
): Promise<T> {
  // The links are ending, so a write taken now might reach nobody.
  if (member.closing.aborted) throw closed();
  const confirm = confirmation(member, options);
  const result = await change(member.store);
  try {
    await confirm();
  } catch (error) {
    throw unconfirmed(error);
  }
  return result;
}

/** Throws at once if there can be no majority, so that the write is not made. */
function confirmation(member: HttpContext, { peers, timeout }: FlushOptions) {
  if (peers !== 'majority') return () => member.store.flush({ peers, timeout });
  const tier = tierOf(member);
  return () => tier.flush(timeout);
}

/** Never `CLOSED`, which tells a client that nothing changed and that it may ask another member. */
function unconfirmed(error: unknown): Problem {
  const stands = 'The change stands in memory, but is not confirmed.';
  switch (codeOf(error)) {
    case 'TIMEOUT':
      return new Problem('TIMEOUT', messageOf(error));
    case 'CUT_OFF':
      return new Problem('CUT_OFF', messageOf(error));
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
