import { createSwim } from '@uncorded/swim';
import { describe, expect, test } from 'vitest';
import {
  allAlive,
  format,
  idOf,
  puppet,
  record,
  simulate,
  start,
  text,
  withCode,
} from './cluster.js';

const encode = (packet) => format.encode({ sender: idOf(0), news: [], sample: [], ...packet });

describe('a datagram', () => {
  const good = encode({ news: [record(1), record(2)] });

  test.each([
    ['malformed', 'empty', new Uint8Array(0)],
    ['malformed', 'cut short', good.subarray(0, -1)],
    ['malformed', 'too long by a byte', Uint8Array.of(...good, 0)],
    [
      'malformed',
      'wrong in its last record',
      encode({ news: [record(1), record(2, { version: 0.5 })] }),
    ],
    ['malformed', 'unprintable', encode({ news: [record(1, { address: '\x1b[2J' })] })],
    [
      'malformed',
      'over the payload limit',
      encode({ news: [record(1, { payload: new Uint8Array(1201) })] }),
    ],
    [
      'malformed',
      'over the limit of accusers',
      encode({ news: [record(1, { accusers: [1, 2, 3, 4].map(idOf) })] }),
    ],
    [
      'malformed',
      'over the broadcast limit',
      encode({
        news: [record(1)],
        broadcasts: [{ from: idOf(1), run: 0, serial: 0, data: new Uint8Array(1025) }],
      }),
    ],
    ['otherVersion', 'of another version', Uint8Array.from(good).fill(2, 1, 2)],
    ['otherCluster', 'of another cluster', Uint8Array.from(good).fill(7, 3, 4)],
  ])('counts as %s and changes nothing when it is %s', async (reason, _, bytes) => {
    const { network, members } = await simulate({ size: 1 });
    await (await puppet(network)).sendBytes(members[0], bytes);
    const drops = Object.entries(members[0].swim.stats().dropped).filter(([, count]) => count > 0);
    expect(drops).toEqual([[reason, 1]]);
    expect(members[0].swim.members()).toHaveLength(1);
  });

  test('is dropped when it is over the limit of the transport', async () => {
    const { network } = await simulate({ size: 1 });
    const { address, datagram } = network.host();
    const bind = async (receive) => {
      const endpoint = await datagram.bind(receive);
      return { address, maxDatagramBytes: 400, send() {}, close: () => endpoint.close() };
    };
    const { swim } = await start(network, { transport: { bind } });
    const news = [record(1, { payload: new Uint8Array(500) })];
    await (await puppet(network)).send({ address }, { news });
    expect(swim.stats().dropped.tooLarge).toBe(1);
  });

  test('cannot grow the list past maxMembers', async () => {
    const { network, members } = await simulate({ size: 1, maxMembers: 3 });
    await (await puppet(network)).send(members[0], { news: [1, 2, 3, 4].map((i) => record(i)) });
    expect(members[0].swim.stats()).toMatchObject({ members: { alive: 3 }, membersRefused: 2 });
  });
});

test('a damaged or foreign member list is refused whole', async () => {
  const { network, members } = await simulate({ size: 3 });
  const { swim } = await start(network);
  const foreign = await start(network, { cluster: 'other' });
  const list = members[0].swim.exportMembers();
  for (const bytes of [list.subarray(0, -1), foreign.swim.exportMembers(), encode({}), 'text']) {
    expect(() => swim.importMembers(bytes)).toThrow(withCode('MALFORMED'));
  }
  expect(swim.members()).toHaveLength(1);
});

test('a wrong payload throws, and the earlier one stands', async () => {
  const { members } = await simulate({ size: 1, payload: text('kept') });
  const { swim } = members[0];
  expect(() => swim.setPayload(new Uint8Array(1201))).toThrow(withCode('PAYLOAD_TOO_LARGE'));
  expect(() => swim.setPayload('text')).toThrow(withCode('INVALID_PAYLOAD'));
  swim.self.payload.fill(0);
  expect(swim.self.payload).toEqual(text('kept'));
});

test('small datagrams lower the payload limit', async () => {
  const { members } = await simulate({ size: 1, network: { maxDatagramBytes: 512 } });
  expect(() => members[0].swim.setPayload(new Uint8Array(500))).toThrow(/at most 3\d\d/);
});

test.each([
  [{ transport: undefined }, /transport must be/],
  [{ probeInterval: 5 }, /no option "probeInterval".*probeIntervalMs/],
  [{ probeIntervalMs: '1s' }, /probeIntervalMs must be a whole number/],
  [{ gossipFanout: 0 }, /gossipFanout must be/],
  [{ probeTimeoutMs: 900 }, /at most half/],
  [{ id: 'web-1' }, /id must be a UUID/],
  [{ preset: 'LAN' }, /'loopback', 'lan' or 'wan'/],
  [{ lifeguard: 'no' }, /true or false/],
  [{ joinTimeoutMs: Infinity }, /joinTimeoutMs must be/],
  [{ cluster: '' }, /cluster must be/],
  [{ codec: () => {} }, /codec must be/],
  [{ advertise: () => '0.0.0.0:8199' }, /can reach/],
])('the options %o are refused, and leave nothing bound', async (options, message) => {
  const { network } = await simulate({ size: 1 });
  const { datagram: transport, clock } = network.host();
  await expect(createSwim({ transport, clock, ...options })).rejects.toMatchObject({
    code: 'INVALID_OPTION',
    message: expect.stringMatching(message),
  });
  await createSwim({ transport, clock });
});

test('join refuses what is not a list of addresses', async () => {
  const { members } = await simulate({ size: 1 });
  for (const seeds of [undefined, [''], [8199]]) {
    await expect(members[0].swim.join(seeds)).rejects.toMatchObject({ code: 'INVALID_ADDRESS' });
  }
});

test('listeners that throw, reject or call back disturb neither the protocol nor others', async () => {
  const errors = [];
  const { network, members } = await simulate({ size: 3 });
  const late = await start(network, { onError: (error) => errors.push(error.message) });
  const seen = [];
  late.swim.on('member', () => {
    throw new Error('thrown');
  });
  late.swim.on('member', () => Promise.reject(new Error('rejected')));
  late.swim.on('member', ({ id }) => id !== late.id && late.swim.setPayload(text('called')));
  late.swim.on('member', ({ id }) => seen.push(id));
  await network.settle(late.swim.join(members[0].address));
  await network.run(5000);
  expect(allAlive([...members, late])).toBe(true);
  expect(members[2].view(late).payload).toEqual(text('called'));
  expect(seen.toSorted()).toEqual([...members, late].map(({ id }) => id).sort());
  expect(errors.toSorted()).toEqual([...Array(4).fill('rejected'), ...Array(4).fill('thrown')]);
  expect(late.swim.stats().listenerErrors).toBe(8);
});
