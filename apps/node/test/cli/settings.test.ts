import { expect, test } from 'vitest';
import { parseOptions } from '../../src/options.js';
import { machine, optionsIn } from '../config/machine.js';

const resolve = (flags, env = {}) => machine({}, env).resolve(flags).options;

test('a member serves its API on loopback unless told otherwise', () => {
  expect(resolve({})).toEqual({ host: '127.0.0.1', api: true });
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

test('a data folder is synced, unless that is turned off', () => {
  const isSynced = (flags) => parseOptions(resolve({ dataDir: 'data', ...flags })).fsync;
  expect([isSynced({}), isSynced({ fsync: false })]).toEqual([true, false]);
});

test('tags and tuning are pairs', () => {
  const { tags, swim } = resolve(
    { swim: 'preset=WAN, relayCount=0,lifeguard=off,forgetAfterMs=Infinity' },
    { UNCORDED_TAGS: ' role = api,query=a=b\r\nempty=,__proto__=x,' },
  );
  expect(JSON.stringify(tags)).toBe('{"role":"api","query":"a=b","empty":"","__proto__":"x"}');
  expect(swim).toEqual({ preset: 'wan', relayCount: 0, lifeguard: false, forgetAfterMs: Infinity });
});

test('the file yields to variables, and limits are taken one by one', () => {
  const file = '{"name":"file","cluster":"file","limits":{"maxDepth":9,"maxKeyBytes":1}}';
  const env = { UNCORDED_NAME: 'variable', UNCORDED_LIMITS: 'maxKeyBytes=2kB' };
  expect(optionsIn(file, { limits: 'MAXVALUEBYTES=1.5MiB,helloTimeoutMs=2s' }, env)).toMatchObject({
    name: 'variable',
    cluster: 'file',
    limits: { maxDepth: 9, maxKeyBytes: 2000, maxValueBytes: 1_572_864, helloTimeoutMs: 2000 },
  });
});

test.each([
  ['static:127.0.0.1:1, 127.0.0.2:1', 'static', ['127.0.0.1:1', '127.0.0.2:1']],
  [
    'DNS:name=web.test,type=srv,interval=2s,servers=127.0.0.1:1 127.0.0.2:1',
    'dns',
    { name: 'web.test', type: 'SRV', interval: 2000, servers: ['127.0.0.1:1', '127.0.0.2:1'] },
  ],
  ['elb:elbName=web,healthyOnly=yes', 'elb', { elbName: 'web', healthyOnly: true }],
])('discovery as %s is the same in a variable and a file', (text, type, options) => {
  const discovery = { type, options };
  expect(resolve({}, { UNCORDED_DISCOVERY: text }).discovery).toEqual(discovery);
  expect(optionsIn(JSON.stringify({ discovery })).discovery).toEqual(discovery);
});

test.each(['UNCORDED', 'UNCORDED_API', 'UNCORDED_HEADLESS'])(
  'what Kubernetes injects as %s_… is ignored',
  (service) => {
    const injected = {
      SERVICE_HOST: '127.0.0.9',
      SERVICE_PORT: '80',
      SERVICE_PORT_HTTP_API: '80',
      PORT: 'tcp://127.0.0.9:80',
      PORT_80_TCP: 'tcp://127.0.0.9:80',
      PORT_80_TCP_PROTO: 'tcp',
      PORT_80_UDP_PORT: '80',
      PORT_80_UDP_ADDR: '127.0.0.9',
    };
    const env = Object.entries(injected).map(([name, value]) => [`${service}_${name}`, value]);
    expect(resolve({}, Object.fromEntries(env))).toEqual(resolve({}));
  },
);

test.each([
  [{}, { UNCORDED_JION: 'x' }, 'Unknown variable UNCORDED_JION. Did you mean UNCORDED_JOIN?'],
  [{}, { UNCORDED_JOIN: '127.0.0.1:99999' }, '"join" (from UNCORDED_JOIN)'],
  [{ limits: 'maxDept=1' }, {}, '"maxDept" in --limits. Did you mean maxDepth?'],
  [{ limits: 'maxDepth=5000' }, {}, '(from "maxDepth" in --limits)'],
  [{ limits: 'maxKeyBytes=big' }, {}, '"maxKeyBytes" in --limits must be a size'],
  [{ swim: 'probeTimeoutMs=9s' }, {}, '(from "probeTimeoutMs" in --swim)'],
  [{ discovery: 'consul' }, {}, '--discovery must be static:'],
  [{ discovery: 'dns' }, {}, '"discovery" (from --discovery)'],
  [{ readyTimeout: '1.500' }, {}, '--ready-timeout must be a duration'],
  [{ tags: 'api' }, {}, '--tags must be pairs such as role=api'],
  [{}, { UNCORDED_TAGS: 'a=1,a=2' }, 'with each name once'],
  [
    { port: '70000' },
    {},
    /^--port must be a whole number from 0 to 65535, or a range .*; got "70000"/,
  ],
  [{ readyTimeout: 'soon' }, {}, '--ready-timeout must be a duration'],
  [{ host: '' }, {}, '--host must be some text'],
  [{ logLevel: 'loud' }, {}, '--log-level must be one of'],
  [{}, { UNCORDED_API: 'maybe' }, 'UNCORDED_API must be true or false'],
])('a wrong value names its source: %j %j', (flags, env, message) => {
  expect(() => resolve(flags, env)).toThrow(message);
});

test('the atomic tier has flags and variables', () => {
  const env = { UNCORDED_VOTERS: '3', UNCORDED_RECOVER_AFTER: '5m' };
  expect(resolve({}, env)).toMatchObject({ voters: 3, recoverAfter: 300_000 });
  expect(resolve({ voters: '5', recoverAfter: '1s' }, env)).toMatchObject({
    voters: 5,
    recoverAfter: 1000,
  });
});
