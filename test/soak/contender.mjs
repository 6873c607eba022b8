// A member that races the others for atomic keys, and reports each outcome.

import { setTimeout as sleep } from 'node:timers/promises';
import { db, isClosing, report, reportFailure, serve } from './voter.mjs';

const LANES = 8;
/** Keys are named after the wall clock, so all members want the same ones at once. */
const SLOT_MS = 40;
const timeout = 20_000;

const keys = db.createAtomicMap('keys');
let serial = 0;

async function race(lane) {
  while (!isClosing) {
    const key = `${Math.floor(Date.now() / SLOT_MS)}-${lane}`;
    const offered = `${process.pid}-${serial++}`;
    await keys
      .setIfAbsent(key, offered, { timeout })
      .then(({ won, value }) => report({ key, offered, won, value }), reportFailure);
    await sleep(SLOT_MS - (Date.now() % SLOT_MS));
  }
}

process.on('message', async () => {
  const stored = new Map();
  let after;
  do {
    const page = await keys.page({ after, limit: 1000, timeout });
    for (const [key, value] of page.items) stored.set(key, value);
    after = page.next;
  } while (after !== undefined);
  report({ stored });
});

await serve();
for (let lane = 0; lane < LANES; lane++) race(lane);
