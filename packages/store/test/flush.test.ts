import { expect, test } from 'vitest';
import { Disk } from './disk.js';
import { simulateStores } from './stores.js';

test('it resolves with the count of peers that hold the changes', async () => {
  const {
    stores: [a, b, c],
    links: [, toC],
    network,
  } = simulateStores({ size: 3 });
  a.createMap('m').set('k', 1);
  expect(await a.flush()).toBe(0);
  expect(await network.settle(a.flush({ peers: 'all' }))).toBe(2);
  expect([b.createMap('m').get('k'), c.createMap('m').get('k')]).toEqual([1, 1]);

  toC.there.isHeld = true;
  a.createMap('m').set('k', 2);
  expect(await network.settle(a.flush({ peers: 1 }))).toBe(1);
  const start = network.elapsedMs;
  await expect(network.settle(a.flush({ peers: 2 }))).rejects.toMatchObject({
    code: 'TIMEOUT',
    message: expect.stringContaining('1 of 2'),
  });
  expect([network.elapsedMs - start, a.createMap('m').get('k')]).toEqual([2000, 2]);
});

test('a write is confirmed in one round trip, and the calls of a turn share it', async () => {
  const {
    stores: [a],
    links: [{ there }],
    network,
  } = simulateStores();
  await network.run(100);
  const framesBefore = there.sent.length;
  const flushes = Array.from({ length: 50 }, (_, index) => {
    a.createMap('m').set(`k${index}`, index);
    return a.flush({ peers: 1 });
  });
  await network.settle(Promise.all(flushes));
  expect([network.elapsedMs, there.sent.length - framesBefore]).toEqual([102, 2]);
});

test("'all' waits for a live peer that has no channel, until it is linked or goes", async () => {
  const live = new Set();
  const {
    stores: [a, b, c],
    network,
    link,
    hostOf,
  } = simulateStores({ size: 3, linked: false, livePeers: () => live });
  for (const peer of [b, c]) live.add(hostOf(peer).address);
  a.createMap('m').set('k', 1);
  let count;
  void a.flush({ peers: 'all' }).then((it) => {
    count = it;
  });
  link(a, b);
  await network.run(500);
  expect([count, b.createMap('m').get('k')]).toEqual([undefined, 1]);
  live.delete(hostOf(c).address);
  a.livePeersChanged();
  await network.run(1);
  expect(count).toBe(1);
});

test.each([2, 'all'])('with peers: %s, a peer that restarts is counted once', async (peers) => {
  const {
    stores: [a],
    links: [toB, toC],
    network,
    start,
    link,
  } = simulateStores({ size: 3 });
  await network.run(100);
  toC.there.isHeld = true;
  a.createMap('m').set('k', 1);
  let count;
  void a.flush({ peers }).then((it) => {
    count = it;
  });
  await network.run(100);
  toB.cut();
  link(a, start());
  await network.run(100);
  expect(count).toBeUndefined();
  toC.there.release();
  await network.run(100);
  expect(count).toBe(2);
});

test('a question that outlives the pushes before it does not confirm them', async () => {
  const {
    stores: [a, b],
    links: [{ there }],
    network,
  } = simulateStores({ window: 1, limits: { maxQueueBytes: 5000 } });
  await network.run(100);
  there.isHeld = true;
  const map = a.createMap('m');
  map.set('fills the link', 1);
  await network.run(1);
  map.set('dropped', 1);
  const flushed = a.flush({ peers: 1 }).then(() => b.createMap('m').has('dropped'));
  await network.run(1);
  map.set('overflows', 'x'.repeat(6000));
  await network.run(1);
  expect(a.stats().queuesDropped).toBe(1);
  there.release();
  expect(await network.settle(flushed)).toBe(true);
});

test('a peer with a disk confirms only what it has stored', async () => {
  const {
    stores: [a],
    network,
    start,
    link,
  } = simulateStores({ size: 1 });
  const disk = new Disk();
  const b = start({ disk });
  await network.settle(b.loaded);
  link(a, b);
  disk.delayMs = 300;
  a.createMap('m').set('k', 1);
  await network.settle(a.flush({ peers: 1 }));
  expect([...disk.entries.keys()].some((key) => key.startsWith('page/'))).toBe(true);
});

test.each([
  ['overwrote', (map) => map.set('session', 'newer')],
  ['removed', (map) => map.delete('session')],
])(
  'a confirmed removal holds on a peer that never heard that a third member %s the key',
  async (_, change) => {
    const {
      stores: [a, b, c],
      links: [, , bToC],
      network,
      converge,
    } = simulateStores({ size: 3 });
    c.createMap('m').set('session', 'old');
    await converge();
    bToC.cut();
    change(c.createMap('m'));
    await network.run(5);
    a.createMap('m').delete('session');
    await network.settle(a.flush({ peers: 'all' }));
    expect(b.createMap('m').has('session')).toBe(false);
  },
);

test('a removal is confirmed in one round trip, if the states are equal', async () => {
  const {
    stores: [a],
    links: [{ there, back }],
    network,
  } = simulateStores();
  a.createMap('m').set('k', 1);
  await network.run(100);
  back.isHeld = true;
  a.createMap('m').delete('k');
  const flushed = a.flush({ peers: 'all' });
  await network.run(20);
  there.isHeld = true;
  back.release();
  expect(await network.settle(flushed)).toBe(1);
});

test('wrong options are refused, and closing ends the wait for peers', async () => {
  const {
    stores: [a],
    links: [{ there }],
  } = simulateStores();
  for (const options of [{ peers: -1 }, { peers: 'most' }, { timeout: NaN }, 2]) {
    await expect(a.flush(options)).rejects.toMatchObject({ code: 'INVALID_OPTION' });
  }
  there.isHeld = true;
  const flushed = a.flush({ peers: 'all' });
  void a.close();
  await expect(flushed).rejects.toMatchObject({ code: 'CLOSED' });
});

test("'all' waits until it is known who the peers are", async () => {
  let live;
  const {
    stores: [a, b],
    network,
    link,
    hostOf,
  } = simulateStores({ linked: false, livePeers: () => live });
  a.createMap('m').set('k', 1);
  await expect(network.settle(a.flush({ peers: 'all' }))).rejects.toThrow('who its peers are');
  const flushed = a.flush({ peers: 'all' });
  live = [hostOf(b).address];
  a.livePeersChanged();
  await network.run(100);
  link(a, b);
  expect([await network.settle(flushed), b.createMap('m').get('k')]).toEqual([1, 1]);
});
