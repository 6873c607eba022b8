import type { Random } from '@uncorded/transport';

export const randomId = (random: Random) => Buffer.from(random.bytes(9)).toString('base64url');

/**
 * A voter is one log. With a disk it may return anywhere. Without one it ends with its process, so its
 * id names the process and its address. Any member can then look for proof that it is gone.
 */
export function newVoterId(
  random: Random,
  ends?: { address: string; process: string | undefined },
): string {
  if (!ends) return randomId(random);
  return `${randomId(random)}${ends.process === undefined ? '' : `~${ends.process}`}@${ends.address}`;
}

export const hasDisk = (voterId: string): boolean => !voterId.includes('@');

export const addressOf = (voterId: string): string => voterId.slice(voterId.indexOf('@') + 1);

export const processOf = (voterId: string): string | undefined =>
  /^[^@~]*~([^@]*)@/.exec(voterId)?.[1];
