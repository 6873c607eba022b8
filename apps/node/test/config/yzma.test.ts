import { mkdirSync, readFileSync, rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { cli, clientOf, freePorts, startNode } from '../../../../test/support/processes.js';
import { machine, optionsIn } from './machine.js';

const fileOf = (name, port, DBPath) =>
  JSON.stringify({
    API: { Bind: `127.0.0.1:${port + 1}` },
    Peering: {
      Name: name,
      BindAddr: '127.0.0.1',
      BindPort: port,
      AdvertiseAddress: '127.0.0.1',
      AdvertisePort: port,
      Block: ['127.0.0.9'],
      Federation: { NodeName: name, APIIngress: '127.0.0.1:1', Token: 'hush' },
    },
    Server: { DBPath },
  });

test('the file in /etc is read when no other is named', () => {
  const files = { 'etc/yzma/yzma.json': fileOf('a', 9000, 'a.db').toLowerCase(), other: '' };
  const { path, resolve } = machine(files);
  expect(resolve().options).toEqual({
    api: true,
    apiBind: '127.0.0.1:9001',
    name: 'a',
    host: '127.0.0.1',
    port: 9000,
    advertise: '127.0.0.1',
    tags: { NodeName: 'a', APIIngress: '127.0.0.1:1' },
    dataDir: path('srv/app/a.db'),
  });
  expect(resolve({ config: path('other') }).options.name).toBeUndefined();
  expect(resolve({ config: false }).options.name).toBeUndefined();
});

test('only the hosts in an `allow` beside its sections may join uninvited', () => {
  const file = JSON.parse(fileOf('a', 9000, 'a.db'));
  expect(optionsIn(JSON.stringify(file)).allow).toBeUndefined();
  expect(optionsIn(JSON.stringify({ ...file, allow: '127.0.0.0/8' })).allow).toEqual([
    '127.0.0.0/8',
  ]);
});

test('the data stays beside a BoltDB file after that is deleted', () => {
  const files = { 'etc/yzma/yzma.json': fileOf('a', 9000, 'a.db'), 'srv/app/a.db': 'bolt' };
  const { path, resolve } = machine(files);
  mkdirSync(resolve().options.dataDir);
  rmSync(path('srv/app/a.db'));
  expect(resolve().options.dataDir).toBe(path('srv/app/a.db.uncorded'));
});

test('empty and unknown keys are passed over, and our own may stand beside them', () => {
  const peering = {
    Name: '',
    Extra: 1,
    Join: ['127.0.0.1:1'],
    AdvertiseAddress: '::1',
    AdvertisePort: 2,
  };
  expect(optionsIn(JSON.stringify({ peering, cluster: 'c' }))).toMatchObject({
    host: '0.0.0.0',
    join: ['127.0.0.1:1'],
    advertise: '[::1]:2',
    cluster: 'c',
  });
});

test("two processes with YzmaDB's files and flags give its replies", async () => {
  const { path } = machine({ 'a.db': 'bolt' });
  async function start(name, ...flags) {
    const port = await freePorts();
    const file = machine({ 'yzma.json': fileOf(name, port, path(`${name}.db`)) }).path('yzma.json');
    const member = startNode([cli, '-c', file, ...flags]);
    await member.printed(/"serving"/);
    const { call } = clientOf(`127.0.0.1:${port + 1}`);
    const ask = async (method, url, body?) => (await call(url, { method, body })).text();
    return { ...member, peering: `127.0.0.1:${port}`, ask };
  }
  const ok = (data) => `{"Status":"ok","Error":"","Data":"${data}"}`;
  const a = await start('a');
  const b = await start('b', '-j', a.peering);

  expect(await a.ask('POST', '/keys/foo', 'bar')).toBe(ok('added foo'));
  await expect.poll(() => b.ask('GET', '/keys/foo')).toBe(ok('YmFy'));
  expect(await b.ask('POST', '/cluster/leave')).toBe(ok('leave ok'));
  expect(await b.ask('DELETE', '/keys/foo')).toBe(ok('deleted foo'));
  const peers = JSON.stringify({ Peers: [a.peering] });
  expect(await b.ask('POST', '/cluster/join', peers)).toBe(ok(`joined ${a.peering}`));
  await expect.poll(() => a.ask('GET', '/keys/foo')).toBe('{"Status":"error","Error":"not found"}');

  const members = await b.ask('GET', '/v1/members');
  expect(members).toContain('"NodeName":"a"');
  const { stdout, stderr } = await a.kill('SIGTERM');
  expect(members + stdout + stderr).not.toMatch(/hush|clustering disabled/);
  expect(stdout).toMatch(/a\.db\.uncorded.*BoltDB data is not imported/);
  expect(readFileSync(path('a.db'), 'utf8')).toBe('bolt');
});

test.each([
  ['[server]\nport = 8200', 'Unknown key "server.port"'],
  ['{"server": "one"}', 'Unknown key "server"'],
  ['{"peering": {"seeds": []}}', 'Unknown key "peering.seeds"'],
  ['{"api": {"port": 8080}}', 'nested too deep'],
  ['{"api": []}', 'must be true or false'],
])("%j has none of YzmaDB's keys, so it is refused and admits nobody", (content, message) => {
  expect(() => optionsIn(content)).toThrow(message);
});
