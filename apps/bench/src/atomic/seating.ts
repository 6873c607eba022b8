import { setTimeout as sleep } from 'node:timers/promises';
import type { Server } from '@uncorded/node';

const POLL_MS = 10;

/** Gives whether it leads, once it votes in a group that has a leader. */
export async function untilSeated(db: Server): Promise<boolean> {
  while (db.quorum().state !== 'available' || !db.quorum().voters.includes(db.id)) {
    await sleep(POLL_MS);
  }
  return db.quorum().leader === db.id;
}
