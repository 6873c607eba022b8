import { expect, test } from 'vitest';
import { simulateGroup } from './group.js';

async function causeFor({ settle }, member, options) {
  const error = await settle(member.keys.get('k', options)).catch((error) => error);
  expect(error.code).toBe('NO_QUORUM');
  return error.message;
}

const warningsOf = ({ log }) => log.lines.filter(({ message }) => /not founded/.test(message));

test('the error and the log count the members that have started, and the log says it once', async () => {
  const group = await simulateGroup({ size: 1 });
  const [member] = group.members;
  const advice = /1 of 3 members has started\. Start 2 more .* set "voters: 1"/;
  expect(await causeFor(group, member)).toMatch(advice);
  await group.network.run(60_000);
  expect(warningsOf(member)).toEqual([{ level: 'warn', message: expect.stringMatching(advice) }]);
  group.add({ atomic: { voters: 5 } });
  expect(await causeFor(group, member)).toMatch(/1 of 3 .* 1 with another number/);
  group.add();
  expect(await causeFor(group, member)).toMatch(/2 of 3 members have started/);
});

test('members that start together log no warning', async () => {
  const { members, network } = await simulateGroup();
  await network.run(10_000);
  expect(members.flatMap(warningsOf)).toEqual([]);
});

test('a lost majority is counted', async () => {
  const group = await simulateGroup({ disks: true });
  const [survivor, ...others] = group.members;
  group.crash(...others);
  expect(await causeFor(group, survivor)).toMatch(
    /reaches 1 of 3 voters.*"uncorded recover --url \S+"/,
  );
});

test('an election is told from a leader that is slow', async () => {
  const group = await simulateGroup({ disks: true });
  const [[leader], [follower]] = [group.withRole('leader'), group.withRole('follower')];
  group.network.configure({ delayMs: 100 });
  expect(await causeFor(group, follower, { timeout: 10 })).toContain(
    `member ${leader.id}, did not`,
  );
  group.crash(leader);
  await group.network.until(() => follower.quorum().state === 'waiting', 5000);
  expect(await causeFor(group, follower, { timeout: 1 })).toMatch(/electing a leader/);
});

test('a group that has seen that it loses serves no call, and says why', async () => {
  const group = await simulateGroup();
  const { network, settle, members, add, seated } = group;
  await settle(members[0].keys.set('k', 'older'));
  const seeds = Array.from({ length: 3 }, () => network.host().address);
  const younger = seeds.map((address) => add({ address, seeds }));
  await seated(younger);
  await settle(younger[0].join([members[0].host.address]));
  await network.until(() => younger.every((it) => it.atomic.stats().inOtherGroups.length), 10_000);
  await network.run(100);
  for (const member of younger)
    expect(await causeFor(group, member, { timeout: 100 })).toMatch(/giving way/);
  const claims = younger.map((member) => member.keys.setIfAbsent('k', 'younger'));
  for (const claim of await settle(Promise.all(claims)))
    expect(claim).toMatchObject({ won: false, value: 'older' });
});
