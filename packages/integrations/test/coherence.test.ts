import { createCluster } from '@uncorded/node/testing';
import { StoreError } from '@uncorded/store';
import { describe, expect, test, vi } from 'vitest';
import { Coherence } from '../src/common/coherence.js';

const timeout = new StoreError('TIMEOUT', 'Nobody answered.');

/** A member whose peers a test plays. */
function memberWith(quorum, overrides = {}) {
  const db = {
    ready: Promise.resolve(),
    closing: new AbortController().signal,
    quorum: () => ({ state: quorum }),
    flush: vi.fn(async () => 2),
    sync: vi.fn(async () => {}),
    ...overrides,
  };
  return { db, coherence: new Coherence(db) };
}

const pause = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
const turn = () => new Promise(setImmediate);

test.each(['off', 'available'])(
  'with quorum %s, nothing is read before the member is ready',
  async (quorum) => {
    let becomeReady = () => {};
    const ready = new Promise((resolve) => {
      becomeReady = resolve;
    });
    const look = vi.fn(() => 'found');
    const reading = memberWith(quorum, { ready }).coherence.read(look);
    await turn();
    expect(look).not.toHaveBeenCalled();
    becomeReady();
    expect(await reading).toBe('found');
  },
);

test.each(['off', 'available'])('with quorum %s, a miss syncs and looks again', async (quorum) => {
  const held = new Map();
  const sync = async ({ maxAge, peers } = {}) => maxAge ?? peers ?? held.set('id', 'found');
  expect(await memberWith(quorum, { sync }).coherence.read(() => held.get('id'))).toBe('found');
});

test('misses share syncs, at a bounded rate', async () => {
  const { db, coherence } = memberWith('available');
  const startMs = performance.now();
  const misses = [];
  while (misses.length < 2000) {
    misses.push(coherence.catchUp());
    await turn();
  }
  await Promise.all(misses);
  // A timer may fire a little early.
  expect(db.sync.mock.calls.length).toBeLessThan(2 + (performance.now() - startMs) / 5);
});

test('a miss does not settle for a sync that began before it', async () => {
  const ends = [];
  const { coherence } = memberWith('available', {
    sync: () => new Promise((end) => ends.push(end)),
  });
  const first = coherence.catchUp();
  await expect.poll(() => ends.length).toBe(1);
  const second = coherence.catchUp();
  ends[0]();
  await first;
  expect(await Promise.race([second, turn().then(() => 'waiting')])).toBe('waiting');
  await expect.poll(() => ends.length).toBe(2);
  ends[1]();
  await second;
});

test('without voters, silent peers fail neither a write nor a miss, and other errors do', async () => {
  const { db, coherence } = memberWith('off');
  db.flush.mockRejectedValue(timeout);
  db.sync.mockImplementation(async ({ peers }) => peers ?? Promise.reject(timeout));
  await coherence.confirm({ isNew: true });
  expect(db.flush).toHaveBeenCalledExactlyOnceWith({ peers: 'all', timeout: 250 });
  expect(await coherence.read(() => undefined)).toBeUndefined();
  db.flush.mockRejectedValue(new Error('The disk is full.'));
  await expect(coherence.confirm()).rejects.toThrow('The disk is full.');
});

test('without voters, a write that no peer confirms stands only if half of the members answer', async () => {
  const { db, coherence } = memberWith('off');
  const cutOff = new StoreError('CUT_OFF', 'It reaches nobody.');
  db.flush.mockRejectedValue(timeout);
  db.sync.mockRejectedValue(cutOff);
  await expect(coherence.confirm()).rejects.toBe(cutOff);
  await expect(coherence.read(() => 'old')).rejects.toBe(cutOff);
});

test('a suspension, which only the wall clock shows, counts as a pause', async () => {
  const { db, coherence } = memberWith('off');
  const now = vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 5000);
  await coherence.refresh().finally(() => now.mockRestore());
  expect(db.sync).toHaveBeenCalledWith({
    peers: 'all',
    maxAge: expect.any(Number),
    timeout: 15_000,
  });
});

