import type { Store } from '@uncorded/store';
import type { HttpContext } from './context.js';
import { closed } from './problem.js';

/** Every route that changes data does so through here. */
export function write<T>(member: HttpContext, change: (store: Store) => T): T {
  // The links are ending, so a write taken now might reach nobody.
  if (member.closing.aborted) throw closed();
  return change(member.store);
}
