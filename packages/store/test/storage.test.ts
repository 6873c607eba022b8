import { seededRandom } from '@uncorded/transport';
import { expect, test } from 'vitest';
import { Disk } from './disk.js';
import { simulateStores, thrownBy } from './stores.js';

const HOUR = 3_600_000;
const diskFull = Object.assign(new Error('The disk is full.'), { code: 'DISK_FULL' });

async function onDisk(options = {}) {
  const world = simulateStores({ size: 0, ...options });
  const disk = new Disk();
  const open = async () => {
    const store = world.start({ disk });
    await world.network.settle(store.loaded);
    return store;
  };
  const crashAndOpen = (store) => {
    world.network.crash(world.hostOf(store));
    return open();
  };
  return { ...world, disk, open, crashAndOpen, store: await open() };
}

test.each([1, 2, 3, 4, 5])(
  'what was flushed is there after a crash, and nothing else, seed %i',
  async (seed) => {
    const { network, crashAndOpen, store: first } = await onDisk({ seed });
    const random = seededRandom(seed);
    const below = (limit) => Math.floor(random.fraction() * limit);
    let store = first;
    for (let run = 0; run < 8; run++) {
      for (let step = 0; step < 300; step++) {
        const value = 'x'.repeat([5, 500, 5000][below(3)]) + step;
        if (below(3) === 0) store.createMap('m').delete(`k${below(100)}`);
        else store.createMap('m').set(`k${below(100)}`, value);
        store
          .createSet('s', { createId: () => below(500) })
          [below(2) ? 'add' : 'remove'](below(500));
        if (below(20) === 0) await network.run(below(15));
      }
      await network.settle(store.flush());
      const contents = (it) => [
        it.stats().stateHash,
        new Map(it.createMap('m')),
        it.set('s').state(),
      ];
      const before = contents(store);
      store = await crashAndOpen(store);
      expect(contents(store)).toEqual(before);
    }
  },
);

test('changes are stored unasked, and share a batch', async () => {
  const { network, disk, store, crashAndOpen } = await onDisk();
  for (let index = 0; index < 1000; index++) store.createMap('m').set(`k${index}`, index);
  await network.run(50);
  expect(disk.batches).toHaveLength(1);
  expect((await crashAndOpen(store)).createMap('m').size).toBe(1000);
});

test('a large value is not written again with its neighbours', async () => {
  const { network, store } = await onDisk();
  store.createMap('m').set('large', new Uint8Array(100_000));
  for (const key of 'abc') {
    store.createMap('m').set(key, 1);
    await network.settle(store.flush());
  }
  expect(store.stats().storage.bytesWritten).toBeLessThan(101_000);
});

test('writes made while it loads are kept beside what was stored, and peers must wait', async () => {
  const { network, disk, store, start, crashAndOpen } = await onDisk();
  store.createMap('m').set('old', 1);
  store.setNote('peers', ['127.0.0.1:1']);
  await network.settle(store.close());
  const next = start({ disk });
  next.createMap('m').set('new', 2);
  expect(thrownBy(() => next.connect({})).code).toBe('NOT_LOADED');
  await network.settle(next.flush());
  const last = await crashAndOpen(next);
  expect([Object.fromEntries(last.createMap('m')), last.getNote('peers')]).toEqual([
    { old: 1, new: 2 },
    ['127.0.0.1:1'],
  ]);
});

test('a restarted store fetches only what it missed, and remembers removals of what it never held', async () => {
  const { network, store, start, link, converge, crashAndOpen } = await onDisk();
  const peer = start();
  const map = peer.createMap('m');
  for (let index = 0; index < 5000; index++) map.set(`k${index}`, `value ${index}`);
  const first = link(peer, store);
  await converge(peer, store);
  first.cut();
  await network.settle(store.flush());
  map.set('brief', 1);
  map.delete('brief');
  const second = link(peer, store);
  await converge(peer, store);
  await network.settle(store.flush());
  second.cut();

  const restarted = await crashAndOpen(store);
  expect(restarted.stats().stateHash).toBe(peer.stats().stateHash);
  map.set('k7', 'missed');
  const { there, back } = link(peer, restarted);
  await converge(peer, restarted);
  expect(there.bytes + back.bytes).toBeLessThan(500);
});

test('a lifetime counts running time only, so a wrong clock at the start erases nothing', async () => {
  const { network, store, open, hostOf } = await onDisk();
  store.createMap('m').set('k', 1, { ttl: 60_000 });
  await network.run(40_000);
  await network.settle(store.close());
  await network.run(HOUR);
  const next = await open();
  expect([next.createMap('m').has('k'), next.stats().records]).toEqual([false, 1]);
  hostOf(next).setClockOffset(-HOUR);
  await network.run(19_000);
  expect(next.createMap('m').has('k')).toBe(true);
  await network.run(1100);
  expect(next.stats().records).toBe(0);
});

test('deleted and expired data leaves next to nothing behind', async () => {
  const { network, disk, store } = await onDisk();
  for (let index = 0; index < 20_000; index++) {
    store.createMap('m').set(`k${index}`, index);
    store.createExpiringSet('s', { ttl: 1000 }).add(index);
  }
  await network.settle(store.flush());
  expect(disk.bytes).toBeGreaterThan(1_000_000);
  store.createMap('m').clear();
  await network.run(1100);
  expect(disk.bytes).toBeLessThan(100);
});

