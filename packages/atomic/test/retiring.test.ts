import { expect, test } from 'vitest';
import { RETIREMENT_MS } from '../../member/src/lifecycle/retirement.js';
import { simulateGroup } from './group.js';

const seatsOf = (member) => member.quorum().voters.toSorted();
const idsOf = (members) => members.map(({ id }) => id).sort();

test.each([false, true])(
  'a retiring voter passes its seat on, and keeps its lease and its calls (disks: %s)',
  async (disks) => {
    const { members, add, seated, network, settle, withRole } = await simulateGroup({ disks });
    const spare = add();
    await seated();
    const [leader] = withRole('leader');
    const lease = await settle(leader.acquireLease('job', { ttl: 1000 }));
    leader.retire();
    await network.run(500);
    expect(seatsOf(spare)).toEqual(idsOf([...members.filter((it) => it !== leader), spare]));
    await network.run(5000);
    await settle(leader.keys.set('k', 1));
    expect([lease.held, (await settle(spare.keys.get('k'))).value]).toEqual([true, 1]);
  },
);

test('two of three retire and end with no close, and the third goes on', async () => {
  const { members, network, settle, crash } = await simulateGroup();
  const [a, b, c] = members;
  await settle(a.keys.set('k', 1));
  for (const member of [a, b]) member.retire();
  await network.run(500);
  crash(a, b);
  expect(await settle(c.keys.get('k'))).toMatchObject({ value: 1 });
});

test('if all retire they keep their seats, until a newcomer takes over', async () => {
  const { members, network, settle, add, crash } = await simulateGroup();
  await settle(members[0].keys.set('k', 1));
  for (const member of members) member.retire();
  await network.run(2000);
  expect(seatsOf(members[0])).toEqual(idsOf(members));
  const newcomer = add();
  await network.run(1000);
  crash(...members);
  expect(await settle(newcomer.keys.get('k'))).toMatchObject({ value: 1 });
});

test('one that still runs a minute later takes a seat again', async () => {
  const { members, network } = await simulateGroup();
  members[0].retire();
  await network.run(RETIREMENT_MS - 1000);
  expect(seatsOf(members[1])).toEqual(idsOf(members.slice(1)));
  await network.run(3000);
  expect(seatsOf(members[1])).toEqual(idsOf(members));
});

test.each([1, 2, 3, 4])(
  'a deploy in which no member closes loses nothing (seed %i)',
  async (seed) => {
    const { members, running, network, settle, add, crash } = await simulateGroup({ seed });
    await settle(members[0].keys.set('k', 1));
    const codes = [];
    for (let step = 0; step < 9; step++) {
      const [oldest] = running();
      await settle(add().ready);
      oldest.retire();
      await network.run(490);
      codes.push(oldest.tokens.add(step));
      await network.run(10);
      crash(oldest);
    }
    const [member] = running();
    expect(await settle(member.keys.get('k'))).toMatchObject({ value: 1 });
    expect(await settle(Promise.all(codes.map(({ id }) => member.tokens.take(id))))).toEqual(codes);
  },
);
