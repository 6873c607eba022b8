import { expect, test } from 'vitest';
import { version } from '../src/version.js';
import { simulate } from './cluster.js';

const idOf = (member) => member.stats().id;
const viewOf = (member, peer) => member.stats().peers.find(({ id }) => id === idOf(peer));

test('it says who it is, and that it agrees with each peer, whose clock is off', async () => {
  const { network, members } = await simulate({ size: 2 });
  const [a, b] = members;
  b.host.setClockOffset(5_000);
  await network.run(3_000);
  expect(a.stats()).toMatchObject({ id: a.members()[0].id, now: a.host.clock.now(), version });
  expect(a.stats().refusals).toEqual([]);
  expect(viewOf(a, b)).toMatchObject({ isLinked: true, isOnSideChannel: false, agrees: true });
  expect(viewOf(a, b).agreedAgoMs).toBeLessThan(1_100);
  expect(viewOf(a, b).clockSkewMs).toBeCloseTo(5_000, -2);
});

test('a peer is on the side channel for as long as UDP is blocked', async () => {
  const { network, members } = await simulate({ size: 2 });
  const [a, b] = members;
  network.cut(a.host, b.host, { only: 'datagrams' });
  await network.until(() => viewOf(a, b).isOnSideChannel, 30_000);
  network.heal();
  await network.run(30_000);
  expect(viewOf(a, b).isOnSideChannel).toBe(false);
});

test('a peer that cannot be dialled has the cause, until it is linked again', async () => {
  const { network, members } = await simulate({ size: 3 });
  const [a, b] = members;
  network.partition([a.host], [b.host]);
  network.resetLinks(a.host, b.host);
  await network.run(20_000);
  expect(viewOf(a, b)).toMatchObject({
    isLinked: false,
    agrees: false,
    agreedAgoMs: undefined,
    lastDialError: { code: 'ETIMEDOUT' },
  });
  network.heal();
  await network.until(() => viewOf(a, b).isLinked);
  expect(viewOf(a, b)).not.toHaveProperty('lastDialError');
});

test('both sides list a refusal once, and forget it in time', async () => {
  const { network, members, start } = await simulate({ size: 1 });
  const [a] = members;
  const other = start({ cluster: 'other', seeds: [a.host.address] });
  await network.run(5_000);
  expect(other.stats().refusals).toMatchObject([{ address: a.address, code: 'OTHER_CLUSTER' }]);
  expect(a.stats().refusals).toMatchObject([{ address: '127.0.0.2', code: 'OTHER_CLUSTER' }]);
  network.crash(other.host);
  await network.run(600_000);
  expect(a.stats().refusals).toEqual([]);
});

test('a flush for all that is called before ready waits for the peers that it then finds', async () => {
  const { network, members, start } = await simulate({ size: 2 });
  const late = start({ seeds: [members[0].host.address] });
  late.map.set('key', 1);
  expect(await network.settle(late.flush({ peers: 'all' }))).toBe(2);
  expect(members.map(({ map }) => map.get('key'))).toEqual([1, 1]);
  expect(await network.settle(start().flush({ peers: 'all' }))).toBe(0);
});
