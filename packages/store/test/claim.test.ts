import { describe, expect, test } from 'vitest';
import { FrameType } from '../src/replication/frames.js';
import { Disk } from './disk.js';
import { simulateStores } from './stores.js';

const codes = (store) => store.createSet('codes');
const unreachable = { code: 'ISSUER_UNREACHABLE' };
const diskFull = Object.assign(new Error('The disk is full.'), { code: 'DISK_FULL' });

/** An issuer whose disk holds two entries. It syncs no more than it must. */
async function withIssuer() {
  const world = simulateStores({ size: 0, onStorageError() {} });
  const { network } = world;
  const newDisk = (identity) => Object.assign(new Disk(), { fsync: false, identity });
  const open = async (disk, options = {}) => {
    const store = world.start({ disk, ...options });
    await network.settle(store.loaded);
    return Object.assign(store, { disk });
  };
  const issuer = await open(newDisk('original'));
  const entries = [codes(issuer).add(1), codes(issuer).add(2)];
  await network.settle(issuer.syncStorage());
  const cutPower = (store) => {
    network.crash(world.hostOf(store));
    store.disk.cutPower();
    return store.disk;
  };
  const take = (store, { id }) => network.settle(codes(store).take(id));
  return { ...world, newDisk, open, issuer, entries, cutPower, take };
}

describe('an issuer with a disk', () => {
  test.each(['itself', 'a peer'])(
    'goes on after a power cut, and does not grant again what it granted %s',
    async (taker) => {
      const { issuer, entries, open, cutPower, take, start, link } = await withIssuer();
      const peer = start();
      const { cut } = link(issuer, peer);
      expect(await take(taker === 'itself' ? issuer : peer, entries[0])).toEqual(entries[0]);
      cut();
      const next = await open(cutPower(issuer));
      expect(await take(next, entries[0])).toBeUndefined();
      expect(await take(next, entries[1])).toEqual(entries[1]);
    },
  );

  test.each(['handOver', 'retire'])('has no claim left once its %s is sent', async (call) => {
    const { issuer, entries, open, newDisk, cutPower, take, link, network } = await withIssuer();
    const successor = await open(newDisk('other'));
    const { there, cut } = link(issuer, successor);
    void issuer[call](1000);
    await network.until(() => there.sent.some(([type]) => type === FrameType.handOver));
    cutPower(issuer);
    await network.until(() => successor.stats().replicasOwned === 2);
    cut();
    await expect(take(await open(issuer.disk), entries[0])).rejects.toMatchObject(unreachable);

    await network.settle(successor.syncStorage());
    expect(await take(await open(cutPower(successor)), entries[0])).toEqual(entries[0]);
  });

  test('has its claim back on the disk once it says that it has kept it', async () => {
    const { issuer, entries, open, cutPower, take, start, link, network } = await withIssuer();
    const leaver = start();
    const { there, cut } = link(issuer, leaver);
    issuer.disk.delayMs = 50;
    const [outcome] = await network.settle(
      Promise.all([issuer.handOver(1000).finally(() => cutPower(issuer)), leaver.handOver(1000)]),
    );
    expect(there.sent.map(([type]) => type)).toContain(FrameType.handOver);
    expect(outcome).toBe('kept');
    cut();
    expect(await take(await open(issuer.disk), entries[0])).toEqual(entries[0]);
  });

  test('says that it has stopped only after its last yes', async () => {
    const { issuer, entries, start, link, converge, network } = await withIssuer();
    const peer = start();
    const { there } = link(issuer, peer);
    await converge(issuer, peer);
    issuer.disk.delayMs = 50;
    const taken = codes(peer).take(entries[0].id);
    await network.until(() => !codes(issuer).has(entries[0].id));
    there.sent.length = 0;
    await network.settle(Promise.all([issuer.handOver(1000), taken]));
    const types = there.sent.map(([type]) => type);
    expect(types.indexOf(FrameType.taken)).toBeLessThan(types.indexOf(FrameType.issuerOf));
    expect(await taken).toEqual(entries[0]);
  });

  test('spends nothing and hands nothing over while that disk fails', async () => {
    const { issuer, entries, take, start, link, network } = await withIssuer();
    issuer.disk.fault = diskFull;
    await expect(take(issuer, entries[0])).rejects.toMatchObject(unreachable);
    await expect(take(issuer, entries[1])).rejects.toMatchObject(unreachable);
    link(issuer, start());
    expect(await network.settle(issuer.handOver(3000))).toBe('kept');
    issuer.disk.fault = undefined;
    await network.until(() => !issuer.isStorageFailing);
    expect(await take(issuer, entries[1])).toEqual(entries[1]);
  });
});

