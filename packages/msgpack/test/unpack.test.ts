import { Unpackr } from 'msgpackr/unpack';
import { expect, test, vi } from 'vitest';
import { boundedUnpack, pack } from '../src/index.js';

test.each([
  ['a huge array', [0xdd, 0x7f, 0xff, 0xff, 0xff]],
  ['many large arrays', Array(400).fill([0xdc, 0xff, 0xff]).flat()],
  ['deep nesting', [...Array(1000).fill(0x91), 0]],
  ['a long string', [0xda, 0xff, 0xff, 0x61]],
  ['a huge map', [0xdf, 0x7f, 0xff, 0xff, 0xff]],
  ['an extension', [0xd4, 0x72, 0x40, 0x90]],
])('bytes that declare %s never reach msgpackr', (_, bytes) => {
  using unpack = vi.spyOn(Unpackr.prototype, 'unpack');
  expect(boundedUnpack(Uint8Array.from(bytes), 3)).toBeUndefined();
  expect(unpack).not.toHaveBeenCalled();
});

const sizes = [0, 15, 16, 31, 32, 255, 256, 65_535, 65_536];
const values = [
  ...[null, true, false, 0.5, 2n ** 63n, -(2n ** 62n)],
  ...[0, 128, 2 ** 8, 2 ** 16, 2 ** 32].flatMap((number) => [number, -1 - number]),
  ...sizes.flatMap((size) => [
    'x'.repeat(size),
    Buffer.alloc(size),
    Array(size).fill(1),
    Object.fromEntries(Array.from({ length: size }, (_, at) => [`k${at}`, 1])),
  ]),
];

test('every plain type is read at each of its widths, and refused if cut or overlong', () => {
  for (const value of values) {
    const bytes = Buffer.from(pack(value));
    expect(bytes.equals(pack(boundedUnpack(bytes, 1)))).toBe(true);
    expect(boundedUnpack(bytes.subarray(0, -1), 1)).toBeUndefined();
    expect(boundedUnpack(Buffer.concat([bytes, Buffer.of(0)]), 1)).toBeUndefined();
  }
  expect(boundedUnpack(Buffer.of(0xca, 0x3f, 0, 0, 0), 1)).toBe(0.5);
});

test('maps count as levels, and cannot set a prototype', () => {
  const bytes = pack(JSON.parse('{ "__proto__": { "isAdmin": true } }'));
  expect(boundedUnpack(bytes, 1)).toBeUndefined();
  expect(Object.getPrototypeOf(boundedUnpack(bytes, 2))).toBe(Object.prototype);
});

test('a map whose key is a map is refused', () => {
  expect(boundedUnpack(Buffer.of(0x81, 0x80, 1), 2)).toBeUndefined();
});
