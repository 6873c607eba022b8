import type { Random } from '@uncorded/transport';
import { randomId } from './voter-id.js';

/** The id of the group that began the log which this one has. */
export const originOf = (groupId: string): string => groupId.slice(groupId.lastIndexOf('.') + 1);

/**
 * A group that goes on from the log of `ancestor` ends its id with their origin. Every release
 * stores and relays an id as it is, where the first would drop a field.
 */
export function newGroupId(foundedAt: number, random: Random, ancestor?: string): string {
  const own = `${foundedAt.toString(36).padStart(9, '0')}-${randomId(random)}`;
  return ancestor === undefined ? own : `${own}.${originOf(ancestor)}`;
}
