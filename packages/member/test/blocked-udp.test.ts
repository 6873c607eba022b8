import { expect, test } from 'vitest';
import { allSee, simulate, tagsSeenBy } from './cluster.js';

const warningsOf = ({ log }) => log.lines.filter(({ level }) => level === 'warn');

test('with no datagrams a cluster forms and stays alive, and each member warns once', async () => {
  const { network, members, formed } = await simulate({ size: 5, loss: 1 });
  await network.run(300_000);
  await formed(members, 0);
  for (const member of members) {
    expect(member.log.said('member suspect')).toEqual([]);
    expect(warningsOf(member)).toMatchObject([
      { address: member.address, message: expect.stringMatching(/UDP seems blocked.*Open/) },
    ]);
  }
});

test.each([0, 20_000])('with no datagrams for %i ms, all news still spreads', async (ageMs) => {
  const { network, members } = await simulate({ size: 6, loss: 1 });
  const [a, b, c, frozen, crashed, leaver] = members;
  await network.run(ageMs);
  await network.settle(leaver.close(), 2_000);
  await network.until(allSee(members.slice(0, 5), 'member-5', 'left'), 2_000);
  c.setTags({ role: 'api' });
  await network.until(() => [a, b].every((it) => tagsSeenBy(it, 'member-2').role), 3_000);
  network.crash(crashed);
  await network.until(allSee([a, b, c], 'member-4', 'dead'), 1_000);
  network.pause(frozen, 600_000);
  await network.until(allSee([a, b, c], 'member-3', 'dead'), 20_000);
  expect(a.statusesOf('member-5')).toEqual(['alive', 'left']);
});

test('one member that gets no datagrams stays alive, and sees a leave', async () => {
  const { network, members } = await simulate({ size: 4 });
  const [deaf, ...others] = members;
  for (const other of others) network.cut(other, deaf, { only: 'datagrams' });
  await network.run(60_000);
  await network.settle(others[2].close());
  await network.run(20_000);
  expect(others[0].statusesOf('member-0')).toEqual(['alive']);
  expect(deaf.statusesOf('member-3')).not.toContain('dead');
  expect(deaf.statusesOf('member-3').at(-1)).toBe('left');
});

test('some loss, or a pause, is not taken for blocked UDP', async () => {
  const { network, members } = await simulate({ size: 3, loss: 0.1 });
  network.pause(members[0], 3_000);
  await network.run(300_000);
  expect(members.flatMap(warningsOf)).toEqual([]);
});
