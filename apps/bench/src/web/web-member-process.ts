// One member, which keeps sessions, counts requests and passes messages as a benchmark asks.

import { setTimeout as sleep } from 'node:timers/promises';
import { createServer, type Server } from '@uncorded/node';
import { memoryBytes } from '../harness/memory.js';
import { LOOPBACK } from '../harness/ports.js';
import { serveCalls } from '../harness/remote.js';
import { inBatches, nowUs, perSecond } from '../harness/timing.js';
import { documentFor, newKey, newKeys, sampleOf, TTL_MS } from '../harness/workload.js';
import { KEYS, newInbox, sendSingly, TOPIC } from './workload.js';

const POLL_MS = 50;
const TOUCHES_FOR_EACH_WRITE = 10;

let db: Server;
let window: number;
const keys = newKeys(KEYS);
const inbox = newInbox();

const counters = () => db.createCounters('requests', { window });
const confirmed = () => db.flush({ peers: 'all', timeout: 50_000 });

const calls = {
  async start(seeds: string[], windowMs: number) {
    db = createServer({ host: LOOPBACK, port: 0, log: false, join: seeds });
    await db.ready;
    window = windowMs;
    return db.address!;
  },
  async linked(peers: number) {
    while (db.stats().links.open !== peers) await sleep(POLL_MS);
  },
  store: () => db.stats().store,
  memoryBytes,

  /** Requests a second. Each session is renewed once, by a touch that asks for a longer life. */
  async readAndTouch() {
    const sessions = db.createSessionMap('sessions', { ttl: TTL_MS });
    await inBatches(KEYS, (index) => sessions.set(keys[index]!, documentFor(index)));
    await confirmed();
    const picked = sampleOf(keys, KEYS * TOUCHES_FOR_EACH_WRITE);
    const longer = { ttl: 2 * TTL_MS };
    const writesBefore = calls.store().writes;
    const rate = await perSecond(picked.length, async () => {
      await inBatches(picked.length, (index) => {
        const isRenewal = index % TOUCHES_FOR_EACH_WRITE === 0;
        const key = isRenewal ? keys[index / TOUCHES_FOR_EACH_WRITE]! : picked[index]!;
        if (!sessions.get(key) || !sessions.touch(key, isRenewal ? longer : undefined)) {
          throw new Error('A session is missing.');
        }
      });
      await confirmed();
    });
    const writes = calls.store().writes - writesBefore;
    if (writes !== KEYS) throw new Error(`${writes} touches wrote, and not ${KEYS}.`);
    return rate;
  },

  incrementOneKey(count: number) {
    const requests = counters();
    for (let done = 0; done < count; done++) requests.increment(keys[0]!);
    return confirmed();
  },
  async incrementNewKeys(count: number) {
    const requests = counters();
    await inBatches(count, () => requests.increment(newKey()));
    await confirmed();
  },
  async totalCount() {
    let total = 0;
    let after: string | undefined;
    do {
      const { items, next } = await counters().page({ after, limit: 1000 });
      for (const [, { count }] of items) total += count;
      after = next;
    } while (after !== undefined);
    return total;
  },

  subscribe() {
    db.subscribe(TOPIC, inbox.hear);
    return confirmed();
  },
  ...inbox.calls,
  /** Returns when it began. */
  async publish(count: number) {
    const startUs = nowUs();
    await inBatches(count, (index) => db.publish(TOPIC, documentFor(index)));
    return startUs;
  },
  publishSingly: (count: number) =>
    sendSingly(count, (index) => db.publish(TOPIC, documentFor(index))),
};

export type WebMemberCalls = typeof calls;

serveCalls(calls);