test('with a full disk nothing is acknowledged, to a caller or a peer, and nothing is lost', async () => {
  const errors = [];
  const { network, disk, store, start, link, crashAndOpen } = await onDisk({
    onStorageError: (error) => errors.push(error),
  });
  const peer = start();
  const { cut } = link(peer, store);
  disk.fault = diskFull;
  store.createMap('m').set('local', 1);
  peer.createMap('m').set('remote', 2);
  await expect(network.settle(store.flush())).rejects.toBe(diskFull);
  await expect(network.settle(peer.flush({ peers: 1 }))).rejects.toMatchObject({ code: 'TIMEOUT' });
  expect([errors[0], store.stats().storage.isFailing]).toEqual([diskFull, true]);

  disk.fault = undefined;
  expect(await network.settle(peer.flush({ peers: 1 }))).toBe(1);
  cut();
  expect((await crashAndOpen(store)).createMap('m').size).toBe(2);
});

test('damaged entries are refused whole, and nothing is written over them', async () => {
  const { network, disk, store, start } = await onDisk();
  for (let index = 0; index < 100; index++) store.createMap('m').set(`k${index}`, index);
  await network.settle(store.close());
  const sound = new Map(disk.entries);
  for (const [key, bytes] of sound) {
    disk.entries = new Map(sound).set(key, bytes.subarray(0, -1));
    disk.batches = [];
    const next = start({ disk });
    await expect(network.settle(next.loaded)).rejects.toMatchObject({ code: 'STORAGE_DAMAGED' });
    next.createMap('n').set('k', 1);
    await expect(network.settle(next.flush())).rejects.toMatchObject({ code: 'STORAGE_DAMAGED' });
    await network.settle(next.close());
    expect([next.createMap('m').size, disk.batches]).toEqual([0, []]);
  }
});

test('a newer format is named', async () => {
  const { network, disk, store, start } = await onDisk();
  await network.settle(store.close());
  disk.entries.get('header')[1]++;
  await expect(network.settle(start({ disk }).loaded)).rejects.toMatchObject({
    code: 'STORAGE_TOO_NEW',
  });
});

test.each(['flush', 'close'])(
  'what is removed or replaced while it loads stays so, after a %s',
  async (end) => {
    const { network, disk, store, start, crashAndOpen } = await onDisk();
    const open = (it) => [it.createMap('m'), it.createSet('s')];
    const [map, set] = open(store);
    for (const key of ['removed', 'replaced', 'cleared:1', 'cleared:2', 'kept']) {
      map.set(key, 'old');
      set.add('old', { id: key });
    }
    await network.settle(store.close());

    const loading = start({ disk });
    const [nextMap, nextSet] = open(loading);
    nextMap.delete('removed');
    nextSet.remove('removed');
    for (const collection of [nextMap, nextSet]) collection.clear({ prefix: 'cleared:' });
    nextMap.set('replaced', 'new');
    nextMap.set('cleared:2', 'new');
    nextSet.add('new', { id: 'cleared:3' });
    await network.settle(loading[end]());

    const [lastMap, lastSet] = open(await crashAndOpen(loading));
    expect(Object.fromEntries(lastMap)).toEqual({
      replaced: 'new',
      'cleared:2': 'new',
      kept: 'old',
    });
    expect(lastMap.siblings('replaced')).toHaveLength(1);
    expect([...lastSet.keys()].sort()).toEqual(['cleared:3', 'kept', 'replaced']);
    expect(lastSet.isRemoved('removed')).toBe(true);
  },
);

test('a flush of nothing but a removal waits for the load too', async () => {
  const { network, disk, store, start, crashAndOpen } = await onDisk();
  store.createMap('m').set('k', 1);
  await network.settle(store.close());
  const loading = start({ disk });
  loading.createMap('m').delete('k');
  await network.settle(loading.flush());
  expect((await crashAndOpen(loading)).createMap('m').has('k')).toBe(false);
});

/** Work takes no simulated time. This makes each look at the clock cost some. */
function makeWorkTakeTime(clock, costMs) {
  const monotonic = clock.monotonic.bind(clock);
  let spentMs = 0;
  clock.monotonic = () => {
    spentMs += costMs;
    return monotonic() + spentMs;
  };
}

test('a batch that is made over several turns holds the state of its first', async () => {
  const { network, disk, store, crashAndOpen, hostOf } = await onDisk();
  const map = store.createMap('m');
  const keys = Array.from({ length: 30_000 }, (_, index) => `k${index}`);
  const large = 'x'.repeat(5000);
  for (const key of keys) map.set(key, 'old');
  map.set('large', large);
  const { stateHash } = store.stats();
  makeWorkTakeTime(hostOf(store).clock, 0.1);
  void store.flush();
  // The flush has asked for a turn before this one, and begins the batch in it.
  const changed = new Promise((resolve) =>
    hostOf(store).clock.soon(() => {
      for (const key of [...keys, 'large']) map.set(key, 'new');
      resolve(undefined);
    }),
  );
  await network.settle(changed);
  await network.until(() => disk.batches.length === 1);

  const reopened = await crashAndOpen(store);
  expect(reopened.stats().stateHash).toBe(stateHash);
  expect(new Set(reopened.createMap('m').values())).toEqual(new Set(['old', large]));
});

test('batches stop growing under a writer who dirties more in each turn than a first slice takes', async () => {
  const { network, disk, store, hostOf } = await onDisk();
  const { clock } = hostOf(store);
  const map = store.createMap('m');
  const large = 'x'.repeat(1100);
  disk.delayMs = 1;
  // Each turn of the event loop takes a millisecond, and brings ten slices' worth of work.
  clock.soon = (callback) => clock.after(1, callback);
  makeWorkTakeTime(clock, 5);
  for (let turn = 0; turn < 1000; turn++) {
    for (let index = 0; index < 10; index++) map.set(`${turn} ${index}`, large);
    await network.run(1);
  }
  const sizes = disk.batches.map(({ keys }) => keys.length);
  expect(sizes.length).toBeGreaterThan(5);
  expect(sizes.at(-1)).toBeLessThan(1.1 * sizes.at(-3));
});
