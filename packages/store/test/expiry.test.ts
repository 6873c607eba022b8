import { expect, test } from 'vitest';
import { simulateStores, thrownBy } from './stores.js';

const HOUR = 3_600_000;

test('an entry is gone from every member at its ttl, and is then erased', async () => {
  const { stores, network, hostOf } = simulateStores({ size: 3 });
  const sets = stores.map((store) => store.createExpiringSet('s', { ttl: 1000 }));
  const entry = sets[0].add('code');
  expect(entry.ts).toBe(hostOf(stores[0]).clock.now());
  await network.run(999);
  expect(sets.map((set) => [set.get(entry.id), set.expiresAt(entry.id)])).toEqual(
    Array(3).fill([entry, entry.ts + 1000]),
  );
  await network.run(1);
  expect(sets.map((set) => [set.has(entry.id), set.size, [...set]])).toEqual(
    Array(3).fill([false, 0, []]),
  );
  await network.run(20);
  expect(stores.map((store) => store.stats().records)).toEqual([0, 0, 0]);
});

test('each write may choose its own expiry', async () => {
  const {
    stores: [store],
    network,
    hostOf,
  } = simulateStores({ size: 1 });
  const map = store.createMap('m', { ttl: 500 });
  const now = hostOf(store).clock.now();
  const expiryAfter = (options) => {
    map.set('k', 1, options);
    return map.expiresAt('k') - now;
  };
  expect(expiryAfter({ ttl: null, expiresAt: undefined })).toBe(500);
  expect(expiryAfter({ ttl: Infinity })).toBe(Infinity);
  expect(expiryAfter({ ttl: 1e300 })).toBe(Infinity);
  expect(expiryAfter({ expiresAt: new Date(now + 70) })).toBe(70);
  expect(expiryAfter({ expiresAt: now + 80 })).toBe(80);
  await network.run(10);
  expect(expiryAfter({ keepTtl: true })).toBe(80);

  for (const wrong of [
    { ttl: NaN },
    { ttl: '5' },
    { expiresAt: new Date(NaN) },
    { ttl: 1, expiresAt: now },
  ]) {
    expect(thrownBy(() => map.set('k', 2, wrong)).code).toBe('INVALID_OPTION');
  }
  expect(map.get('k')).toBe(1);
  map.set('k', 3, { expiresAt: now });
  expect([map.has('k'), map.expiresAt('k')]).toEqual([false, undefined]);
  expect(expiryAfter({ keepTtl: true })).toBe(510);
});

test('a marker lives one ttl, or as long as its document would have', async () => {
  const {
    stores: [store],
    network,
    hostOf,
  } = simulateStores({ size: 1 });
  const set = store.createExpiringSet('s', { ttl: 1000 });
  set.add(1, { id: 'short' });
  set.add(1, { id: 'long', ttl: 5000 });
  await network.run(900);
  set.clear();
  hostOf(store).setClockOffset(HOUR);
  const removedAfter = async (ms) => {
    await network.run(ms);
    return Object.keys(set.state().removals).sort();
  };
  expect(await removedAfter(990)).toEqual(['long', 'short']);
  expect(await removedAfter(20)).toEqual(['long']);
  expect(await removedAfter(3100)).toEqual([]);
});

test('a clock that is ahead hides, but erases nothing, here or anywhere', async () => {
  const skews = [];
  const {
    stores: [a, b],
    network,
    hostOf,
    converge,
  } = simulateStores({ onClockSkew: (_, ms) => skews.push(ms) });
  const [mapA, mapB] = [a.createMap('m'), b.createMap('m')];
  mapA.set('session', 1, { ttl: 60_000 });
  await converge();
  const changes = [];
  mapB.watch(({ type, key }) => key === 'session' && changes.push(type));

  hostOf(b).setClockOffset(HOUR);
  mapB.set('flag', 'from the future');
  await network.run(10_000);
  expect([mapA.has('session'), mapB.has('session'), mapB.size]).toEqual([true, false, 1]);
  expect(skews.map((ms) => Math.round(ms / HOUR)).sort()).toEqual([-1, 1]);

  hostOf(b).setClockOffset(0);
  mapA.set('flag', 'later');
  await network.run(2000);
  expect([mapB.get('session'), mapB.get('flag'), changes]).toEqual([1, 'later', ['expire', 'set']]);
  expect(a.stats().clockSkewMs).toBe(0);
});

test('a clock that is behind does not lengthen a life', async () => {
  const {
    stores: [a, b],
    network,
    hostOf,
  } = simulateStores();
  hostOf(b).setClockOffset(-HOUR);
  a.createMap('m').set('k', 1, { ttl: 100 });
  await network.run(50);
  expect(b.createMap('m').has('k')).toBe(true);
  await network.run(55);
  expect(b.createMap('m').has('k')).toBe(false);
});

test('a repair carries the lifetime that remains', async () => {
  const {
    stores: [a, b],
    network,
    link,
    converge,
    hostOf,
  } = simulateStores({ linked: false });
  hostOf(b).setClockOffset(-HOUR);
  a.createMap('m').set('k', 1, { ttl: 1000 });
  await network.run(800);
  const { cut } = link(a, b);
  await converge();
  cut();
  expect(b.createMap('m').has('k')).toBe(true);
  await network.run(210);
  expect(b.stats().records).toBe(0);
});

