import { encodeValue } from '@uncorded/store';
import { expect, test } from 'vitest';
import { contents, simulate } from './cluster.js';
import { Channel, stranger } from './stranger.js';

test('another cluster is refused, no data crosses, and both sides log it sparingly', async () => {
  const { network, members, start } = await simulate({ size: 1 });
  const [a] = members;
  const other = start({ cluster: 'other', seeds: [a.address] });
  a.map.set('ours', 1);
  other.map.set('theirs', 1);
  await network.run(110_000);
  expect([contents(a), contents(other)]).toEqual([{ ours: 1 }, { theirs: 1 }]);
  expect([a.members().length, other.members().length]).toEqual([1, 1]);
  expect(a.stats().links.refused).toBeGreaterThan(10);
  const twice = Array(2).fill({
    code: 'OTHER_CLUSTER',
    reason: expect.stringContaining('cluster'),
  });
  expect(a.log.said('refused a link')).toMatchObject(twice);
  expect(other.log.said('a peer refused the link')).toMatchObject(twice);
});

test("another cluster's process on a dead member's address stays apart", async () => {
  const { network, members, start } = await simulate({ size: 2 });
  const [a, b] = members;
  b.map.set('ours', 1);
  network.crash(a);
  const other = start({ address: a.address, cluster: 'other' });
  await network.run(60_000);
  expect(contents(other)).toEqual({});
  expect([other.members().length, b.stats().members.alive]).toEqual([1, 1]);
});

test('a full member list takes no link, and the newcomer is not ready without one', async () => {
  const { network, start, formed } = await simulate();
  const limits = { maxMembers: 2 };
  const a = start({ limits });
  await formed([a, start({ limits, seeds: [a.host.address] })]);
  a.map.set('ours', 1);
  const third = start({ seeds: [a.address] });
  await network.run(10_000);
  expect([contents(third), third.isReady, a.stats().links.open]).toEqual([{}, false, 1]);
  expect(third.log.said('a peer refused the link')).toMatchObject([{ code: 'TOO_MANY_MEMBERS' }]);
});

test('a caller learns nothing before its hello, nor from a refusal', async () => {
  const { network, start } = await simulate();
  const member = start({ cluster: 'private-cluster', name: 'private-name' });
  const link = await (await stranger(network)).dial(member.host);
  await network.run(1_000);
  expect(link.received).toHaveLength(0);
  link.hello();
  await network.until(() => link.isClosed, 100);
  expect(link.controlMessages).toEqual([
    { type: 'refusal', code: 'OTHER_CLUSTER', reason: expect.any(String) },
  ]);
  expect(link.received.toString()).not.toContain('private');
});

test('a later release is admitted, and what is new in it is ignored', async () => {
  const { network, members } = await simulate({ size: 1 });
  const payload = encodeValue(['later', '127.0.9.9:1', { zone: 'a' }]);
  const link = await (await stranger(network, { payload })).dial(members[0]);
  link.hello({ version: 7, novelty: [1, 2] });
  link.send(200, Buffer.from('a new channel'));
  link.send(Channel.control, encodeValue({ type: 'novelty' }));
  await network.run(500);
  expect(link.controlMessages).toMatchObject([{ type: 'hello', version: 1 }]);
  expect(members[0].stats().links).toMatchObject({ open: 1, malformed: 0 });
  expect(members[0].statusesOf('later')).toEqual(['alive']);
});

test('a release that no longer speaks this version is told so', async () => {
  const { network, members } = await simulate({ size: 1 });
  const link = await (await stranger(network)).dial(members[0]);
  link.hello({ version: 7, lowestVersion: 5, members: 'of another shape' });
  await network.until(() => link.isClosed, 100);
  expect(link.controlMessages).toMatchObject([{ code: 'INCOMPATIBLE_VERSION' }]);
});

test.each([1, 2, 3, 4, 5, 6, 7, 8])(
  'simultaneous dials settle on one link (seed %i)',
  async (seed) => {
    const { network, start } = await simulate({ seed, delayMs: [1, 30] });
    const [a, b] = [start(), start()];
    const joins = [1, 2].flatMap(() => [a.join(b.host.address), b.join(a.host.address)]);
    await network.settle(Promise.all(joins));
    await network.run(200);
    const opened = () => [a, b].map((it) => it.stats().links.opened);
    const before = opened();
    a.map.set('a', 1);
    b.map.set('b', 2);
    await network.until(() => a.map.size === 2 && b.map.size === 2, 100);
    await network.run(10_000);
    expect(opened()).toEqual(before);
    expect([a.stats().links.open, b.stats().links.open]).toEqual([1, 1]);
  },
);

test.each([1, 2, 3, 4])('a new link from a peer replaces its stale one (seed %i)', async (seed) => {
  const { network, members } = await simulate({ size: 1, seed });
  const peer = await stranger(network);
  const stale = await peer.dial(members[0]);
  stale.hello();
  await network.run(100);
  const fresh = await peer.dial(members[0]);
  fresh.hello();
  await network.run(100);
  expect([stale.isClosed, fresh.isClosed]).toEqual([true, false]);
  expect(members[0].stats().links.open).toBe(1);
});

test('a broken link is dialled again, even if only one side can dial', async () => {
  const { network, members, start, formed } = await simulate({ size: 1 });
  const cannotDial = (transport) => ({
    listen: async (accept) => {
      const endpoint = await transport.listen(accept);
      const dial = () => Promise.reject(new Error('No way out.'));
      return { address: endpoint.address, close: () => endpoint.close(), dial };
    },
  });
  const [a, b] = [members[0], start({ link: cannotDial })];
  await network.settle(a.join(b.host.address));
  await formed([a, b]);
  network.resetLinks(a, b);
  b.map.set('key', 1);
  await network.until(() => a.map.has('key'), 1_000);
  expect(a.stats().links).toMatchObject({ open: 1, opened: 2 });
});