describe('a copy of that disk', () => {
  test('has the entries, and never the right to grant them', async () => {
    const { issuer, entries, open, cutPower, take } = await withIssuer();
    const copy = await open(issuer.disk.copy('copy'));
    expect(codes(copy).size).toBe(2);
    await expect(take(copy, entries[0])).rejects.toMatchObject(unreachable);
    await expect(take(await open(cutPower(copy)), entries[0])).rejects.toMatchObject(unreachable);
  });

  test('that cannot be told from it gives way when the two meet', async () => {
    const { issuer, entries, open, link, take, network } = await withIssuer();
    const met = [];
    const clone = await open(issuer.disk.copy(), { onClone: (id) => met.push(id) });
    const { cut } = link(issuer, clone);
    await network.until(() => met.length > 0);
    cut();
    await expect(take(clone, entries[0])).rejects.toMatchObject(unreachable);
    expect(await take(issuer, entries[0])).toEqual(entries[0]);
  });

  test('of two clones that are both ready, neither grants until one has left', async () => {
    const { issuer, entries, open, cutPower, link, take, network } = await withIssuer();
    const disk = cutPower(issuer);
    const [a, b, third] = [await open(disk), await open(disk.copy()), await open(new Disk())];
    for (const store of [a, b]) store.setReady(true);
    const links = [link(a, third), link(a, b)];
    await network.run(10);
    for (const store of [a, b]) {
      await expect(take(store, entries[0])).rejects.toMatchObject(unreachable);
    }
    await network.settle(a.handOver(1000));
    for (const { cut } of links) cut();
    await expect(take(third, entries[0])).rejects.toMatchObject(unreachable);
    expect(await take(b, entries[0])).toEqual(entries[0]);
  });
});

describe('a disk that is left over', () => {
  test('gives its claim to the store that takes it over, and keeps none', async () => {
    const { issuer, entries, open, newDisk, cutPower, take } = await withIssuer();
    await take(issuer, entries[0]);
    const leftover = cutPower(issuer);
    const heir = await open(Object.assign(newDisk('heir'), { leftovers: [leftover] }));
    const next = await open(Object.assign(cutPower(heir), { leftovers: [] }));
    expect([await take(next, entries[0]), await take(next, entries[1])]).toEqual([
      undefined,
      entries[1],
    ]);
    leftover.cutPower();
    await expect(take(await open(leftover), entries[1])).rejects.toMatchObject(unreachable);
  });

  test.each([1, 2, 3])('is merged as a link to its store would have, seed %i', async (seed) => {
    const { network, start, link, converge, hostOf } = simulateStores({ size: 0, seed });
    const disks = [new Disk(), new Disk()];
    const stores = disks.map((disk) => start({ disk }));
    await network.settle(Promise.all(stores.map(({ loaded }) => loaded)));
    const change = (store) => {
      const below = (limit) => Math.floor(hostOf(store).random.fraction() * limit);
      for (let step = 0; step < 300; step++) {
        if (below(3) === 0) store.createMap('m').delete(`k${below(200)}`);
        else store.createMap('m').set(`k${below(200)}`, 'x'.repeat([5, 5000][below(2)]));
      }
    };
    const { cut } = link(...stores);
    stores.forEach(change);
    await converge(...stores);
    cut();
    stores.forEach(change);
    await network.settle(Promise.all(stores.map((store) => store.flush())));

    const [own, ...leftovers] = disks.map((disk) => disk.copy());
    await network.settle(start({ disk: Object.assign(own, { leftovers }) }).loaded);
    const merged = start({ disk: own.copy() });
    link(...stores);
    await converge(...stores);
    await network.settle(merged.loaded);
    expect(merged.stats().stateHash).toBe(stores[0].stats().stateHash);
  });
});

test.each([
  [undefined, 1],
  [false, 0],
])('with fsync %s, a power cut leaves %i of a confirmed write on each', async (fsync, size) => {
  const { network, start, link } = simulateStores({ size: 0 });
  const disks = [new Disk(), new Disk()].map((disk) => Object.assign(disk, { fsync }));
  const stores = disks.map((disk) => start({ disk }));
  await network.settle(Promise.all(stores.map(({ loaded }) => loaded)));
  link(...stores);
  stores[0].createMap('m').set('k', 1);
  await network.settle(stores[0].flush({ peers: 1 }));
  for (const disk of disks) {
    disk.cutPower();
    const next = start({ disk: disk.copy() });
    await network.settle(next.loaded);
    expect(next.createMap('m').size).toBe(size);
  }
});