test('expiry is not pushed', async () => {
  const {
    stores: [a, b],
    network,
    links: [{ there }],
  } = simulateStores();
  for (let index = 0; index < 20_000; index++) a.createMap('m').set(`k${index}`, 1, { ttl: 300 });
  await network.run(200);
  const before = there.bytes;
  await network.run(5000);
  expect([a.stats().records, b.stats().records]).toEqual([0, 0]);
  expect(there.bytes - before).toBeLessThan(200);
});

test.each([0.1, 1, 2 ** 31, 2 ** 50, 2 ** 52, Number.MAX_SAFE_INTEGER, 1e300, Infinity])(
  'peers take every record and marker that a ttl of %d makes',
  async (ttl) => {
    const {
      stores: [a, b],
      converge,
    } = simulateStores();
    for (const [setTtl, ownTtl] of [
      [ttl, 60_000],
      [60_000, ttl],
    ]) {
      const set = a.createExpiringSet(`${setTtl}`, { ttl: setTtl });
      set.remove(set.add(1, { ttl: ownTtl }).id);
      set.add(2, { expiresAt: Date.UTC(2100) + ownTtl });
    }
    await converge();
    expect(b.stats().records).toBe(4);
  },
);

test('a plain set bars a removed id for ever, and a view for the ttl of its document', async () => {
  const {
    stores: [store],
    network,
  } = simulateStores({ size: 1 });
  const sets = [store.createSet('opened'), store.set('viewed')];
  for (const set of sets) set.remove(set.add(1, { id: 'x', ttl: 50 }).id);
  await network.run(45);
  expect(sets.map((set) => set.isRemoved('x'))).toEqual([true, true]);
  await network.run(HOUR);
  expect(sets.map((set) => set.isRemoved('x'))).toEqual([true, false]);
});

/** Two stores with slow turns of the event loop, and 20,000 records that have just expired. */
async function amidMassExpiry({ turnMs = 100 } = {}) {
  const { network, start, link } = simulateStores({ size: 0 });
  const stores = [0, 1].map(() => {
    const { clock } = network.host();
    const soon = (action) => void clock.after(turnMs, action);
    return start({
      clock: {
        now: () => clock.now(),
        monotonic: () => clock.monotonic(),
        after: (...args) => clock.after(...args),
        soon,
      },
    });
  });
  const { there } = link(...stores);
  const map = stores[0].createMap('m', { ttl: 5000 });
  for (let index = 0; index < 20_000; index++) map.set(`old${index}`, index);
  await network.run(5500);
  return { network, stores, map, there };
}

test('a mass expiry is erased in slices, and causes no repair', async () => {
  const { network, stores } = await amidMassExpiry();
  const stat = (name) => stores.map((store) => store.stats()[name]);
  const repairs = stat('repairsSent');
  expect(Math.min(...stat('records'))).toBeGreaterThan(10_000);
  await network.until(() => Math.min(...stat('records')) === 0, 10_000);
  expect(stat('repairsSent')).toEqual(repairs);
});

test.each([
  ['one ttl', () => 100],
  ['mixed ttls', (index) => 100 + (index % 8) * 100],
])('erasing keeps pace with many writes in a turn, with %s', async (_, ttlOf) => {
  const { network, stores, map } = await amidMassExpiry();
  for (let turn = 0; turn < 30; turn++) {
    for (let index = 0; index < 2000; index++)
      map.set(`${turn}:${index}`, index, { ttl: ttlOf(index) });
    await network.run(100);
  }
  expect(stores[0].stats().records).toBeLessThan(20_000);
});

test('once an expiry has gone on for long, a lost write is repaired as soon as ever', async () => {
  const { network, stores, there } = await amidMassExpiry({ turnMs: 700 });
  await network.run(15_000);
  const flags = stores.map((store) => store.createMap('flags'));
  there.filter = (frame) => !Buffer.from(frame).includes('beta');
  flags[0].set('beta', true);
  await network.run(1000);
  there.filter = () => true;
  expect(flags[1].has('beta')).toBe(false);
  await network.run(2000);
  expect(flags[1].get('beta')).toBe(true);
  expect(stores[0].stats().records).toBeGreaterThan(1000);
});

test.each([
  ['size', (map) => map.size],
  ['an initial watch', (map) => map.watch(() => {}, { initial: true })],
])('%s erases a bounded share of a mass expiry', async (_, read) => {
  const { stores, network, hostOf } = simulateStores({ size: 1 });
  const [store] = stores;
  const map = store.createMap('m', { ttl: 100 });
  for (let count = 0; count < 20_000; count++) map.set(`k${count}`, count);
  network.pause(hostOf(store), 1000);
  await network.run(500);
  read(map);
  expect(store.stats().records).toBeGreaterThan(15_000);
  await network.run(1000);
  expect([map.size, store.stats().records]).toEqual([0, 0]);
});

test('a watch that begins during a mass expiry hears nothing of what had expired', async () => {
  const { stores, network, hostOf } = simulateStores({ size: 1 });
  const map = stores[0].createMap('m', { ttl: 100 });
  for (let count = 0; count < 5000; count++) map.set(`k${count}`, count);
  map.set('later', 1, { ttl: 2000 });
  network.pause(hostOf(stores[0]), 1000);
  await network.run(500);
  const changes = [];
  map.watch(({ type, key }) => changes.push(`${type} ${key}`), { initial: true });
  await network.run(2000);
  expect(changes).toEqual(['set later', 'expire later']);
});
