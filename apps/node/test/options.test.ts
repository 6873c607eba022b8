import { createServer } from '@uncorded/node';
import { expect, test } from 'vitest';
import { parseOptions } from '../src/options.js';

test.each([
  [{ prot: 1 }, 'Unknown option "prot"'],
  [{ limits: { maxKey: 1 } }, 'Unknown option "limits.maxKey"'],
  [{ swim: { speed: 1 } }, '"swim": There is no option "speed"'],
  [{ swim: { cluster: 'other' } }, '"swim": There is no option "cluster"'],
  [{ swim: { probeTimeoutMs: 600 } }, '"swim": The option probeTimeoutMs'],
  [{ swim: { preset: 'moon' } }, '"swim": The option preset'],
  [{ swim: 'wan' }, '"swim"'],
  [{ tags: ['api'] }, '"tags": Tags must be an object'],
  [{ tags: { port: 80 } }, '"tags": The tag "port"'],
  [{ tags: { note: 'x'.repeat(1_200) } }, '"tags": The member\'s name and tags take'],
  [{ port: 70_000 }, '"port"'],
  [{ port: 1.5 }, '"port"'],
  [{ host: '127.0.0.1:80' }, '"host"'],
  [{ advertise: '0.0.0.0:80' }, '"advertise"'],
  [{ advertise: '[::]:80' }, '"advertise"'],
  [{ advertise: 'fe80::1' }, '"advertise"'],
  [{ advertise: 'no host' }, '"advertise"'],
  [{ name: 'two\nlines' }, '"name"'],
  [{ name: 'é'.repeat(200) }, '"name"'],
  [{ cluster: '' }, '"cluster"'],
  [{ join: 7 }, '"join"'],
  [{ join: ['127.0.0.1:99999'] }, '"join": "127.0.0.1:99999" is not an address'],
  [{ join: 'https://localhost' }, '"join"'],
  [{ readyTimeout: -1 }, '"readyTimeout"'],
  [{ readyTimeout: '5s' }, '"readyTimeout"'],
  [{ dataDir: '' }, '"dataDir": expected the path of a folder'],
  [{ fsync: true }, '"fsync": it needs "dataDir"'],
  [{ storage: {} }, '"storage": expected load()'],
  [{ dataDir: 'data', storage: { load() {}, write() {}, close() {} } }, 'give only one of them'],
  [{ api: 'yes' }, '"api"'],
  [{ log: { info() {} } }, '"log"'],
  [{ transports: { link: {} } }, '"transports.link"'],
  [{ limits: { maxValueBytes: -1 } }, '"limits.maxValueBytes"'],
])('%j is refused by name', (options, text) => {
  expect(() => createServer({ listen: false, ...options })).toThrow(
    expect.objectContaining({ code: 'INVALID_OPTION', message: expect.stringContaining(text) }),
  );
});

test.each([
  ['127.0.0.1:1', '127.0.0.1:1'],
  [' LocalHost ', 'localhost:8199'],
  ['::1', '[::1]:8199'],
  ['[::1]', '[::1]:8199'],
  ['[::1]:1', '[::1]:1'],
  ['http://127.0.0.1:1/', '127.0.0.1:1'],
  ['http://[::1]:80', '[::1]:80'],
])('the seed %j is %s', (join, address) => {
  expect(parseOptions({ join }).seeds).toEqual([address]);
});

test("a custom transport's addresses are left as they are", () => {
  const transports = { link: { listen() {} } };
  expect(parseOptions({ transports, join: ['/run/A.sock'] }).seeds).toEqual(['/run/A.sock']);
});

test('an option that is undefined has its default', () => {
  const db = createServer({ listen: false, port: undefined, limits: { maxKeyBytes: undefined } });
  expect(() => db.createMap('map').set('k'.repeat(10_000), 1)).toThrow(
    expect.objectContaining({ code: 'KEY_TOO_LARGE' }),
  );
});

test('a preset sets the timing, and other tuning goes on top', () => {
  const { swim } = parseOptions({ swim: { preset: 'wan', forgetAfterMs: Infinity } });
  expect(swim.probeIntervalMs).toBeGreaterThan(parseOptions({ swim: {} }).swim.probeIntervalMs);
  expect(swim.forgetAfterMs).toBe(Infinity);
});

test('limits reach the store', () => {
  const db = createServer({ listen: false, limits: { maxValueBytes: 100 } });
  expect(() => db.createMap('map').set('key', 'v'.repeat(200))).toThrow(
    expect.objectContaining({ code: 'VALUE_TOO_LARGE' }),
  );
});
