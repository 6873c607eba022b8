import fc from 'fast-check';
import { expect, test } from 'vitest';
import { allAlive, bareCodec, format, idOf, simulate, start } from './cluster.js';

const optional = (arbitrary) => fc.option(arbitrary, { nil: undefined });
const integer = fc.oneof(fc.nat(300), fc.maxSafeNat());
const address = fc.string({ minLength: 1, maxLength: 60 });
const incarnation = { generation: integer, version: integer };
const records = fc.array(
  fc.record({
    id: fc.uuid(),
    address,
    status: fc.constantFrom('alive', 'suspect', 'dead', 'left'),
    payload: optional(fc.uint8Array({ maxLength: 300, size: 'max' })),
    accusers: optional(fc.array(fc.uuid(), { maxLength: 3 })),
    ...incarnation,
  }),
  { maxLength: 20, size: 'max' },
);
const broadcast = fc.record({
  from: fc.uuid(),
  run: integer,
  serial: integer,
  data: fc.uint8Array(),
});
const packets = fc.record({
  sender: fc.uuid(),
  probe: optional(
    fc.record({
      type: fc.constantFrom('ping', 'ack'),
      sequence: optional(integer),
      target: optional(fc.uuid()),
      ...incarnation,
    }),
  ),
  listHash: optional(fc.nat()),
  route: optional(fc.record({ source: address, destination: address, forwarded: fc.boolean() })),
  receipt: optional(integer),
  quit: optional(fc.record(incarnation)),
  news: records,
  sample: records,
  broadcasts: optional(fc.array(broadcast, { minLength: 1, maxLength: 4 })),
});

test('a packet reads back as it was written, and is no larger than predicted', () => {
  const property = fc.property(packets, (packet) => {
    const bytes = format.encode(packet);
    expect(format.decode(bytes)).toEqual(packet);
    const sizes = [...packet.news, ...packet.sample].map(format.recordBytes);
    sizes.push(...(packet.broadcasts ?? []).map(format.broadcastBytes));
    expect(bytes.length).toBeLessThanOrEqual(
      sizes.reduce((a, b) => a + b, format.envelopeBytes(packet)),
    );
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test('a cut packet is refused, and a changed one is refused or valid', { tags: 'slow' }, () => {
  const property = fc.property(packets, fc.nat(), fc.nat(255), (packet, position, byte) => {
    const bytes = Uint8Array.from(format.encode(packet));
    expect(format.decode(bytes.subarray(0, position % bytes.length))).toBe('malformed');
    bytes[position % bytes.length] = byte;
    const decoded = format.decode(bytes);
    if (typeof decoded !== 'string') expect(format.decode(format.encode(decoded))).toEqual(decoded);
  });
  fc.assert(property, { seed: 2, numRuns: 300 });
});

test('the bytes of version 1 stay as they are', () => {
  const probe = { type: 'ping', generation: 7, version: 1, sequence: 2, target: idOf(2) };
  const bytes = format.encode({ sender: idOf(1), probe, news: [], sample: [] });
  expect(Buffer.from(bytes).toString('hex')).toMatchInlineSnapshot(
    `"9401ce9d65f7d5c410000000000000400080000000000000019500070102c41000000000000040008000000000000002"`,
  );
});

test('the core runs on a format with no sequence, target, receipt or list hash', async () => {
  const codec = bareCodec;
  const { network, members } = await simulate({ size: 3, codec });
  const [a, b, c] = members;
  const d = await start(network, { codec });
  await network.settle(d.swim.join(a.address));
  network.partition([a], [c]);
  await network.run(30_000);
  expect(allAlive([...members, d])).toBe(true);
  await network.settle(d.swim.leave(), 20);
  network.heal();
  network.crash(b);
  await network.run(10_000);
  expect([b, c, d].map(a.statusesOf)).toEqual([
    ['alive', 'suspect', 'dead'],
    ['alive'],
    ['alive', 'left'],
  ]);
});
