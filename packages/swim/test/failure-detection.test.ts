import { expect, test } from 'vitest';
import { allAlive, format, idOf, puppet, simulate, start } from './cluster.js';

test('a crashed member is suspected, declared dead, and then forgotten', async () => {
  const { network, members } = await simulate({ size: 5 });
  const crashed = members.pop();
  network.crash(crashed);
  await network.until(() => members.every((m) => m.view(crashed).status === 'dead'), 10_000);
  await network.run(31_000);
  for (const member of members) {
    expect(member.statusesOf(crashed)).toEqual(['alive', 'suspect', 'dead', 'forgotten']);
  }
});

test('a paused member refutes its suspicion', async () => {
  const { network, members } = await simulate({ size: 2 });
  const [a, b] = members;
  network.pause(b, 3000);
  await network.run(10_000);
  expect(a.statusesOf(b)).toEqual(['alive', 'suspect', 'alive']);
  expect(b.swim.stats().refutations).toBe(1);
});

test.each([
  ['dead', 15_000],
  ['forgotten', 60_000],
])('a member that is %s comes back when its pause ends', async (status, pauseMs) => {
  const { network, members } = await simulate({ size: 4 });
  const [a, b] = members;
  network.pause(b, pauseMs);
  await network.run(pauseMs + 3000);
  expect(a.statusesOf(b).slice(-2)).toEqual([status, 'alive']);
  expect(allAlive(members)).toBe(true);
});

test('every pass probes each member once, in a new order', async () => {
  const { network, members } = await simulate({ size: 1 });
  const targets = [];
  const encode = (packet) => {
    if (packet.probe?.type === 'ping') targets.push(packet.probe.target);
    return format.encode(packet);
  };
  const codec = { open: () => ({ ...format, encode }) };
  const { swim } = await start(network, { codec });
  while (members.length < 8) members.push(await start(network));
  for (const member of members) swim.importMembers(member.swim.exportMembers());
  for (const member of members) member.swim.importMembers(swim.exportMembers());
  await network.until(() => targets.length === 16);
  const [first, second] = [targets.slice(0, 8), targets.slice(8)];
  expect(new Set(first).size).toBe(8);
  expect(second.toSorted()).toEqual(first.toSorted());
  expect(second).not.toEqual(first);
});

test('two members that cannot reach each other stay alive through a relay', async () => {
  const { network, members } = await simulate({ size: 3 });
  const [a, b, c] = members;
  network.partition([a], [c]);
  await network.run(60_000);
  expect([a.statusesOf(c), c.statusesOf(a)]).toEqual([['alive'], ['alive']]);
  expect(b.swim.stats().relayed).toBeGreaterThan(50);
  expect(a.swim.stats().relayReceipts).toBeGreaterThan(20);
});

test('a packet is relayed once at most', async () => {
  const { network, members } = await simulate({ size: 1, advertise: '127.0.99.1:1' });
  const [relay] = members;
  const sender = await puppet(network);
  const route = { source: sender.address, destination: relay.address, forwarded: false };
  await sender.send(relay, { route });
  expect(relay.swim.stats().relayed).toBe(1);
});

test('a new process on an old address is a new member, and neither flaps', async () => {
  const { network, members } = await simulate({ size: 4 });
  const old = members.pop();
  network.crash(old);
  const fresh = await start(network, { address: old.address });
  await network.settle(fresh.swim.join(members[0].address));
  await network.run(20_000);
  for (const member of members) {
    expect(member.statusesOf(old)).toEqual(['alive', 'suspect', 'dead']);
    expect(member.statusesOf(fresh)).toEqual(['alive']);
  }
  expect(fresh.swim.stats().dropped.otherMember).toBeGreaterThan(0);
});

test('a ping is answered if it names this member or nobody', async () => {
  const { network, members } = await simulate({ size: 1 });
  const sender = await puppet(network);
  for (const [sequence, target] of [members[0].id, idOf(7), undefined].entries()) {
    const probe = { type: 'ping', generation: 1, version: 0, sequence, target };
    await sender.send(members[0], { probe });
  }
  expect(sender.received.map(({ probe }) => probe.sequence)).toEqual([0, 2]);
});
