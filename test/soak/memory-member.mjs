import { setImmediate } from 'node:timers/promises';
import { getHeapStatistics } from 'node:v8';

// It stands in for a container, so that the default of `maxBytes` is the same on any large machine.
process.constrainedMemory = () => Number(process.argv[2]);
const { createServer } = await import('../../apps/node/dist/index.js');

/** A trial that goes wrong must not exhaust the machine. */
const MAX_PROCESS_KIB = 2.5 * 2 ** 20;
const HOUR = 3_600_000;
const LISTENERS = 20;
/** The last two come when a member's turn has taken seconds. */
const REFUSALS = new Set(['STORE_FULL', 'TOO_MANY_WAITING_CALLS', 'NO_QUORUM', 'OUTCOME_UNKNOWN']);

let db;
let peakHeap = 0;

/** By name, how a key and a value are made. */
const shapes = {
  tiny: { value: 1 },
  '1.5 kB': { value: 'x'.repeat(1500) },
  '20 kB': { value: 'x'.repeat(20_000) },
  '900 kB': { value: 'x'.repeat(900_000) },
  '15 MB': { value: 'x'.repeat(15_000_000) },
  'non-ASCII': { padding: 'ключ', value: '值'.repeat(1000) },
  'non-ASCII keys': { padding: 'ключ', value: 1 },
  'long keys': { padding: 'k'.repeat(8000), value: 1 },
  'long non-ASCII keys': { padding: `ж${'k'.repeat(8000)}`, value: 1 },
};

/** By name, what opens a kind of data and gives the function that writes to it. */
const kinds = {
  map() {
    const map = db.createMap('data');
    return (key, value) => map.set(key, value);
  },
  'contested map'() {
    const map = db.createMap('data');
    return (key, value) => map.set(key.replace(`${process.pid}:`, ''), value);
  },
  'watched map'() {
    db.createMap('data').watch(() => {});
    return kinds.map();
  },
  'listed map'() {
    const map = db.createMap('data');
    map.set('first', 1);
    void map.page();
    return kinds.map();
  },
  set() {
    const set = db.createSet('data');
    return (id, value) => set.add(value, { id });
  },
  'expiring set'() {
    const set = db.createExpiringSet('data', { ttl: HOUR });
    return (id, value) => set.remove(set.add(value, { id }).id);
  },
  'session map'(ttl = HOUR) {
    const sessions = db.createSessionMap('data', { ttl, indexes: { user: ({ user }) => user } });
    return (key, value) => sessions.set(key, { user: key, value });
  },
  guests: () => kinds['session map'](1000),
  logouts() {
    const sessions = db.createSessionMap('data', { ttl: HOUR });
    return (key) => sessions.delete(key);
  },
  counters() {
    const counters = db.createCounters('data', { window: Infinity });
    return (key) => counters.increment(key);
  },
  'many terms'() {
    const terms = ({ key }) => Array.from({ length: 200 }, (_, at) => `${at}:${key}`);
    const map = db.createMap('data', { indexes: { terms } });
    return (key, value) => map.set(key, { key, value });
  },
  topics() {
    for (let at = 0; at < LISTENERS; at++) db.subscribe(`${at}`, () => new Promise(() => {}));
    let count = 0;
    return (key, value) => db.publish(`${count++ % LISTENERS}`, [key, value]);
  },
  'atomic map'() {
    const map = db.createAtomicMap('data');
    return (key, value) => map.set(key, value);
  },
  'atomic maps': () => (key, value) => db.createAtomicMap(key).set('key', value),
  leases: () => (key) => db.acquireLease(key, { ttl: HOUR }),
};

/** The other refusals end with the turn, or once the calls that wait have been answered. */
const isFull = (error) => error?.code === 'STORE_FULL' && !error.message.includes('watchers');

let writers = [];

function notePeak() {
  peakHeap = Math.max(peakHeap, getHeapStatistics().used_heap_size);
  if (process.resourceUsage().maxRSS > MAX_PROCESS_KIB) throw new Error('Out of memory.');
}

/** Makes calls without a pause until one throws. Gives the code of a refusal, and how many succeeded. */
async function burst(write, keyOf, value, count) {
  const outcome = { written: 0, error: undefined };
  const succeeded = () => outcome.written++;
  const failed = (error) => {
    if (!REFUSALS.has(error.code)) throw error;
    if (!isFull(outcome.error)) outcome.error = error;
  };
  const waiting = [];
  try {
    for (let made = 0; made < count; made++) {
      const result = write(keyOf(), value);
      if (result instanceof Promise) waiting.push(result.then(succeeded, failed));
      else succeeded();
      // A call that is refused at once rejects a moment later.
      if (waiting.length % 1000 === 999) await undefined;
      if (outcome.error) break;
    }
  } catch (error) {
    failed(error);
  }
  notePeak();
  await Promise.all(waiting);
  await setImmediate();
  return outcome;
}

async function writeKeys({ write, shape, perTurn, prefix }, count) {
  const { padding = '', value } = shapes[shape];
  let serial = 0;
  const keyOf = () => `${padding}${prefix}:${serial++}`;
  let written = 0;
  while (serial < count) {
    const outcome = await burst(write, keyOf, value, Math.min(perTurn, count - serial));
    written += outcome.written;
    if (isFull(outcome.error)) return { written, refusal: outcome.error.message };
  }
  return { written };
}

const functions = {
  async start(options, kindNames) {
    db = createServer({ host: '127.0.0.1', port: 0, log: false, ...options });
    await db.ready;
    writers = kindNames.map((name) => [name, kinds[name]()]);
    setInterval(notePeak, 100).unref();
    return db.address;
  },

  /** Writes up to `count` keys of each kind, until it is full, and then the same keys `rewrites` times. */
  async write({ shape, count, perTurn, rewrites }) {
    const outcomes = [];
    for (const [kind, write] of writers) {
      const plan = { write, shape, perTurn, prefix: `${process.pid}:${outcomes.length}` };
      const outcome = await writeKeys(plan, count);
      const rounds = kind.endsWith('map') ? rewrites : 0;
      for (let round = 0; round < rounds; round++) await writeKeys(plan, outcome.written);
      outcomes.push(outcome);
    }
    return outcomes;
  },

  look() {
    const { store, links, atomic } = db.stats();
    const peakKib = process.resourceUsage().maxRSS;
    const state = [store.stateHash, atomic?.keys].join();
    return { state, links: links.open, records: store.records, peakHeap, peakKib };
  },
  close: () => db.close(),
};

process.on('message', async ({ id, name, args }) => {
  process.send({ id, result: await functions[name](...args) });
});
process.on('disconnect', () => process.exit());
