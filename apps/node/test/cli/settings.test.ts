import { expect, test } from 'vitest';
import {
  fromFlags,
  fromVariables,
  resolveSettings,
  serveSettings,
} from '../../src/cli/settings.js';
import { parseDuration } from '../../src/duration.js';

const resolve = (flags, env = {}) =>
  resolveSettings(serveSettings, [fromFlags(flags), fromVariables(env)]);

test('a member serves its API on loopback unless told otherwise', () => {
  expect(resolve({})).toMatchObject({ host: '127.0.0.1', port: 8199, api: true });
});

test('flags beat variables, which beat the defaults', () => {
  const env = { UNCORDED_PORT: 'unread', UNCORDED_API: 'true', UNCORDED_LOG_LEVEL: 'warn' };
  expect(resolve({ port: '0', api: false }, env)).toMatchObject({
    port: 0,
    api: false,
    logLevel: 'warn',
  });
});

test('variables may be untidy, or empty', () => {
  const env = {
    UNCORDED_PORT: ' 9000\r',
    UNCORDED_API: 'False',
    UNCORDED_JOIN: '127.0.0.1:1, 127.0.0.2:1,',
    UNCORDED_HOST: '',
  };
  expect(resolve({}, env)).toMatchObject({
    port: 9000,
    api: false,
    join: ['127.0.0.1:1', '127.0.0.2:1'],
    host: '127.0.0.1',
  });
});

test('the disk and the wait for readiness can be set', () => {
  const env = { UNCORDED_DATA_DIR: 'data', UNCORDED_READY_TIMEOUT: '30s' };
  expect(resolve({ fsync: true }, env)).toMatchObject({
    dataDir: 'data',
    fsync: true,
    readyTimeout: 30_000,
  });
});

test('tags and tuning are pairs', () => {
  const { tags, swim } = resolve(
    { swim: 'preset=WAN, relayCount=0,lifeguard=off,forgetAfterMs=Infinity' },
    { UNCORDED_TAGS: ' role = api,query=a=b\r\nempty=,__proto__=x,' },
  );
  expect(JSON.stringify(tags)).toBe('{"role":"api","query":"a=b","empty":"","__proto__":"x"}');
  expect(swim).toEqual({ preset: 'wan', relayCount: 0, lifeguard: false, forgetAfterMs: Infinity });
});

test.each([
  [{ tags: 'api' }, {}, '--tags must be pairs such as role=api'],
  [{}, { UNCORDED_TAGS: 'a=1,a=2' }, 'with each name once'],
  [{ port: '70000' }, {}, '--port must be a whole number from 0 to 65535; got "70000".'],
  [{ readyTimeout: 'soon' }, {}, '--ready-timeout must be a duration'],
  [{ host: '' }, {}, '--host must be some text'],
  [{ logLevel: 'loud' }, {}, '--log-level must be one of'],
  [{}, { UNCORDED_API: 'maybe' }, 'UNCORDED_API must be true or false'],
])('a wrong value names its source: %j %j', (flags, env, message) => {
  expect(() => resolve(flags, env)).toThrow(message);
});

test('durations have units, or are milliseconds', () => {
  expect(['0', '250', '500ms', '1.5s', '5m', ' 2H ', '7d'].map(parseDuration)).toEqual([
    0, 250, 500, 1500, 300_000, 7_200_000, 604_800_000,
  ]);
  const wrong = ['', 's', '-1s', '1e3', '5 minutes', '1w', '9'.repeat(30)];
  expect(wrong.filter((text) => parseDuration(text) !== undefined)).toEqual([]);
});
