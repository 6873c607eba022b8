// A member that races the others for atomic keys, and reports each outcome.

import { setTimeout as sleep } from 'node:timers/promises';
import { createServer } from '../../apps/node/dist/index.js';

const LANES = 8;
/** Keys are named after the wall clock, so all members want the same ones at once. */
const SLOT_MS = 40;
const timeout = 20_000;

const options = JSON.parse(process.argv[2]);
const db = createServer({ host: '127.0.0.1', port: 0, voters: 3, ...options });
const keys = db.createAtomicMap('keys');
let isClosing = false;
let serial = 0;

const report = (message) => process.connected && process.send(message, () => {});

async function race(lane) {
  while (!isClosing) {
    const key = `${Math.floor(Date.now() / SLOT_MS)}-${lane}`;
    const offered = `${process.pid}-${serial++}`;
    await keys.setIfAbsent(key, offered, { timeout }).then(
      ({ won, value }) => report({ key, offered, won, value }),
      (error) => report({ failure: error.code ?? error.message }),
    );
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

// Its last calls are still under way.
process.on('SIGTERM', async () => {
  isClosing = true;
  await db.close();
  process.exitCode = db.closeError ? 1 : 0;
  process.disconnect();
});
process.on('disconnect', () => process.exit());

await db.ready;
setInterval(() => {
  const { role, voters, leader, seats } = db.stats().atomic;
  report({ view: { id: db.id, address: db.address, role, voters, leader, seats } });
}, 50).unref();
for (let lane = 0; lane < LANES; lane++) race(lane);
