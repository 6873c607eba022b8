import fc from 'fast-check';
import { expect, test } from 'vitest';
import { encodeFrame, FrameReader } from '../src/wire/frames.js';

const bytesOf = (channel, body) => Buffer.concat(encodeFrame(channel, body));

function readAll(reader, chunks) {
  const frames = [];
  for (const chunk of chunks) {
    reader.push(chunk);
    for (let frame = reader.next(); frame; frame = reader.next()) frames.push(frame);
  }
  return frames;
}

test('frames read back the same wherever the stream is cut', () => {
  const length = fc.oneof(fc.nat(300), fc.constantFrom(0, 127, 128, 4096, 4097, 16_384, 300_000));
  const frames = fc.array(fc.record({ channel: fc.nat(255), length }), { maxLength: 6 });
  const cuts = fc.array(fc.oneof(fc.nat(5), fc.nat(70_000)), { maxLength: 30 });
  const property = fc.property(frames, cuts, (shapes, sizes) => {
    const sent = shapes.map(({ channel, length }) => ({
      channel,
      body: Buffer.alloc(length, `body ${channel}`),
    }));
    let rest = Buffer.concat(sent.map(({ channel, body }) => bytesOf(channel, body)));
    const chunks = sizes.map((size) => {
      const chunk = rest.subarray(0, size);
      rest = rest.subarray(size);
      return chunk;
    });
    const read = readAll(new FrameReader(300_000), [...chunks, rest]);
    expect(read.map(({ channel }) => channel)).toEqual(sent.map(({ channel }) => channel));
    expect(read.every(({ body }, at) => sent[at].body.equals(body))).toBe(true);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test('a small frame costs two bytes and one write, and a large body is not copied', () => {
  expect(encodeFrame(1, Uint8Array.of(9))).toEqual([Buffer.of(1, 1, 9)]);
  const large = new Uint8Array(100_000);
  expect(encodeFrame(1, large)[1]).toBe(large);
});

test('a length over the limit is refused before any of the body has come', () => {
  const header = bytesOf(1, new Uint8Array(1001)).subarray(0, 2);
  expect(() => readAll(new FrameReader(1000), [header])).toThrow(
    expect.objectContaining({ code: 'FRAME_TOO_LARGE' }),
  );
});

test('a length that never ends is refused', () => {
  expect(() => readAll(new FrameReader(1000), [Buffer.alloc(5, 0x80)])).toThrow(
    expect.objectContaining({ code: 'MALFORMED_FRAME' }),
  );
});

test('a raised limit holds for the next frame of the same chunk', () => {
  const reader = new FrameReader(10);
  reader.push(Buffer.concat([bytesOf(0, new Uint8Array(10)), bytesOf(1, new Uint8Array(500))]));
  expect(reader.next().body).toHaveLength(10);
  reader.limitChannels(new Map([[1, 500]]));
  expect(reader.next().body).toHaveLength(500);
});
