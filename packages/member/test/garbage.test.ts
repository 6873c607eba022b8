import { encodeValue } from '@uncorded/store';
import { expect, test } from 'vitest';
import { contents, simulate } from './cluster.js';
import { Channel, stranger } from './stranger.js';

async function clusterWithData() {
  const cluster = await simulate({ size: 2 });
  const [a, b] = cluster.members;
  a.map.set('before', 1);
  async function expectUnharmed() {
    b.map.set('after', 2);
    await cluster.network.run(100);
    expect([a, b].map(contents)).toEqual(Array(2).fill({ before: 1, after: 2 }));
    expect(a.statusesOf('member-1')).toEqual(['alive']);
  }
  return { ...cluster, a, expectUnharmed };
}

test.each([
  ['a huge length', (link) => link.stream.write(Buffer.of(0xff, 0xff, 0xff, 0x7f))],
  [
    'a first frame over the limit of a hello',
    (link) => link.stream.write(Buffer.of(1 + 128, 128, 64)),
  ],
  ['data before the hello', (link) => link.send(Channel.store, Buffer.of(1, 2, 3))],
  ['a hello that is not MessagePack', (link) => link.send(Channel.control, Buffer.of(0xc1))],
  [
    'a hello that declares a huge array',
    (link) => link.send(0, Buffer.of(0xdd, 255, 255, 255, 255)),
  ],
  ['a hello with a wrong field', (link) => link.hello({ id: 7 })],
  ['a hello with a broken member list', (link) => link.hello({ members: Uint8Array.of(1, 2) })],
  [
    'a broken frame after the hello',
    (link) => {
      link.hello();
      link.send(Channel.store, Buffer.alloc(20, 0xff));
    },
  ],
])('%s closes that link, is counted, and harms nothing', async (_, send) => {
  const { network, a, expectUnharmed } = await clusterWithData();
  const link = await (await stranger(network)).dial(a);
  send(link);
  await network.until(() => link.isClosed, 100);
  expect(a.stats().links).toMatchObject({ malformed: 1, pending: 0, open: 1 });
  expect(a.log.said('closed a link that carried garbage')).toHaveLength(1);
  await expectUnharmed();
});

test('random bytes from many hosts are logged at a bounded rate', async () => {
  const { network, a, expectUnharmed } = await clusterWithData();
  for (let count = 0; count < 50; count++) {
    const caller = await stranger(network);
    (await caller.dial(a)).send(count % 2, caller.host.random.bytes(1 + count * 7));
  }
  await network.run(100);
  expect(a.stats().links.malformed).toBe(50);
  expect(a.log.said('closed a link that carried garbage')).toHaveLength(10);
  await expectUnharmed();
});

test('random datagrams harm nothing', async () => {
  const { network, a, expectUnharmed } = await clusterWithData();
  const { datagram, random } = network.host();
  const endpoint = await network.settle(datagram.bind(() => {}));
  for (let size = 0; size < 1_000; size++) endpoint.send(random.bytes(size), a.address);
  await network.run(100);
  expect(a.members()).toHaveLength(2);
  await expectUnharmed();
});

test('silent callers are dropped in time, and cannot lock a member out', async () => {
  const { network, start, formed } = await simulate();
  const a = start({ limits: { maxPendingLinks: 4, helloTimeoutMs: 2_000 } });
  const caller = await stranger(network);
  const links = [];
  for (let count = 0; count < 10; count++) links.push(await caller.dial(a.host));
  await formed([a, start({ seeds: [a.host.address] })], 200);
  expect(a.stats().links.pending).toBe(3);
  await network.run(2_100);
  expect(links.filter(({ isClosed }) => !isClosed)).toEqual([]);
  expect(a.stats().links).toMatchObject({ pending: 0, silent: 10 });
});

test.each([
  ['not MessagePack', Uint8Array.of(0xc1)],
  ['of another shape', encodeValue({ name: 1 })],
  ['a name with control characters', encodeValue(['\u001b[2J', '127.0.9.9:1'])],
])('a member whose payload is %s is listed with no name, and keeps no link', async (_, payload) => {
  const { network, a, expectUnharmed } = await clusterWithData();
  const { id, host, dial } = await stranger(network, { payload });
  const link = await dial(a);
  link.hello();
  await network.until(() => link.isClosed, 6_000);
  expect(a.members()).toContainEqual({
    id,
    name: '',
    address: host.address,
    status: 'alive',
    tags: {},
  });
  await expectUnharmed();
});
