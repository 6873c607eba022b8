import { SimulatedNetwork } from '@uncorded/transport/simulation';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { tarantoolCodec } from '../src/codec/tarantool.js';
import { createSwim } from '../src/index.js';

const open = (address) => tarantoolCodec().open({ cluster: 'any', address });
const bytesOf = (hex) => new Uint8Array(Buffer.from(hex.replaceAll(' ', ''), 'hex'));
const hexOf = (bytes) => Buffer.from(bytes).toString('hex');

const ADDRESS = '127.0.0.1:35950';
const ID = '01020304-0506-0708-090a-0b0c0d0e0f10';
const format = open(ADDRESS);

const META = '83 0001 01ce7f000001 02cd8c6e';
const UUID = 'c410 0403020106050807090a0b0c0d0e0f10';
const PROBE = '02 83 0000 0107 0200';
const PING = `${META} 82 00${UUID} ${PROBE}`;
const pingAt = (generation) => `${META} 82 00${UUID} 02 83 0000 01${generation} 0200`;
const newsOf = (member) => `${META} 82 00${UUID} 03 91 ${member}`;
const MEMBER = `0000 01ce7f000001 0201 03${UUID} 0407 0500`;

const integer = fc.oneof(fc.nat(300), fc.nat(2 ** 17), fc.maxSafeNat());
const incarnation = { generation: integer, version: integer };
const address = fc
  .tuple(fc.nat(255), fc.nat(255), fc.integer({ min: 1, max: 65_535 }))
  .map(([c, d, port]) => `127.1.${c}.${d}:${port}`);
const maybe = (value) => fc.option(value, { nil: undefined });
const record = fc.record({
  id: fc.uuid(),
  address,
  status: fc.constantFrom('alive', 'suspect', 'dead', 'left'),
  ...incarnation,
  payload: maybe(fc.uint8Array({ maxLength: 40 })),
});
const packets = fc.record({
  sender: fc.uuid(),
  probe: maybe(fc.record({ type: fc.constantFrom('ping', 'ack'), ...incarnation })),
  route: maybe(fc.record({ source: address, destination: address, forwarded: fc.constant(true) })),
  quit: maybe(fc.record(incarnation)),
  news: fc.array(record, { maxLength: 6 }),
  sample: fc.array(record, { maxLength: 6 }),
});
const check = (property) => fc.assert(property, { seed: 7, numRuns: 200 });

test('a ping that Tarantool answers is written byte for byte', () => {
  const probe = { type: 'ping', generation: 7, version: 0, sequence: 3, target: ID };
  const packet = { sender: ID, probe, listHash: 5, news: [], sample: [] };
  expect(hexOf(format.encode(packet))).toBe(hexOf(bytesOf(PING)));
});

test('a bare probe says that its sender is alive at the meta address', () => {
  expect(open('127.0.0.2:1').decode(bytesOf(PING))).toEqual({
    sender: ID,
    probe: { type: 'ping', generation: 7, version: 0 },
    news: [],
    sample: [{ id: ID, address: ADDRESS, status: 'alive', generation: 7, version: 0 }],
  });
});

test('a large generation is an unsigned integer, never a float', () => {
  const probe = { type: 'ping', generation: Number.MAX_SAFE_INTEGER, version: 0 };
  const bytes = format.encode({ sender: ID, probe, news: [], sample: [] });
  expect(hexOf(bytes)).toBe(hexOf(bytesOf(pingAt('cf001fffffffffffff'))));
  expect(format.decode(bytes).probe).toEqual(probe);
});

test('an integer may be wider than it needs, as Tarantool writes it', () => {
  expect(format.decode(bytesOf(pingAt('cf0000000000000007')))).toEqual(
    format.decode(bytesOf(PING)),
  );
});

test('a packet comes back as it was, and within the size that was promised', () => {
  check(
    fc.property(packets, (packet) => {
      const bytes = format.encode(packet);
      const { sender, probe, route, quit, news, sample } = packet;
      const records = [...news, ...sample];
      const isImplied = probe && !route && !quit && records.every(({ id }) => id !== sender);
      const implied = isImplied ? [expect.objectContaining({ id: sender })] : [];
      expect(format.decode(bytes)).toEqual({ ...packet, sample: [...sample, ...implied] });
      const recordBytes = records.reduce((sum, it) => sum + format.recordBytes(it), 0);
      expect(bytes.length).toBeLessThanOrEqual(format.envelopeBytes(packet) + recordBytes);
    }),
  );
});

test('a route counts as forwarded once a relay has put its own address on it', () => {
  const route = { source: ADDRESS, destination: '127.0.0.3:3', forwarded: false };
  const probe = { type: 'ping', generation: 7, version: 0 };
  const sent = { sender: ID, probe, route, news: [], sample: [] };
  const relay = open('127.0.0.2:2');
  const atRelay = relay.decode(format.encode(sent));
  expect(atRelay).toEqual(sent);
  expect(open(route.destination).decode(relay.encode(atRelay))).toEqual({
    ...sent,
    route: { ...route, forwarded: true },
  });
});

test('an absent payload is unknown, and an empty one is empty', () => {
  const payloadOf = (member) => format.decode(bytesOf(newsOf(member))).news[0].payload;
  expect(payloadOf(`86 ${MEMBER}`)).toBeUndefined();
  expect(payloadOf(`87 ${MEMBER} 06c400`)).toEqual(new Uint8Array(0));
});

