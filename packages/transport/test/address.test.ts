import { formatAddress, parseAddress } from '@uncorded/transport';
import { expect, test } from 'vitest';

test.each([
  ['127.0.0.1:8199', '127.0.0.1', 8199],
  ['[::1]:80', '::1', 80],
  ['[fe80::1%lo]:0', 'fe80::1%lo', 0],
  ['Web_1.example.:65535', 'Web_1.example.', 65_535],
])('%s is split and joined again', (text, host, port) => {
  expect(parseAddress(text)).toEqual({ host, port });
  expect(formatAddress(host, port)).toBe(text);
});

test.each([
  '',
  'host',
  ':80',
  '::1:80',
  '[host]:80',
  'a b:80',
  'a:65536',
  'a:1\n',
  '127.1:80',
  undefined,
])('%j is not an address', (text) => {
  expect(() => parseAddress(text)).toThrow(expect.objectContaining({ code: 'INVALID_ADDRESS' }));
});

test('an IPv4-mapped host is written as IPv4', () => {
  expect(formatAddress('::ffff:127.0.0.1', 1)).toBe('127.0.0.1:1');
});
