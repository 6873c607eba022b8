// A member with default limits, which can fill each of its budgets on the heap.
import { once } from 'node:events';
import { setImmediate } from 'node:timers/promises';
import { Queue, setDefaultBackendFactory, Worker } from 'bullmq';
import { createServer } from '../../apps/node/dist/index.js';
import { queueBackend } from '../../packages/integrations/dist/bullmq.js';

const HOUR = 3_600_000;
const TEXT = 'x'.repeat(4000);
const PER_TURN = 100;
const FULL = ['STORE_FULL', 'TOO_MANY_TRACKED_KEYS'];

let db;
let indexed;
let keys;
let queue;
let changes = 0;

/** Writes until it is refused, and gives the refusal. */
async function fill(write) {
  for (let from = 0; ; from += PER_TURN) {
    const writes = Array.from({ length: PER_TURN }, async (_, at) => write(`${from + at}`));
    const refusal = (await Promise.allSettled(writes)).find(({ reason }) => reason)?.reason;
    if (FULL.includes(refusal?.code)) return refusal.message;
    if (refusal) throw refusal;
    await setImmediate();
  }
}

async function keepResults() {
  const worker = new Worker('jobs', async () => TEXT + TEXT, { connection: {}, concurrency: 64 });
  const [{ message }] = await once(worker, 'error');
  await worker.close();
  return message;
}

const functions = {
  async start(join) {
    db = createServer({ host: '127.0.0.1', port: 0, log: false, voters: 3, join });
    await db.ready;
    setDefaultBackendFactory(queueBackend(db, { inMemory: true }));
    queue = new Queue('jobs', { connection: {} });
    indexed = db.createMap('indexed', { indexes: { text: (text) => text } });
    keys = db.createAtomicMap('keys');
    keys.watch(() => changes++);
    return db.address;
  },

  /** The budgets that each member has to itself. */
  fillOwn() {
    db.subscribe('stuck', () => new Promise(() => {}));
    const presence = db.createPresence('users');
    return fill((key) => presence.track(`${process.pid}:${key}`, TEXT.slice(0, 200)));
  },

  async fillShared() {
    const limiter = db.createLimiter('limiter', { limit: 1, window: HOUR });
    for (let count = 0; count < 10_000; count++) {
      db.publish('stuck', TEXT);
      if (count % PER_TURN === 0) await setImmediate();
    }
    return [
      await fill((key) => indexed.set(key, key + TEXT)),
      await fill((key) => keys.set(key, TEXT)),
      await fill((key) => limiter.consume(key + TEXT.slice(0, 500))),
      await fill(() => queue.add('job', TEXT)),
      await keepResults(),
    ];
  },

  /** Overwrites keys that many times, and then pauses the queue. */
  async moveOn(count) {
    for (let from = 0; from < count; from += PER_TURN)
      await Promise.all(Array.from({ length: PER_TURN }, (_, at) => keys.set(`${at}`, TEXT)));
    await queue.pause();
  },

  look() {
    const { role, jobs } = db.stats().atomic;
    return { role, changes, isPaused: jobs.queues[0]?.isPaused };
  },
};

process.on('message', async ({ id, name, args }) => {
  process.send({ id, result: await functions[name](...args) });
});
process.on('disconnect', () => process.exit());
