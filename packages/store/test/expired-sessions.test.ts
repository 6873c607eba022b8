import { expect, test } from 'vitest';
import { Disk } from './disk.js';
import { simulateStores, thrownBy } from './stores.js';

const DAY = 86_400_000;
const VALUE = { user: 7, cart: 'x'.repeat(5000) };
const open = (store) =>
  store.createSessionMap('s', { ttl: 1000, indexes: { user: (value) => value.user } });

test('an expired session keeps only its version, on peers and on the disk too', async () => {
  const { network, start, link, converge } = simulateStores({ size: 0 });
  const disk = new Disk();
  const [a, b] = [start({ disk }), start()];
  await network.settle(a.loaded);
  link(a, b);
  for (let key = 0; key < 100; key++) open(a).set(`${key}`, VALUE);
  await network.run(1200);
  const newcomer = start();
  link(b, newcomer);
  await converge(a, b, newcomer);
  await network.settle(a.close());
  const again = start({ disk });
  await network.settle(again.loaded);
  for (const store of [b, newcomer, again]) {
    expect([store.stats().records, open(store).size]).toEqual([100, 0]);
    expect(store.stats().bytes).toBeLessThan(16_000);
    expect([open(store).wasStored('0'), open(store).wasStored('other')]).toEqual([true, false]);
  }
  expect(disk.bytes).toBeLessThan(7000);
});

test('a clock that jumps ahead drops no value', async () => {
  const { stores, network, hostOf } = simulateStores({ size: 1 });
  const sessions = open(stores[0]);
  sessions.set('k', VALUE, { ttl: 60_000 });
  hostOf(stores[0]).setClockOffset(DAY);
  await network.run(30_000);
  expect(sessions.has('k')).toBe(false);
  hostOf(stores[0]).setClockOffset(0);
  expect(sessions.get('k')).toEqual(VALUE);
});

test.each(['maxBytes', 'maxHeapBytes'])(
  'guests never fill %s, and no logout gives way to them',
  async (limit) => {
    const { stores, network, converge } = simulateStores({ limits: { [limit]: 100_000 } });
    const [a, b] = stores.map(open);
    a.set('logged out', VALUE);
    a.delete('logged out');
    for (let round = 0; round < 60; round++) {
      for (let guest = 0; guest < 100; guest++) a.set(`${round}/${guest}`, { user: guest });
      await network.run(1100);
    }
    await converge();
    expect(stores.map(({ isFull, fullness }) => [isFull, fullness < 0.8])).toEqual([
      [false, true],
      [false, true],
    ]);
    expect([b.wasStored('0/0'), b.wasStored('59/99')]).toEqual([false, true]);
    expect([a.set('logged out', 1), b.set('logged out', 1)]).toEqual([false, false]);
  },
);

test('values that are kept for a missing peer give way too', async () => {
  const options = { size: 1, limits: { maxBytes: 100_000 }, isMissingPeers: () => true };
  const { stores, network } = simulateStores(options);
  for (let round = 0; round < 5; round++) {
    for (let guest = 0; guest < 15; guest++) open(stores[0]).set(`${round}/${guest}`, VALUE);
    await network.run(1100);
  }
  expect(stores[0].stats().bytes).toBeGreaterThan(50_000);
  expect([stores[0].isFull, open(stores[0]).wasStored('0/0')]).toEqual([false, false]);
});

test('deleteBy bars a session of which only the version is left', async () => {
  const { stores, network } = simulateStores({ size: 1 });
  const sessions = open(stores[0]);
  sessions.set('k', VALUE);
  await network.run(5000);
  expect([sessions.deleteBy('user', 7), sessions.isDeleted('k')]).toEqual([0, true]);
});

test('a full store still logs out, and takes a bounded number of deletes of unknown keys', () => {
  const { stores } = simulateStores({ size: 1, limits: { maxBytes: 100_000 } });
  const sessions = open(stores[0]);
  const untilRefused = (call) =>
    thrownBy(() => {
      for (let key = 0; key < 10_000; key++) call(key);
    }).code;
  expect(untilRefused((key) => sessions.set(`${key}`, 1))).toBe('STORE_FULL');
  expect(untilRefused((key) => sessions.delete(`unknown ${key}`))).toBe('STORE_FULL');
  expect([sessions.isDeleted('unknown 50'), sessions.delete('0')]).toEqual([true, true]);
  expect(stores[0].stats().bytes).toBeLessThan(111_000);
});
