// Situations in which other systems built on Raft have failed. Those that concern the algorithm
// alone are transcripts in `packages/raft/test`.
import { expect, test } from 'vitest';
import { simulateGroup } from './group.js';

const statsOf = (member) => member.atomic.stats();
const distinct = (members, name) => [...new Set(members.map((member) => statsOf(member)[name]))];

test.each([2, 3])(
  'two of three voters die, and %i fresh members meet the survivor: no group is founded over its data',
  async (count) => {
    const { members, settle, crash, add, network, running, seated } = await simulateGroup();
    const [survivor, ...others] = members;
    const { group } = statsOf(survivor);
    await settle(survivor.keys.set('k', 'kept'));
    await network.run(200);
    crash(...others);
    const [fresh] = Array.from({ length: count }, () => add());
    await network.run(40_000);
    expect(distinct(running(), 'group')).toEqual([group]);
    expect(distinct(running(), 'state')).toEqual(['lost']);
    await expect(settle(fresh.keys.set('k', 'new'))).rejects.toMatchObject({ code: 'NO_QUORUM' });
    await settle(fresh.recoverQuorum());
    await seated();
    expect((await settle(fresh.keys.get('k'))).value).toBe('kept');
  },
);

test.each([
  ['no disks', false],
  ['disks', true],
])(
  'six members with %s become three, and those that close together are the voters: the group moves',
  async (_, disks) => {
    const { settle, withRole, running, seated } = await simulateGroup({ size: 6, disks });
    const [spare] = withRole('none');
    const { group } = statsOf(spare);
    const { version } = await settle(spare.keys.set('k', 'kept'));
    const closing = withRole('leader', 'follower').map((member) => member.close());
    expect(closing).toHaveLength(3);
    const counting = (async () => {
      for (let count = 0; count < 100; count++) await spare.keys.increment('n');
    })();
    await settle(Promise.all([...closing, counting]));
    await seated();
    expect(distinct(running(), 'group')).toEqual([group]);
    expect(await settle(spare.keys.get('k'))).toMatchObject({ value: 'kept', version });
    expect((await settle(spare.keys.get('n'))).value).toBe(100);
  },
);

test.each(['a learner', 'in joint seats'])(
  'a voter dies, and its replacement dies while %s: the other two go on',
  async (phase) => {
    const { settle, crash, add, withRole, network, seated } = await simulateGroup({ size: 4 });
    const [[leader], [dead, other], [spare]] = ['leader', 'follower', 'none'].map((it) =>
      withRole(it),
    );
    await settle(leader.keys.set('n', 1));
    crash(dead);
    // Joint seats count the voters of both sides.
    const hasCome = () =>
      phase === 'a learner' ? statsOf(spare).role === 'learner' : statsOf(leader).seats === 4;
    await network.until(hasCome, 10_000);
    crash(spare);
    expect((await settle(other.keys.increment('n'))).count).toBe(2);
    await network.run(10_000);
    expect((await settle(other.keys.increment('n'))).count).toBe(3);
    const next = add();
    await seated();
    expect((await settle(next.keys.get('n'))).value).toBe(3);
  },
);

test('a replacement that is still loading a large snapshot is not given up on', async () => {
  const { settle, crash, withRole, network, seated } = await simulateGroup({ size: 5 });
  const [leader] = withRole('leader');
  const spares = withRole('none');
  const bytes = 40 * 100_000;
  for (let at = 0; at < 40; at++) await settle(leader.keys.set(`k${at}`, 'v'.repeat(100_000)));
  // Each chunk then takes longer than an election timeout.
  const linkBytesPerSecond = 150_000;
  network.configure({ linkBytesPerSecond });
  const startMs = network.elapsedMs;
  crash(withRole('follower')[0]);
  await network.until(() => withRole('learner').length > 0, 10_000);
  const [learner] = withRole('learner');
  for (let count = 1; count <= 20; count++) {
    await network.run(1000);
    expect((await settle(leader.keys.increment('n'))).count).toBe(count);
    expect(spares.filter((it) => statsOf(it).role !== 'none').map((it) => it.id)).toEqual([
      learner.id,
    ]);
  }
  await seated();
  expect(statsOf(learner)).toMatchObject({ role: 'follower', keys: 41 });
  expect(network.elapsedMs - startMs).toBeLessThan((1.3 * 1000 * bytes) / linkBytesPerSecond);
});

