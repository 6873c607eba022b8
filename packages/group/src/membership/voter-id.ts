import type { Random } from '@uncorded/transport';

export const randomId = (random: Random) => Buffer.from(random.bytes(9)).toString('base64url');

/**
 * A voter is one log. Without a disk it ends with its process, and its id says where that ran: another
 * process at the same address then proves it gone. With a disk it may return anywhere.
 */
export function newVoterId(random: Random, address: string, hasDisk: boolean): string {
  return hasDisk ? randomId(random) : `${randomId(random)}@${address}`;
}

export const hasDisk = (voterId: string): boolean => !voterId.includes('@');

export const addressOf = (voterId: string): string => voterId.slice(voterId.indexOf('@') + 1);