test('with voters, a write needs a majority and no more, and so does a read', async () => {
  const { db, coherence } = memberWith('available');
  db.flush.mockImplementation(async ({ peers }) => peers !== 'all' || Promise.reject(timeout));
  await coherence.confirm();
  db.flush.mockImplementation(async ({ peers }) => peers === 'all' || Promise.reject(timeout));
  await expect(coherence.confirm()).rejects.toBe(timeout);
  db.sync.mockRejectedValue(timeout);
  await expect(coherence.read(() => 'old')).rejects.toBe(timeout);
  await expect(coherence.catchUp()).rejects.toBe(timeout);
});

test('without voters, a pause is made up for unasked, and nothing is read until it is', async () => {
  const { db, coherence } = memberWith('off');
  db.sync.mockRejectedValue(timeout);
  pause(1050);
  await expect.poll(() => db.sync).toHaveBeenCalled();
  await expect(coherence.read(() => 'old')).rejects.toBe(timeout);
  await expect(coherence.catchUp()).rejects.toBe(timeout);
});

test.each([{}, { voters: 3 }])('with %j, a sync with all peers waits for each', async (options) => {
  const cluster = await createCluster({ size: 3, member: options });
  const [a, , c] = cluster.members;
  cluster.partition(c);
  c.createMap('notes').set('key', 'from c');
  await expect(cluster.waitFor(a.sync({ peers: 'all', timeout: 200 }))).rejects.toMatchObject({
    code: 'TIMEOUT',
  });
  cluster.heal();
  await cluster.waitFor(a.sync({ peers: 'all', timeout: 30_000 }));
  expect(a.createMap('notes').get('key')).toBe('from c');
  await expect(a.sync({ peers: 2 })).rejects.toMatchObject({ code: 'INVALID_OPTION' });
});

describe.each([{}, { voters: 3 }])('with %j, a confirmed delete does not show on', (options) => {
  /** Three members that each have a key, and a fresh view of it. */
  async function clusterWithKey() {
    const cluster = await createCluster({ size: 3, member: options });
    const [writer, , reader] = cluster.members.map((db) => ({ db, coherence: new Coherence(db) }));
    writer.db.createMap('map').set('key', 'old');
    await cluster.waitFor(writer.coherence.confirm());
    await cluster.waitFor(reader.coherence.refresh());
    const remove = () => {
      writer.db.createMap('map').delete('key');
      return cluster.waitFor(writer.coherence.confirm());
    };
    const read = ({ db, coherence }) =>
      coherence.refresh().then(
        () => db.createMap('map').get('key'),
        () => undefined,
      );
    return { cluster, writer, reader, remove, read };
  }

  test('a member that has just been cut off', async () => {
    const { cluster, reader, remove, read } = await clusterWithKey();
    expect(await cluster.waitFor(read(reader))).toBe('old');
    cluster.partition(reader.db);
    await remove();
    expect(await cluster.waitFor(read(reader))).toBeUndefined();
  });

  test('a member that is closing, and that its peers no longer wait for', async () => {
    const { cluster, writer, reader, remove, read } = await clusterWithKey();
    const hasLeft = new Promise((resolve) => {
      writer.db.on('member', ({ status }) => status === 'left' && resolve(undefined));
    });
    const closed = reader.db.close();
    await cluster.waitFor(hasLeft);
    // It lingers, since no farewell reaches it.
    cluster.partition(reader.db);
    await remove();
    expect(await cluster.waitFor(read(reader))).toBeUndefined();
    await cluster.waitFor(closed);
  });
});

test('before its first read, a member meets every peer, and once only', async () => {
  const { db, coherence } = memberWith('available');
  await coherence.refresh();
  await coherence.refresh();
  expect(db.sync.mock.calls.map(([{ peers }]) => peers)).toEqual(['all', undefined, undefined]);
});
