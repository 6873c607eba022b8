// One application of either side, which makes the calls that the benchmark asks for.

import { writeFile } from 'node:fs/promises';
import { Session } from 'node:inspector/promises';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { createClient } from '@uncorded/client';
import { createServer, type Server } from '@uncorded/node';
import { Redis } from 'ioredis';
import { untilSeated } from '../atomic/seating.js';
import { LOOPBACK } from '../harness/ports.js';
import { serveCalls } from '../harness/remote.js';
import { msOf, processorUs } from '../harness/timing.js';
import { newKeys } from '../harness/workload.js';
import { type Cart, newCart, SIZES } from './carts.js';
import { withWait } from './counterparts.js';
import type { Confirm, Shape, Side, Suite, Work } from './suite.js';
import { suiteNamed } from './suites.js';

const ALL = { peers: 'all', timeout: 50_000 } as const;
const POLL_MS = 10;
/** Calls that never wait give way to the event loop after this long. */
const TURN_MS = 2;
/** It divides no pool, so a key's next value differs from its last. */
const CARTS = 7;
const POOL = { keys: 10_000, storedKeys: 1000, bytes: 13_000_000 };
const PREPARING_CALLERS = 64;

let side: Side;
let db: Server;
/** The first serves every caller, unless a row gives each its own. */
const connections: { to: never; confirm: Confirm; handle?: unknown }[] = [];
let connectionsInUse = 1;
let suite: Suite;
let row: { shape: Shape; run: Run; callers: number; carts: Cart[]; keys: string[] };
let made = 0;
const inspector = new Session();

type Run = Suite['calls'][string][1];

function connect(as: Side, to: unknown, confirm: Confirm): void {
  side = as;
  connections.push({ to: to as never, confirm });
}

const settled = () => connections[0]!.confirm(() => {});

/** Makes `count` calls, each caller one at a time, and waits until the other servers have the writes. */
async function callAll(run: Run, keys: string[], count: number, callers: number, mustFind = false) {
  const end = made + count;
  let turnEndsAtMs = 0;
  const beginTurn = () => {
    turnEndsAtMs = performance.now() + TURN_MS;
  };
  const caller = async (_: unknown, number: number) => {
    const { handle, confirm } = connections[number % connectionsInUse]!;
    while (made < end) {
      const index = made++;
      let result = run(handle, keys[index % keys.length]!, row.carts[index % CARTS]!, confirm);
      if (result instanceof Promise) result = await result;
      if (mustFind && !result) throw new Error('A call found nothing.');
      if (performance.now() > turnEndsAtMs) await nextTurn().then(beginTurn);
    }
  };
  beginTurn();
  const ticker = setInterval(beginTurn, TURN_MS / 2);
  await Promise.all(Array.from({ length: callers }, caller));
  clearInterval(ticker);
  await settled();
}

const forEach = (run: Run | undefined, keys: string[]) =>
  run && callAll(run, keys, keys.length, PREPARING_CALLERS);

const calls = {
  async startMember(seeds: string[], hasVoters: boolean) {
    const voters = hasVoters ? { voters: 3 } : {};
    db = createServer({ host: LOOPBACK, port: 0, log: false, api: true, join: seeds, ...voters });
    connect('member', db, (write) => {
      write();
      return db.flush(ALL);
    });
    await db.ready;
    return db.address!;
  },
  /** Gives whether it leads. */
  async linked(hasVoters: boolean) {
    while (db.stats().links.open < 2) await sleep(POLL_MS);
    return hasVoters && untilSeated(db);
  },
  startClient(address: string) {
    const client = createClient({ urls: address, timeoutMs: ALL.timeout });
    connect(
      'client',
      client,
      async (write) => write(ALL) ?? client.map('last').set('last', 1, ALL),
    );
  },
  startRedis(port: number, count: number) {
    while (connections.length < count) {
      const redis = new Redis(port, LOOPBACK);
      connect('redis', redis, (write) => withWait(redis, 2, write()));
    }
  },
  useConnections(count: number) {
    connectionsInUse = Math.min(count, connections.length);
  },
  async open(name: string) {
    suite = await suiteNamed(name);
    for (const it of connections) it.handle = await suite.open[side]!(it.to);
    await settled();
  },
  async serve(name: string) {
    await (await suiteNamed(name)).serve?.[side]?.(connections[0]!.to);
    await settled();
  },

  async begin({ call, size, callers }: Work) {
    const [shape, run] = suite.calls[call]!;
    const pool = Math.min(shape.isStored ? POOL.storedKeys : POOL.keys, POOL.bytes / SIZES[size]);
    const keys = newKeys(shape.keys ? Number(shape.keys === 'one') : pool);
    const carts = Array.from({ length: CARTS }, () => newCart(SIZES[size]));
    connectionsInUse = 1;
    row = { shape, run, callers, carts, keys };
    if (shape.isStored) await forEach(suite.store, keys);
  },
  /** Gives the next turn its keys, if each call needs its own. */
  async prepare(count: number) {
    if (row.shape.keys !== 'new') return;
    await calls.end();
    row.keys = newKeys(count);
    if (row.shape.isStored) await forEach(suite.store, row.keys);
  },
  turn: (count: number) =>
    msOf(() => callAll(row.run, row.keys, count, row.callers, row.shape.mustFind)),
  async end() {
    const isSpent = row.shape.keys === 'new' && row.shape.isStored;
    if (!isSpent) await forEach(suite.free, row.keys);
  },

  processorUs,
  async startProfile() {
    inspector.connect();
    await inspector.post('Profiler.enable');
    await inspector.post('Profiler.start');
  },
  async saveProfile(file: string) {
    await writeFile(file, JSON.stringify((await inspector.post('Profiler.stop')).profile));
    inspector.disconnect();
  },
};

export type CallerCalls = typeof calls;

serveCalls(calls);
