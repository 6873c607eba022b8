import { expect, test } from 'vitest';
import { reachableBytes } from '../../../test/support/memory.js';
import { agree, contents, simulate } from './cluster.js';

/** Values that do not compress, so that a catch-up takes many frames. */
function fill({ map, host }, count) {
  for (let at = 0; at < count; at++) map.set(`key ${at}`, host.random.bytes(1_000));
}

test('a long catch-up ends, and the states are equal, while writes and removals go on', async () => {
  const { network, members, start } = await simulate({ size: 2, delayMs: [10, 30] });
  const [a, b] = members;
  fill(a, 4_000);
  await network.until(() => b.map.size === 4_000);
  const late = start({ seeds: [a.address] });
  let steps = 0;
  for (; !late.isReady && steps < 1_000; steps++) {
    a.map.set(`key ${steps * 3}`, 'overwritten');
    b.map.delete(`key ${steps * 3 + 1}`);
    late.map.set(`new ${steps}`, steps);
    await network.run(10);
  }
  expect(steps).toBeGreaterThan(20);
  expect(late.isReady).toBe(true);
  await network.until(agree([a, b, late]), 5_000);
  expect([a, b, late].map(({ map }) => map.size)).toEqual([4_000, 4_000, 4_000]);
});

test.each([1, 2, 3, 4, 5, 6])(
  "B's put outlives A's two puts and delete (seed %i)",
  async (seed) => {
    const { network, members } = await simulate({ size: 4, seed, delayMs: [1, 200] });
    const [a, b] = members;
    network.partition([a], [b]);
    b.map.set('key', 'b');
    for (const value of ['a1', 'a2']) {
      a.map.set('key', value);
      await network.run(0);
    }
    a.map.delete('key');
    await network.run(seed * 100);
    network.heal();
    await network.run(10_000);
    expect(members.map(contents)).toEqual(Array(4).fill({ key: 'b' }));
  },
);

test('a member that returns brings nothing back, even through a fresh one', async () => {
  const { network, members, start, restart, formed } = await simulate({ size: 2, disks: true });
  const [a, b] = members;
  a.map.set('removed', 1);
  const { id } = a.tokens.add({});
  await network.settle(a.flush({ peers: 'all' }));
  network.crash(b);
  a.map.delete('removed');
  a.tokens.remove(id);
  await network.run(2 * 3_600_000);
  const [back, fresh] = [restart(b), start({ seeds: [b.address] })];
  network.partition([a], [back.host, fresh.host]);
  await formed([back, fresh]);
  expect(contents(fresh)).toEqual({ removed: 1 });
  network.heal();
  await formed([a, back, fresh]);
  await network.until(agree([a, back, fresh]), 5_000);
  for (const member of [a, back, fresh]) expect(member.map.size + member.tokens.size).toBe(0);
});

test('a catch-up that is cut again and again keeps its progress, and hides no key', async () => {
  const { network, members, restart } = await simulate({ size: 2, disks: true, delayMs: 10 });
  const [a, b] = members;
  fill(a, 4_000);
  await network.settle(a.flush({ peers: 'all' }));
  network.crash(b);
  fill(a, 4_000);
  const back = restart(b);
  await network.settle(back.store.loaded);
  const changes = [];
  back.map.watch(({ type }) => changes.push(type));
  let cuts = 0;
  for (; !back.isReady; cuts++) {
    const before = changes.length;
    await network.until(() => changes.length > before + 300 || back.isReady, 30_000);
    network.resetLinks(a, back);
    expect(back.map.size).toBe(4_000);
  }
  expect(cuts).toBeGreaterThan(4);
  expect(changes).toEqual(Array(4_000).fill('set'));
  expect(back.stats().store.bytesReceived).toBeLessThan(1.2 * 4_000 * 1_000);
  expect(agree([a, back])()).toBe(true);
});

test('repair fills the gap of one lost delta, with no write after it', async () => {
  const { network, members, start, formed } = await simulate({ size: 1 });
  const writer = start({ seeds: [members[0].address] });
  const connect = writer.store.connect.bind(writer.store);
  let isLosing = false;
  writer.store.connect = (channel) =>
    connect({ ...channel, send: (frame) => isLosing || channel.send(frame) });
  await formed([members[0], writer]);
  await network.run(100);
  for (const key of ['first', 'lost', 'last']) {
    isLosing = key === 'lost';
    writer.map.set(key, 1);
    await network.run(10);
  }
  expect(contents(members[0])).toEqual({ first: 1, last: 1 });
  await network.run(2_000);
  expect(contents(members[0])).toEqual({ first: 1, lost: 1, last: 1 });
  expect(writer.stats().links.opened).toBe(1);
});

