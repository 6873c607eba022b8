import { expect, test } from 'vitest';
import { ILL_FORMED, latin1, readUtf8, writeUtf8 } from '../src/encoding/text.js';

// These rest on methods of Buffer that Node does not document, and may drop or change.

test('every byte is written and read as one character, as the documented calls do', () => {
  const text = String.fromCharCode(...Array.from({ length: 256 }, (_, code) => code));
  const bytes = new Uint8Array(260).subarray(1);
  latin1.write(text, bytes, 2);
  expect([...bytes]).toEqual([0, 0, ...Buffer.from(text, 'latin1'), 0]);
  expect(latin1.read(bytes, 2, 258)).toBe(text);
});

test('UTF-8 is read between two positions, with a leading BOM kept', () => {
  const bytes = new Uint8Array(Buffer.from('ab\ufeffé😀cd')).subarray(1);
  expect(readUtf8(bytes, 1, 10)).toBe('\ufeffé😀');
});

test.each([1, 20])('UTF-8 is written as the documented calls write it, %i times over', (count) => {
  const text = '\0\x7f\x80\u07ff\u0800\ud7ff\ue000\uffff\u{10000}\u{10ffff}'.repeat(count);
  const bytes = new Uint8Array(1000).subarray(1);
  const size = writeUtf8(text, bytes, 2, 900);
  expect([...bytes.subarray(2, 2 + size)]).toEqual([...Buffer.from(text)]);
  for (const lone of ['\ud800', '\udc00', '\udc00\ud800', '\ud800a']) {
    expect(writeUtf8(text + lone, bytes, 2, 900)).toBe(ILL_FORMED);
  }
});

test('short UTF-8 is read as the documented calls read it, valid or not', () => {
  const edges = [0x41, 0x80, 0x9f, 0xa0, 0xbf, 0xc1, 0xc2, 0xdf, 0xe0, 0xed, 0xef, 0xf0, 0xff];
  const longer = (lists) => lists.flatMap((list) => edges.map((byte) => [...list, byte]));
  const misread = longer(longer(longer(longer([[]])))).filter((list) => {
    const bytes = Buffer.from(list);
    return [1, 2, 3, 4].some((to) => readUtf8(bytes, 0, to) !== bytes.toString('utf8', 0, to));
  });
  expect(misread).toEqual([]);
});
