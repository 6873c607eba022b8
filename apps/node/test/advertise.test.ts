import { expect, test } from 'vitest';
import { chooseHost } from '../src/advertise.js';

const on = (...addresses) => addresses.map((address) => ({ address, internal: false }));
const lo = ['127.0.0.1', '::1'].map((address) => ({ address, internal: true }));

test.each([
  [
    'skips link-local',
    '::',
    { lo, eth0: on('169.254.1.2', 'fe80::1'), eth1: on('192.0.2.5') },
    '192.0.2.5',
  ],
  ['prefers IPv4', '::', { lo, eth0: on('2001:db8::5', '192.0.2.5') }, '192.0.2.5'],
  ['takes IPv6 alone', '::', { lo, eth0: on('fe80::1', '2001:db8::5') }, '2001:db8::5'],
  ['offers no IPv6 for an IPv4 socket', '0.0.0.0', { lo, eth0: on('2001:db8::5') }, '127.0.0.1'],
  ['skips a bridge', '0.0.0.0', { docker0: on('192.0.2.1'), eth0: on('192.0.2.5') }, '192.0.2.5'],
  ['prefers a bridge to loopback', '0.0.0.0', { lo, docker0: on('192.0.2.1') }, '192.0.2.1'],
  ['keeps the order of equals', '::', { a: on('192.0.2.9'), b: on('192.0.2.5') }, '192.0.2.9'],
  ['falls back to loopback', '::', { eth0: on('fe80::1') }, '127.0.0.1'],
])('the advertised host %s', (_, wildcard, interfaces, expected) => {
  expect(chooseHost(wildcard, interfaces)).toBe(expected);
});
