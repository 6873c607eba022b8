// What a member of wire version 1 really sent. Every later release must still understand it.

import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { DatagramCipher } from '../../links/src/encryption/datagram-cipher.js';
import { Keys } from '../../links/src/encryption/keys.js';
import { FrameReader } from '../../links/src/wire/frames.js';
import { decodeOpening, encodeHello } from '../../links/src/wire/hello.js';
import { simulate } from './cluster.js';

const recording = JSON.parse(
  readFileSync(new URL('fixtures/wire-1.json', import.meta.url), 'utf8'),
);
const bytesOf = (base64) => Buffer.from(base64, 'base64');

test('a member of wire version 1 joins, repairs, pushes, is confirmed, hands over and leaves', async () => {
  const { network, start } = await simulate();
  const member = start({ address: recording.to });
  const old = network.host(recording.from);
  const datagrams = await old.datagram.bind(() => {});
  const links = await old.link.listen((stream) => stream.destroy());
  await network.run(recording.sent[0].atMs - 1);
  const link = await network.settle(links.dial(recording.to, new AbortController().signal));
  link.resume();
  const lagMs = network.elapsedMs - recording.sent[0].atMs;
  for (const { atMs, datagram, linkBytes } of recording.sent) {
    await network.run(Math.max(0, atMs + lagMs - network.elapsedMs));
    if (datagram) datagrams.send(bytesOf(datagram), recording.to);
    else link.write(bytesOf(linkBytes));
  }
  await network.run(100);

  expect(member.members()[1]).toMatchObject({ name: 'old', tags: { zone: 'b' }, status: 'left' });
  expect(Object.fromEntries(member.map)).toEqual({
    repaired: 'x'.repeat(500),
    pushed: {
      at: new Date(5),
      bytes: Uint8Array.of(1, 2),
      text: 'grüße \ud800',
      numbers: [-0, 0.5, -70_000],
    },
  });
  const codes = member.createExpiringSet('codes', { ttl: 60_000 });
  expect([[...codes.keys()], codes.isRemoved('spent')]).toEqual([['inherited'], true]);
  const { links: linkStats, swim, store } = member.stats();
  expect([
    linkStats.malformed,
    Object.values(swim.dropped).filter(Boolean),
    store.stateHash,
  ]).toEqual([0, [], recording.stateHash]);
  expect(await network.settle(codes.take('inherited'))).toMatchObject({ doc: 'code' });
});

test('with no feature to state, a hello has the very bytes of wire version 1', () => {
  const reader = new FrameReader(1024);
  reader.push(bytesOf(recording.sent[0].linkBytes));
  const frame = reader.next();
  const { cluster, id, serial, members } = decodeOpening(frame);
  expect([...encodeHello({ cluster, id, serial, members })]).toEqual([...frame.body]);
});

test('a secret gives the keys of wire version 1', () => {
  const { secret, atMs, datagram, linkKey, linkIdentityKey } = recording.sealed;
  const keys = new Keys(secret, 'uncorded');
  expect([keys.derive('link key'), keys.derive('link identity')]).toEqual(
    [linkKey, linkIdentityKey].map(bytesOf),
  );
  expect(
    Buffer.from(new DatagramCipher([keys]).decrypt(bytesOf(datagram), atMs).bytes).toString(),
  ).toBe('ping');
});