test('a clock that is an hour ahead erases nothing, loses to a later write, and is reported', async () => {
  const { network, members } = await simulate({ size: 3 });
  const [a, b, ahead] = members;
  ahead.host.setClockOffset(3_600_000);
  a.map.set('expiring', 1, { ttl: 60_000 });
  ahead.map.set('key', 'ahead');
  await network.run(10_000);
  expect([ahead.map.has('expiring'), b.map.has('expiring')]).toEqual([false, true]);
  const [report] = a.log.said("a peer's clock differs from this member's");
  expect(report.skewMs).toBeCloseTo(3_600_000, -2);
  ahead.host.setClockOffset(0);
  b.map.set('key', 'later');
  await network.run(5_000);
  expect(members.map(contents)).toEqual(Array(3).fill({ expiring: 1, key: 'later' }));
  expect(a.stats().store.clockSkewMs).toBe(0);
});

test.each(['deleted', 'expired'])('%s keys leave next to nothing behind', async (end) => {
  const { network, members, start } = await simulate({ size: 2, disks: true });
  const [a, b] = members;
  const count = 30_000;
  const ttl = end === 'expired' ? 60_000 : Infinity;
  const emptyBytes = reachableBytes();
  for (let at = 0; at < count; at++) a.map.set(`key ${at}`, `${at}`.repeat(40), { ttl });
  await network.settle(a.flush({ peers: 'all' }));
  expect(b.map.size).toBe(count);
  const fullBytes = reachableBytes();
  if (end === 'deleted') b.map.clear();
  await network.run(70_000);
  expect(members.map((it) => it.stats().store.records)).toEqual([0, 0]);
  expect(reachableBytes() - emptyBytes).toBeLessThan((fullBytes - emptyBytes) / 5);
  expect(a.disk.bytes).toBeLessThan(1_000);
  const fresh = start({ seeds: [a.address] });
  await network.settle(fresh.ready);
  expect(fresh.stats().store.bytesReceived).toBeLessThan(1_000);
});

test('it is not ready at any moment of a catch-up, until all the data is there', async () => {
  const { network, members, start } = await simulate({ size: 1 });
  fill(members[0], 2_000);
  const late = start({ seeds: [members[0].address] });
  const sizesWhileNotReady = new Set();
  await network.until(() => late.isReady || !sizesWhileNotReady.add(late.map.size));
  expect(late.map.size).toBe(2_000);
  expect(sizesWhileNotReady.size).toBeGreaterThan(3);
});

test('a peer that stops reading slows nobody, costs bounded memory, and catches up', async () => {
  const { network, start, formed } = await simulate();
  const maxQueueBytes = 256 * 1024;
  const a = start({ limits: { maxQueueBytes } });
  const [b, stuck] = [0, 1].map(() => start({ seeds: [a.host.address] }));
  await formed([a, b, stuck]);
  network.pause(stuck, 2_000);
  const sentBefore = a.stats().links.bytesSent;
  for (let round = 0; round < 100; round++) {
    fill(a, 50);
    await network.settle(a.flush({ peers: 1 }), 15);
    expect(a.stats().store.queuedBytes).toBeLessThanOrEqual(maxQueueBytes);
  }
  // The one that reads got 5 MB. The other's link was handed no more than it holds.
  expect(a.stats().links.bytesSent - sentBefore).toBeLessThan(6_000_000);
  expect(a.stats().store.queuesDropped).toBeGreaterThan(0);
  await network.until(agree([a, b, stuck]), 10_000);
});

test.each([
  ['all', [true, true, true]],
  ['some', [false, true, false]],
  ['no', [false, false, false]],
])('all restart, %s with disks, become ready, and fall idle', async (_, keepsDisk) => {
  const { network, members, restart, formed } = await simulate({ size: 3, disks: true });
  const bytesInAMinute = async (group) => {
    const sent = () => group.reduce((sum, it) => sum + it.stats().links.bytesSent, 0);
    await network.run(30_000);
    const before = sent();
    await network.run(60_000);
    return sent() - before;
  };
  fill(members[0], 500);
  const idleBytes = await bytesInAMinute(members);
  for (const member of members) network.crash(member);
  const seeds = members.map(({ address }) => address);
  const again = members.map((it, at) =>
    restart(it, keepsDisk[at] ? {} : { disk: undefined, seeds }),
  );
  const sizes = Promise.all(again.map(({ ready, map }) => ready.then(() => map.size)));
  expect(await network.settle(sizes, 5_000)).toEqual(Array(3).fill(keepsDisk[1] ? 500 : 0));
  await formed(again);
  expect(await bytesInAMinute(again)).toBeLessThan(idleBytes * 1.2);
});
