import { expect, test } from 'vitest';
import { simulateStores } from './stores.js';

const HOUR = 3_600_000;

test('a later write beats 100,000 overwrites that were cut off from it', async () => {
  const { stores, network, link, converge } = simulateStores({ linked: false });
  const [a, b] = stores.map((store) => store.createMap('m'));
  for (let count = 0; count < 100_000; count++) a.set('k', count);
  await network.run(1);
  b.set('k', 'later');
  link(...stores);
  await converge();
  expect([a.get('k'), b.get('k')]).toEqual(['later', 'later']);
});

test('a later write beats two members that overwrote each other many times a millisecond', async () => {
  const { stores, network, link, converge } = simulateStores({
    size: 3,
    linked: false,
    delayMs: 0.125,
  });
  const [a, b, c] = stores.map((store) => store.createMap('m'));
  link(stores[0], stores[1]);
  for (let count = 0; count < 2000; count++) {
    (count % 2 ? a : b).set('k', count);
    await network.run(0.25);
  }
  await network.run(20);
  c.set('k', 'later');
  link(stores[0], stores[2]);
  await converge();
  expect([a.get('k'), b.get('k'), c.get('k')]).toEqual(['later', 'later', 'later']);
});

/** Y writes with a clock that is an hour ahead, and P holds that value when Y is cut off from it. */
async function withValueFromTheFuture({ reachesZ = true } = {}) {
  const simulation = simulateStores({ size: 3 });
  const { stores, links, network, hostOf } = simulation;
  const [y, z, p] = stores.map((store) => store.createMap('m'));
  const [yToZ, yToP] = links;
  await network.run(100);
  hostOf(stores[0]).setClockOffset(HOUR);
  yToZ.there.filter = () => reachesZ;
  y.set('k', 'old');
  await network.run(5);
  yToZ.there.filter = () => true;
  yToP.cut();
  expect(p.get('k')).toBe('old');
  return { y, z, p, network, flush: () => network.settle(stores[1].flush({ peers: 'all' })) };
}

test.each([
  ['deleted it', true, (y) => y.delete('k')],
  ['deleted it before the writer ever held it', false, (y) => y.delete('k')],
  ['replaced it with one that has expired', true, (y) => y.set('k', 'brief', { ttl: 10 })],
  ['replaced it', true, (y) => y.set('k', 'newer')],
])(
  'a confirmed write shows on a peer with a value from the future, after a third member %s',
  async (_, reachesZ, change) => {
    const { y, z, p, network, flush } = await withValueFromTheFuture({ reachesZ });
    change(y);
    await network.run(50);
    z.set('k', 'confirmed');
    await flush();
    expect(p.get('k')).toBe('confirmed');
  },
);

test("another member's delete costs a later write no second round trip", async () => {
  const { stores, network } = simulateStores({ size: 3 });
  const [a, b] = stores.map((store) => store.createMap('m'));
  a.set('k', 1);
  await network.run(100);
  a.delete('k');
  await network.run(10);
  b.set('k', 2);
  await network.settle(stores[1].flush({ peers: 'all' }));
  expect(network.elapsedMs).toBe(112);
});

test('members that each write a key before they catch up leave a bounded number of siblings', async () => {
  const { stores, network, start, link, converge } = simulateStores({ size: 1 });
  const [first] = stores;
  for (let count = 0; count < 40; count++) {
    const newcomer = start();
    newcomer.createMap('m').set('k', count);
    const { cut } = link(newcomer, first);
    await network.run(50);
    await converge(newcomer, first);
    cut();
  }
  const values = first.createMap('m').siblings('k');
  expect(values.map(({ value }) => value)).toEqual(Array.from({ length: 16 }, (_, n) => 39 - n));
});

test('a confirmed write shows whichever way the replica ids break ties with a fast clock', async () => {
  const shown = new Set();
  for (let seed = 0; seed < 24; seed++) {
    const { stores, links, network, hostOf } = simulateStores({ size: 4, seed });
    const [y, w, z, p] = stores.map((store) => store.createMap('m'));
    await network.run(100);
    hostOf(stores[0]).setClockOffset(500);
    y.set('k', 'old');
    await network.run(5);
    const [, , yToP, , wToP] = links;
    for (const { cut } of [yToP, wToP]) cut();
    w.set('k', 'middle');
    await network.run(5);
    z.set('k', 'confirmed');
    await network.settle(stores[2].flush({ peers: 'all' }));
    shown.add(p.get('k'));
  }
  expect([...shown]).toEqual(['confirmed']);
});