test('a payload keeps no view of its datagram', () => {
  const bytes = Buffer.from(bytesOf(newsOf(`87 ${MEMBER} 06c40109`)));
  const { news } = format.decode(bytes);
  bytes.fill(0);
  expect(news[0].payload).toEqual(Uint8Array.of(9));
});

test('a datagram may have 1,440 bytes, and no more', () => {
  const member = { id: ID, address: ADDRESS, status: 'alive', generation: 1, version: 1 };
  const encode = (sizeBytes) => {
    const news = [1000, sizeBytes].map((size) => ({ ...member, payload: new Uint8Array(size) }));
    return format.encode({ sender: ID, news, sample: [] });
  };
  const sizeBytes = 300 + 1440 - encode(300).length;
  expect(encode(sizeBytes)).toHaveLength(1440);
  expect(format.decode(encode(sizeBytes)).news).toHaveLength(2);
  expect(format.decode(encode(sizeBytes + 1))).toBe('malformed');
});

test.each([
  ['a version of zero', PING.replace('83 0001', '83 0000')],
  ['a sender with no port', PING.replace(META, '82 0001 01ce7f000001')],
  ['a port over 65,535', PING.replace('02cd8c6e', '02ce00010000')],
  ['an IP address of over 32 bits', PING.replace('ce7f000001', 'cf000000017f000001')],
  ['half a route', PING.replace(META, `84${META.slice(2)} 03 82 00ce7f000001 0101`)],
  ['an empty body', `${META} 80`],
  ['a UUID that is not first', `${META} 82 ${PROBE} 00${UUID}`],
  ['a short UUID', `${META} 81 00c40101`],
  ['an unknown key', `${META} 83 00${UUID} ${PROBE} 0500`],
  ['a repeated key', `${META} 83 00${UUID} ${PROBE} ${PROBE}`],
  ['bytes after the body', `${PING} 00`],
  ['an unknown type of probe', PING.replace('83 0000', '83 0002')],
  ['a float', pingAt('cb401c000000000000')],
  ['a signed integer', pingAt('d007')],
  ['a generation beyond the safe integers', pingAt('cf0020000000000000')],
  ['a quit with no version', `${META} 82 00${UUID} 04 81 0007`],
  ['an unknown status', newsOf(`86 ${MEMBER.replace('0000', '0004')}`)],
  ['a payload of 1,201 bytes', newsOf(`87 ${MEMBER} 06c504b1${'00'.repeat(1201)}`)],
  ['a list that declares four billion members', `${META} 82 00${UUID} 03 ddffffffff`],
])('%s is refused', (_, hex) => {
  expect(format.decode(bytesOf(hex))).toBe('malformed');
});

test('a datagram that is cut short anywhere is refused whole', () => {
  const cuts = fc.property(packets, (packet) => {
    const bytes = format.encode(packet);
    const outcomes = Array.from(bytes, (_, size) => format.decode(bytes.subarray(0, size)));
    expect(new Set(outcomes)).toEqual(new Set(['malformed']));
  });
  fc.assert(cuts, { seed: 7, numRuns: 20 });
});

test('a mutated datagram is refused, or is a packet that can be written again', () => {
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 3 });
  const outcomes = new Set();
  check(
    fc.property(packets, edits, (packet, changes) => {
      const bytes = format.encode(packet);
      for (const [at, byte] of changes) bytes[at % bytes.length] = byte;
      const decoded = format.decode(bytes);
      outcomes.add(typeof decoded);
      if (decoded === 'malformed') return;
      const { sender, probe, quit, news, sample } = decoded;
      const again = format.decode(format.encode(decoded));
      expect(again).toEqual({ sender, probe, quit, news, sample, route: again.route });
    }),
  );
  expect(outcomes).toEqual(new Set(['string', 'object']));
});

test.each(['[::1]:3301', 'localhost:3301', '127.0.0.256:1', '127.0.0.01:1', '127.0.0.1:0', '/a'])(
  'a member cannot start at %s, and its record fits in no packet',
  async (advertise) => {
    const { datagram, clock } = new SimulatedNetwork({ seed: 7 }).host();
    const starting = createSwim({ transport: datagram, clock, advertise, codec: tarantoolCodec() });
    await expect(starting).rejects.toMatchObject({
      code: 'INVALID_ADDRESS',
      message: expect.stringContaining('IPv4'),
    });
    const member = { id: ID, address: advertise, status: 'alive', generation: 1, version: 1 };
    expect(format.recordBytes(member)).toBe(Number.POSITIVE_INFINITY);
  },
);

test('where the transport allows larger datagrams, packets are still filled to 1,440 bytes', async () => {
  const network = new SimulatedNetwork({ seed: 7, maxDatagramBytes: 9000 });
  const members = [];
  for (let index = 1; index <= 4; index++) {
    const { datagram: transport, clock, random } = network.host(`127.0.0.${index}:3301`);
    const payload = new Uint8Array(1200);
    const member = await createSwim({ transport, clock, random, payload, codec: tarantoolCodec() });
    members.push(member);
    await network.settle(member.join(members[0].self.address));
  }
  await network.run(10_000);
  for (const member of members) {
    expect(member.members().map(({ payload }) => payload?.length)).toEqual([
      1200, 1200, 1200, 1200,
    ]);
    expect(member.stats()).toMatchObject({ sendErrors: 0, dropped: { tooLarge: 0, malformed: 0 } });
  }
});
