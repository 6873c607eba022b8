import { Duplex } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { systemClock } from '@uncorded/transport';
import { expect, test } from 'vitest';
import { encodeFrame } from '../src/wire/frames.js';
import { Link } from '../src/wire/link.js';

function linkOnStream(clock = systemClock) {
  const writes = [];
  const stream = new Duplex({
    highWaterMark: 100,
    read() {},
    writev: (chunks, done) => writes.push({ count: chunks.length, done }),
  });
  const traffic = { bytesSent: 0, bytesReceived: 0 };
  const link = new Link(stream, { clock, maxFrameBytes: 1000, traffic, onGarbage() {} });
  return { link, stream, writes };
}

test('frames sent together leave in one write', async () => {
  const { link, writes } = linkOnStream();
  for (let count = 0; count < 5; count++) link.send(1, Uint8Array.of(count));
  await setImmediate();
  expect(writes.map(({ count }) => count)).toEqual([5]);
});

test('a full stream asks the sender to wait, and says when it has drained', async () => {
  const { link, writes } = linkOnStream();
  let drains = 0;
  link.listen({ frame() {}, drained: () => drains++ });
  expect([link.send(1, new Uint8Array(10)), link.send(1, new Uint8Array(200))]).toEqual([
    true,
    false,
  ]);
  await setImmediate();
  expect(drains).toBe(0);
  writes[0].done();
  await expect.poll(() => drains).toBe(1);
  expect(link.send(1, new Uint8Array(10))).toBe(true);
});

test('slow frames are spread over turns, and all are read before the link closes', async () => {
  let nowMs = 0;
  let turn = 0;
  const soon = (callback) =>
    systemClock.soon(() => {
      turn++;
      callback();
    });
  const { link, stream } = linkOnStream({ ...systemClock, monotonic: () => nowMs, soon });
  const turns = [];
  const closed = new Promise((resolve) =>
    link.listen({
      closed: resolve,
      frame() {
        nowMs += 2;
        turns.push(turn);
      },
    }),
  );
  stream.push(Buffer.concat(Array.from({ length: 6 }, () => encodeFrame(1, Buffer.of(0))[0])));
  stream.push(null);
  await closed;
  expect(turns).toEqual([0, 0, 1, 1, 2, 2]);
});
