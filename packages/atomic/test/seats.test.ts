import { expect, test } from 'vitest';
import { simulateGroup } from './group.js';

const seatCount = (member) => member.stats().atomic.seats;

test.each(Array.from({ length: 20 }, (_, at) => at + 1))(
  'five members close until one is left, and the group lives: seed %i',
  async (seed) => {
    const { members, settle, network } = await simulateGroup({ size: 5, seed });
    network.configure({ delayMs: [1, 15] });
    const [last] = members.splice(seed % 5, 1);
    await settle(last.keys.set('k', 'kept'));
    const closes = [];
    for (const member of members) {
      closes.push(member.close());
      await network.run((seed * 7) % 50);
    }
    await settle(Promise.all(closes));
    expect((await settle(last.keys.get('k'))).value).toBe('kept');
    expect(members.filter((it) => it.closeError)).toEqual([]);
  },
);

test.each(['leader', 'follower'])(
  'on one host, a %s and then another crash, and the last goes on',
  async (role) => {
    const { members, settle, network, crash, withRole, running } = await simulateGroup({
      onOneHost: true,
    });
    await settle(members[0].keys.increment('n'));
    for (const count of [2, 3]) {
      crash(withRole(role)[0]);
      await network.run(500);
      expect(running().map(seatCount)).toEqual(running().map(() => running().length));
      expect(await settle(running()[0].keys.increment('n'))).toMatchObject({ count });
    }
  },
);

test('silence shrinks nothing, and nor does the crash of a voter with a disk', async () => {
  const silent = await simulateGroup({ onOneHost: true });
  silent.cutOff(silent.members[0]);
  await silent.network.run(30_000);
  const stored = await simulateGroup({ onOneHost: true, disks: true });
  stored.crash(stored.members[0]);
  await stored.network.run(30_000);
  expect([silent, stored].map(({ members }) => seatCount(members[1]))).toEqual([3, 3]);
});

test.each([
  ['addresses', (at, place) => ({ address: `127.0.0.${place}:${8200 + at}` })],
  ['the tag host', (_, place) => ({ tags: { host: `node-${place}` } })],
  ['the tag zone', (at, place) => ({ tags: { zone: `${place}`, host: `node-${at}` } })],
])('seats move apart by %s, and then stay', async (_, optionsOf) => {
  const { add, seated, network, settle } = await simulateGroup({ size: 0 });
  const first = [0, 1, 2].map((at) => add(optionsOf(at, 1)));
  await seated();
  await settle(first[0].keys.set('k', 1));
  const others = [add(optionsOf(3, 2)), add(optionsOf(4, 3))];
  await network.run(5000);
  const { voters } = first[0].quorum();
  expect(voters).toEqual(expect.arrayContaining(others.map(({ id }) => id)));
  await network.run(10_000);
  expect(first[0].quorum().voters).toEqual(voters);
});

test('a seat does not move from a disk to a member without one', async () => {
  const { add, seated, network } = await simulateGroup({ size: 0, disks: true });
  const first = [0, 1, 2].map(() => add({ tags: { zone: 'a' } }));
  await seated();
  const other = add({ tags: { zone: 'b' }, disks: [] });
  await network.run(5000);
  expect(first[0].quorum().voters).not.toContain(other.id);
});

/** Wraps a link transport, so that all which have it advertise one address. */
const link = (transport) => ({
  dial: (...args) => transport.dial(...args),
  async listen(...args) {
    return Object.assign(await transport.listen(...args), { address: '127.0.0.99:8199' });
  },
});

test('a member that advertises the address of another is refused', async () => {
  const { add, settle } = await simulateGroup({ size: 0, voters: 2 });
  await settle(add({ link }).ready);
  await expect(settle(add({ link }).ready)).rejects.toMatchObject({ code: 'INVALID_ADDRESS' });
});

test('two with one address that meet when both are ready do not go on alone when their link breaks', async () => {
  const { add, settle, seated, network, cutOff } = await simulateGroup({ size: 0, voters: 2 });
  const twins = [add({ link, seeds: [] }), add({ link, seeds: [] })];
  await settle(Promise.all(twins.map((it) => it.ready)));
  await settle(twins[0].join(twins[1].host.address));
  await seated();
  cutOff(twins[0]);
  network.resetLinks(twins[0].host, twins[1].host);
  await network.run(3000);
  expect(twins.map((it) => it.quorum().state)).toEqual(['lost', 'lost']);
});

test('a flush and a sync that wait for a crashed second voter end once the first is alone', async () => {
  const { settle, network, crash, withRole, running } = await simulateGroup({ onOneHost: true });
  crash(withRole('follower')[0]);
  await network.run(500);
  const [last, other] = running();
  last.createMap('local').set('k', 1);
  const waits = Promise.all([last.flush({ peers: 'majority' }), last.sync()]);
  crash(other);
  expect(await settle(waits)).toEqual([0, undefined]);
});