test.each([
  ['cut off', 3, 'follower'],
  ['cut off and replaced', 4, 'none'],
])('a voter that was %s comes back, and disturbs nobody', async (_, size, role) => {
  const { members, settle, cutOff, withRole, network, seated } = await simulateGroup({ size });
  const [leader] = withRole('leader');
  const [absent] = withRole('follower');
  const { term, group } = statsOf(leader);
  cutOff(absent);
  await network.run(30_000);
  await settle(leader.keys.set('k', 1));
  network.heal();
  await seated();
  await network.run(10_000);
  expect(statsOf(leader)).toMatchObject({ role: 'leader', term });
  expect([statsOf(absent).role, distinct(members, 'group')]).toEqual([role, [group]]);
  expect((await settle(absent.keys.get('k'))).value).toBe(1);
});

test('the leader can send and cannot receive: another leads within a few timeouts', async () => {
  const { settle, withRole, network } = await simulateGroup();
  const [leader] = withRole('leader');
  const others = withRole('follower');
  for (const { host } of others) network.cut(host, leader.host);
  const calls = others.map(({ keys }) => keys.increment('n', 1, { timeout: 6000 }));
  const counts = (await settle(Promise.all(calls))).map(({ count }) => count);
  expect(counts.sort()).toEqual([1, 2]);
  expect(statsOf(leader).role).toBe('follower');
});

test('the leader reaches only one of two: the calls of all three succeed', async () => {
  const { members, settle, withRole, network } = await simulateGroup();
  const [leader] = withRole('leader');
  const { term } = statsOf(leader);
  network.partition([leader.host], [withRole('follower')[0].host]);
  for (let count = 1; count <= 30; count++) {
    expect((await settle(members[count % 3].keys.increment('n'))).count).toBe(count);
    await network.run(1000);
  }
  expect(statsOf(withRole('leader')[0]).term).toBeLessThanOrEqual(term + 1);
});

test('a deposed leader wakes from a pause, is asked to read, and gives no stale answer', async () => {
  const { settle, withRole, cutOff, network } = await simulateGroup();
  const [leader] = withRole('leader');
  const [other] = withRole('follower');
  await settle(leader.keys.set('k', 'old'));
  network.pause(leader.host, 6000);
  // So that it wakes to no news.
  cutOff(leader);
  const woken = new Promise((resolve) => leader.host.clock.after(1, resolve));
  await settle(other.keys.set('k', 'new'));
  await settle(woken);
  expect(statsOf(leader).role).toBe('leader');
  const reading = leader.keys.get('k', { timeout: 30_000 });
  await network.run(500);
  network.heal();
  expect((await settle(reading)).value).toBe('new');
});

test("the leader's event loop is blocked for 300 ms in every second: calls succeed, with no election", async () => {
  const { members, settle, withRole, network } = await simulateGroup();
  const [leader] = withRole('leader');
  const { term } = statsOf(leader);
  for (let second = 0; second < 30; second++) {
    const endsAtMs = network.elapsedMs + 1000;
    network.pause(leader.host, 300);
    await settle(Promise.all(members.map(({ keys }) => keys.increment('n', 1, { timeout: 500 }))));
    await network.run(endsAtMs - network.elapsedMs);
  }
  expect((await settle(leader.keys.get('n'))).value).toBe(90);
  expect(distinct(members, 'term')).toEqual([term]);
});
