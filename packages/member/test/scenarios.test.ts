import { expect, test } from 'vitest';
import { contents, simulate } from './cluster.js';

test('with no seeds, sides that have forgotten each other join again and agree', async () => {
  const { network, start, formed } = await simulate();
  const members = [start(), start(), start(), start()];
  const [a, b, c, d] = members;
  await network.settle(Promise.all([b, c, d].map((it) => it.join(a.host.address))));
  await formed(members);
  network.partition([a, b], [c, d]);
  await network.until(() => members.every((it) => it.members().length === 2));
  a.map.set('left', 1);
  d.map.set('right', 2);
  await network.run(10 * 60_000);
  network.heal();
  await formed(members, 30_000);
  await network.run(2_000);
  expect(members.map(contents)).toEqual(Array(4).fill({ left: 1, right: 2 }));
});

test('a member that stalls 2 s in every 5 accuses nobody, and is never dead', async () => {
  const { network, members } = await simulate({ size: 5 });
  const [slow, ...others] = members;
  for (let stall = 0; stall < 60; stall++) {
    slow.map.set(`key ${stall}`, stall);
    network.pause(slow, 2_000);
    await network.run(5_000);
  }
  for (const member of members) {
    const accused = member.log.said('member suspect').map((line) => line.member.name);
    expect(accused.filter((name) => name !== 'member-0')).toEqual([]);
    expect(member.log.said('member dead')).toEqual([]);
  }
  expect(others.map(({ map }) => map.size)).toEqual([60, 60, 60, 60]);
});

test('after a thousand short lives, links, tables and idle traffic are as before', {
  tags: 'slow',
}, async () => {
  const { network, members, start } = await simulate({ size: 3 });
  async function idleMinute() {
    const sent = () =>
      members
        .map((it) => it.stats())
        .reduce((sum, { swim, links }) => sum + swim.bytesSent + links.bytesSent, 0);
    const before = sent();
    await network.run(60_000);
    const tables = members.map((member) => {
      const { links, swim, store } = member.stats();
      const { tombstones, retryAddresses, queuedNews } = swim;
      const counts = [member.members().length, links.open, links.pending];
      return { counts, tombstones, retryAddresses, queuedNews, peers: store.peers };
    });
    return { bytes: sent() - before, tables };
  }
  await network.run(10_000);
  const before = await idleMinute();

  for (let life = 0; life < 1_000; life++) {
    const visitor = start({ seeds: [members[life % 3].address] });
    await network.settle(visitor.ready);
    await network.run(200);
    if (life % 4 === 0) network.crash(visitor);
    else await network.settle(visitor.close());
    await network.run(2_000);
  }
  // The address of a dead member is tried for an hour, in case it was only cut off.
  await network.run(65 * 60_000);

  const failedDials = members.map((it) => it.stats().links.dialsFailed);
  const after = await idleMinute();
  expect(after.tables).toEqual(before.tables);
  expect(after.bytes).toBeLessThan(before.bytes * 1.1);
  expect(members.map((it) => it.stats().links.dialsFailed)).toEqual(failedDials);
});

test('two that never reach each other stay alive and agree, with few dials or logs', async () => {
  const { network, members, start, formed } = await simulate({ size: 1 });
  const [b] = members;
  const [a, c] = ['a', 'c'].map((name) => start({ name, seeds: [b.address] }));
  network.partition([a.host], [c.host]);
  await network.until(() => [a, b, c].every((it) => it.isReady && it.members().length === 3));
  a.map.set('a', 1);
  c.map.set('c', 2);
  await network.until(() => [a, b, c].every(({ map }) => map.size === 2), 30_000);
  const logged = () => [a, b, c].map(({ log }) => log.lines.length);
  const before = logged();
  await network.run(10 * 60_000);
  expect(logged()).toEqual(before);
  expect([a.statusesOf('c'), c.statusesOf('a')]).toEqual([['alive'], ['alive']]);
  for (const member of [a, c]) expect(member.stats().links.dialsFailed).toBeLessThan(65);
  network.heal();
  await formed([a, b, c], 15_000);
});
