import { expect, test } from 'vitest';
import { simulateGroup } from './group.js';

const MINUTE_MS = 60_000;
const NIGHT_MS = 8 * 60 * MINUTE_MS;

async function withCodes(options) {
  const group = await simulateGroup(options);
  const [{ keys }] = group.members;
  await group.settle(keys.set('brief', 1, { ttl: 5 * MINUTE_MS }));
  await group.settle(keys.set('long', 1, { ttl: NIGHT_MS + 5 * MINUTE_MS }));
  await group.network.run(500);
  const keysOn = async (member) =>
    (await group.settle(member.keys.page())).items.map(([key]) => key);
  return { ...group, keysOn };
}

/** Starts the members again, with their wall clocks ahead by so much. */
function restartAfter({ crash, restart, members }, offsetsMs) {
  crash(...members);
  return offsetsMs.map((offsetMs, at) => {
    const member = restart(members[at]);
    member.host.setClockOffset(offsetMs);
    return member;
  });
}

test.each([
  ['all clocks are right', [NIGHT_MS, NIGHT_MS, NIGHT_MS]],
  ['one stood still', [0, NIGHT_MS, NIGHT_MS]],
  ['one is a day ahead', [NIGHT_MS, 4 * NIGHT_MS, NIGHT_MS]],
  ['one voter stays away', [NIGHT_MS, NIGHT_MS]],
])('a night in which all were stopped counts from the first call, if %s', async (_, offsetsMs) => {
  const group = await withCodes({ disks: true });
  const [member] = restartAfter(group, offsetsMs);
  expect(await group.keysOn(member)).toEqual(['long']);
  await group.network.run(5 * MINUTE_MS + 5000);
  expect(await group.keysOn(member)).toEqual([]);
});

test.each([0, 1, 2])(
  'one wrong clock ends nothing early, at a restart or later: voter %i',
  async (wrong) => {
    const group = await withCodes({ disks: true });
    const members = restartAfter(
      group,
      [0, 1, 2].map((at) => (at === wrong ? NIGHT_MS : 0)),
    );
    expect(await group.keysOn(members[0])).toEqual(['brief', 'long']);
    // Each jump is over by the next, so no two add up to a majority.
    for (const member of members) {
      await group.network.run(5000);
      member.host.setClockOffset(3 * NIGHT_MS);
    }
    expect(await group.keysOn(members[0])).toEqual(['brief', 'long']);
  },
);

test.each(['leader', 'follower'])(
  'a suspension of all counts from the first call of a %s',
  async (role) => {
    const { members, network, keysOn, withRole } = await withCodes();
    const [caller] = withRole(role);
    for (const { host } of members) network.suspend(host, 10 * MINUTE_MS);
    await network.run(10 * MINUTE_MS);
    expect(await keysOn(caller)).toEqual(['long']);
  },
);

test('a suspension of all counts though the leader wakes well before the others', async () => {
  const { members, network, keysOn, withRole } = await withCodes();
  const [leader] = withRole('leader');
  for (const member of members)
    network.suspend(member.host, 10 * MINUTE_MS + (member === leader ? 0 : 700));
  await network.run(10 * MINUTE_MS);
  expect(await keysOn(leader)).toEqual(['long']);
});

test('a night shortens no lease, and a key that is written after it lives its whole time', async () => {
  const group = await withCodes({ disks: true });
  await group.settle(group.members[0].acquireLease('job', { ttl: MINUTE_MS }));
  await group.network.run(200);
  const [member] = restartAfter(group, [NIGHT_MS, NIGHT_MS, NIGHT_MS]);
  await group.settle(member.keys.set('new', 1, { ttl: MINUTE_MS }));
  await group.network.run(50_000);
  expect(await group.keysOn(member)).toEqual(['long', 'new']);
  expect(await group.settle(member.acquireLease('job'))).toBeUndefined();
});
