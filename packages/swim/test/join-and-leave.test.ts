import { expect, test } from 'vitest';
import { allAlive, simulate, start, text } from './cluster.js';

const NOBODY = '127.0.250.1:1';

test('join resolves when one seed has answered, and both then know each other', async () => {
  const { network, members } = await simulate({ size: 1, payload: text('seed') });
  const [seed] = members;
  const joiner = await start(network, { payload: text('joiner') });
  await network.settle(joiner.swim.join([NOBODY, joiner.address, seed.address]), 50);
  expect(joiner.view(seed)).toEqual(seed.swim.self);
  expect(seed.view(joiner)).toEqual(joiner.swim.self);
});

test('a newcomer to a large cluster knows all, and is known by all, within a second', {
  tags: 'slow',
}, async () => {
  const { network, members } = await simulate({ size: 200, record: false });
  members.push(await start(network));
  await network.settle(members.at(-1).swim.join(members[0].address));
  expect(await network.until(() => allAlive(members))).toBeLessThan(1000);
});

test('join fails in bounded time, names the seed, and goes on retrying it', async () => {
  const { network, members } = await simulate({ size: 1 });
  const [a] = members;
  await expect(network.settle(a.swim.join([a.address, NOBODY]), 5100)).rejects.toMatchObject({
    code: 'JOIN_FAILED',
    message: expect.stringContaining(NOBODY),
  });
  await network.run(600_000);
  expect(a.swim.stats().datagramsSent).toBeLessThan(150);
  members.push(await start(network, { address: NOBODY }));
  await network.until(() => allAlive(members), 22_000);
});

test('a member whose only seed is itself, or that has none, has joined', async () => {
  const { network, members } = await simulate({ size: 1 });
  await network.settle(members[0].swim.join([members[0].address]), 50);
  await members[0].swim.join([]);
  expect(members[0].swim.members()).toHaveLength(1);
});

test("another cluster on a dead member's address stays apart", async () => {
  const { network, members } = await simulate({ size: 2 });
  const [a, b] = members;
  network.crash(b);
  const stranger = await start(network, { address: b.address, cluster: 'other' });
  await network.run(60_000);
  expect([a.swim.members().length, stranger.swim.members().length]).toEqual([1, 1]);
  expect(stranger.swim.stats().dropped.otherCluster).toBeGreaterThan(0);
});

test.each([
  [2, 1, 600_000],
  [6, 1, 20_000],
  [6, 3, 600_000],
  [40, 20, 50_000],
  [40, 20, 600_000],
])(
  '%i members, with %i split off for %i ms, heal within 30 s',
  { tags: 'slow' },
  async (size, cut, splitMs) => {
    const { network, members } = await simulate({ size });
    network.partition(members.slice(0, cut), members.slice(cut));
    await network.run(splitMs);
    expect(members[0].swim.stats().members.alive).toBe(cut);
    for (const { events } of members) events.length = 0;
    network.heal();
    await network.until(() => allAlive(members), 30_000);
    await network.run(20_000);
    expect(members.flatMap(({ events }) => events).filter((e) => e.status === 'dead')).toEqual([]);
  },
);

test('a member that leaves is seen to leave, and is never suspected', async () => {
  const { network, members } = await simulate({ size: 25 });
  const leaver = members.pop();
  await network.settle(leaver.swim.leave(), 20);
  expect(leaver.swim.members()).toMatchObject([{ id: leaver.id, status: 'left' }]);
  await network.run(40_000);
  for (const member of members) {
    expect(member.statusesOf(leaver)).toEqual(['alive', 'left', 'forgotten']);
  }
});

test('leave is bounded with every peer unreachable, twice, and during a join', async () => {
  const { network, members } = await simulate({ size: 3 });
  const [a, ...others] = members;
  network.partition([a], others);
  const joining = a.swim.join(NOBODY).catch((error) => error.code);
  await network.settle(Promise.all([a.swim.leave(), a.swim.leave()]), 1010);
  await a.swim.leave();
  expect(await joining).toBe('JOIN_CANCELLED');
  const { datagramsSent } = a.swim.stats();
  network.heal();
  await network.run(60_000);
  expect(a.swim.stats().datagramsSent).toBe(datagramsSent);
});

test('members that all leave at once do not wait for each other', async () => {
  const { network, members } = await simulate({ size: 4 });
  await network.settle(Promise.all(members.map(({ swim }) => swim.leave())), 50);
  expect(members.map(({ swim }) => swim.self.status)).toEqual(Array(4).fill('left'));
});

test.each([0, 1000, 60_000])('a member joins again %i ms after it began to leave', async (ms) => {
  const { network, members } = await simulate({ size: 3 });
  const [a, b] = members;
  const leaving = a.swim.leave();
  if (ms > 0) await network.run(ms);
  await network.settle(Promise.all([leaving, a.swim.join(b.address)]));
  await network.run(10_000);
  expect(allAlive(members)).toBe(true);
  expect(b.view(a).status).toBe('alive');
});

test('close ends a join and a leave, and refuses what follows', async () => {
  const { network, members } = await simulate({ size: 2 });
  const [a, b] = members;
  network.partition([a], [b]);
  const outcomes = Promise.all([a.swim.join(NOBODY).catch(({ code }) => code), b.swim.leave()]);
  await Promise.all([a.swim.close(), a.swim.close(), b.swim.close()]);
  expect(await outcomes).toEqual(['CLOSED', undefined]);
  await expect(a.swim.join(b.address)).rejects.toMatchObject({ code: 'CLOSED' });
  const { events } = a;
  events.length = 0;
  await network.run(60_000);
  expect(events).toEqual([]);
});

test('an imported list brings back its forgotten sender', async () => {
  const { network, members } = await simulate({ size: 2, maxRetryIntervalMs: 3_600_000 });
  const [a, b] = members;
  network.partition([a], [b]);
  await network.run(600_000);
  network.heal();
  a.swim.importMembers(b.swim.exportMembers());
  b.swim.importMembers(a.swim.exportMembers());
  expect(await network.until(() => allAlive(members))).toBeLessThan(50);
});

test('a member that joins again brings its payload to those that never knew it', async () => {
  const { network, members } = await simulate({ size: 2, payload: text('kept') });
  const [, returning] = members;
  await network.settle(returning.swim.leave());
  const stranger = await start(network);
  await network.settle(returning.swim.join(stranger.address));
  await network.run(1000);
  expect(stranger.view(returning).payload).toEqual(text('kept'));
});

test('a seed that is leaving does not end a join', async () => {
  const { network, members } = await simulate({ size: 3 });
  const [leaving, slow, other] = members;
  const newcomer = await start(network);
  network.partition([leaving], [slow, other]);
  network.pause(slow, 200);
  leaving.swim.leave();
  const joined = newcomer.swim
    .join([leaving.address, slow.address])
    .then(() => newcomer.view(slow)?.status);
  await network.run(1000);
  expect(await joined).toBe('alive');
});

test.each([1, 2, 3])('with full payloads, a newcomer knows all in 2 s (seed %i)', async (seed) => {
  const payload = new Uint8Array(1200);
  const { network, members } = await simulate({ size: 20, seed, payload });
  const newcomer = await start(network, { payload });
  const joined = newcomer.swim.join(members[0].address);
  expect(await network.until(() => allAlive([...members, newcomer]))).toBeLessThan(2000);
  await joined;
});
