import { expect, test } from 'vitest';
import { latin1, readUtf8 } from '../src/encoding/text.js';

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
