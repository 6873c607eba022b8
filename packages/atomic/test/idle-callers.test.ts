import { expect, test } from 'vitest';
import { simulateGroup } from './group.js';

const TEN = Array.from({ length: 10 }, (_, at) => at + 2);

async function afterOneWrite(role = 'follower') {
  const group = await simulateGroup();
  const [member] = group.withRole(role);
  await group.settle(member.keys.increment('n'));
  const burst = async () => {
    const calls = TEN.map(() => member.keys.increment('n'));
    return (await group.settle(Promise.all(calls))).map(({ count }) => count).sort((a, b) => a - b);
  };
  return { ...group, member, leader: group.withRole('leader')[0], burst };
}

test.each([
  ['follower', 59_000],
  ['follower', 119_990],
  ['follower', 125_000],
  ['leader', 125_000],
])('a %s that wrote nothing for %i ms has ten calls applied once each', async (role, idleMs) => {
  const { network, burst } = await afterOneWrite(role);
  await network.run(idleMs);
  expect(await burst()).toEqual(TEN);
});

test('so does one whose first attempts are lost', async () => {
  const { network, member, leader, burst } = await afterOneWrite();
  await network.run(125_000);
  network.cut(leader.host, member.host, { only: 'links' });
  expect(await burst()).toEqual(TEN);
});

test('so does one whose machine slept', async () => {
  const { network, member, burst, seated } = await afterOneWrite();
  network.suspend(member.host, 125_000);
  await network.run(130_000);
  await seated();
  expect(await burst()).toEqual(TEN);
});

test('a write whose answer is lost keeps its id, though the id is due for renewal', async () => {
  const { network, member, leader, settle } = await afterOneWrite();
  await network.run(59_800);
  network.cut(leader.host, member.host, { only: 'links' });
  const first = member.keys.increment('n');
  await network.run(300);
  const counts = await settle(Promise.all([first, member.keys.increment('n')]));
  expect(counts.map(({ count }) => count)).toEqual([2, 3]);
});

test('a write whose answer is lost until its id has expired is not applied again', async () => {
  const { network, member, leader, settle } = await afterOneWrite();
  network.cut(leader.host, member.host);
  const outcome = member.keys.increment('n', 1, { timeout: 200_000 }).catch(({ code }) => code);
  await network.run(20);
  network.pause(member.host, 125_000);
  network.resetLinks(leader.host, member.host);
  // So it gets a snapshot, and not the entry that would tell it the result.
  for (let count = 0; count < 8; count++) await settle(leader.keys.set('k', 'x'.repeat(500_000)));
  network.heal();
  expect(await settle(outcome)).toBe('OUTCOME_UNKNOWN');
  expect((await settle(member.keys.increment('n'))).count).toBe(3);
});
