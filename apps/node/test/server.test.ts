import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { connect, createServer as createTcpServer } from 'node:net';
import { createServer, discovery } from '@uncorded/node';
import { parseAddress } from '@uncorded/transport';
import { httpLinks } from '@uncorded/transport-http';
import { udp } from '@uncorded/transport-udp';
import { expect, onTestFinished, test } from 'vitest';
import { recordingLog } from '../../../packages/member/test/cluster.js';

function start(options = {}) {
  const db = createServer({ host: '127.0.0.1', port: 0, log: false, ...options });
  onTestFinished(() => db.close());
  return db;
}

async function ready(options = {}) {
  const db = start(options);
  await db.ready;
  return db;
}

async function holdTcp(port) {
  const server = createTcpServer().listen(port, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close());
  return server.address().port;
}

async function holdUdp(port) {
  const socket = createSocket('udp4').bind(port, '127.0.0.1');
  await once(socket, 'listening');
  onTestFinished(() => void socket.close());
  return socket;
}

const portOf = (db) => parseAddress(db.address).port;
const handles = () => process.getActiveResourcesInfo().filter((it) => /TCP|UDP/.test(it)).length;

test.each(['127.0.0.1', '::1', 'localhost'])('three members on %s share data', async (host) => {
  const a = start({ host, name: 'a' });
  a.createMap('flags').set('early', true);
  await a.ready;
  const b = await ready({ host, name: 'b', join: a.address });
  const c = await ready({ host, name: 'c' });
  await c.join(`http://${b.address}`);
  expect(b.createMap('flags').get('early')).toBe(true);

  const { id } = c.createSet('codes').add({ user: 'bob' });
  const entry = await a.createSet('codes').waitFor(id, { timeout: 30_000 });
  expect(entry.doc).toEqual({ user: 'bob' });
  await expect.poll(() => [a, b, c].map((it) => it.stats().links.open)).toEqual([2, 2, 2]);
  expect(
    a
      .members()
      .map(({ name, address }) => [name, address])
      .sort(),
  ).toEqual([
    ['a', a.address],
    ['b', b.address],
    ['c', c.address],
  ]);

  // Only a datagram can tell the others that it has left.
  await c.close();
  await expect.poll(() => a.members().find(({ name }) => name === 'c').status).toBe('left');
});

test('writes made just before close reach the peer', async () => {
  const a = await ready();
  const b = await ready({ join: [a.address] });
  const map = b.createMap('map');
  for (let count = 0; count < 2_000; count++) map.set(`key ${count}`, Buffer.alloc(5_000));
  await b.close();
  expect(a.createMap('map').size).toBe(2_000);
});

test('HTTP is served on the same port, and an open connection does not hold up close', async () => {
  const log = recordingLog();
  const db = await ready({ log, discovery: discovery.static([]) });
  expect((await fetch(`http://${db.address}/readyz`)).status).toBe(200);
  expect((await fetch(`http://${db.address}/v1/collections`)).status).toBe(404);
  const idle = connect(portOf(db), '127.0.0.1').on('error', () => {});
  await once(idle, 'connect');
  await db.close();
  expect(log.lines.filter(({ level }) => level !== 'info')).toEqual([]);
  await holdTcp(portOf(db));
  await holdUdp(portOf(db));
});

test('a TCP port in use is a clear error, which is logged if nobody awaits it', async () => {
  const [port, log] = [await holdTcp(0), recordingLog()];
  const db = start({ port, log, discovery: discovery.static([]) });
  const message = `Cannot listen on 127.0.0.1:${port}: the port is in use.`;
  await expect
    .poll(() => log.lines.filter(({ level }) => level !== 'info'))
    .toEqual([{ level: 'error', code: 'EADDRINUSE', message: expect.stringContaining(message) }]);
  await expect(db.ready).rejects.toMatchObject({ code: 'EADDRINUSE' });
  await expect(db.join('127.0.0.1:1')).rejects.toMatchObject({ code: 'NOT_LISTENING' });
});

test('a UDP port in use is the same error, and the TCP port is freed', async () => {
  const first = await ready();
  await first.close();
  const port = portOf(first);
  await holdUdp(port);
  await expect(start({ port }).ready).rejects.toMatchObject({ code: 'EADDRINUSE' });
  expect(await holdTcp(port)).toBe(port);
});

test('with port 0 it tries again while the datagram port is taken', async () => {
  let attempts = 0;
  const bind = async (receive) => {
    if (++attempts < 3) throw Object.assign(new Error('taken'), { code: 'EADDRINUSE' });
    return udp({ host: '127.0.0.1', port: 0 }).bind(receive);
  };
  await ready({ transports: { datagram: { bind } } });
  expect(attempts).toBe(3);
});

test('close straight after createServer frees everything', async () => {
  const log = recordingLog();
  const before = handles();
  const db = start({ log, discovery: discovery.static([]) });
  await db.close();
  await expect(db.ready).rejects.toMatchObject({ code: 'CLOSED' });
  await expect.poll(handles).toBeLessThanOrEqual(before);
  expect(log.lines.filter(({ level }) => level !== 'info')).toEqual([]);
  await holdTcp(portOf(db));
  await holdUdp(portOf(db));
});

test('with listen: false it is ready and alone, and holds nothing open', async () => {
  const before = process.getActiveResourcesInfo();
  const db = start({ listen: false, name: 'alone', join: '127.0.0.1:1' });
  db.createExpiringSet('codes', { ttl: 60_000 }).add({});
  await db.ready;
  const added = process.getActiveResourcesInfo().filter((it) => it !== 'Immediate');
  expect(added.length).toBeLessThanOrEqual(before.length);
  expect(db.address).toBeUndefined();
  expect(db.members()).toMatchObject([{ name: 'alone', status: 'alive' }]);
  await expect(db.join('127.0.0.1:1')).rejects.toMatchObject({ code: 'NOT_LISTENING' });
});

test('advertise sets the address, and a bare host takes the port that it listens on', async () => {
  const db = await ready({ advertise: 'localhost' });
  expect(db.members()[0].address).toBe(`localhost:${portOf(db)}`);
  expect((await fetch(`http://127.0.0.1:${portOf(db)}/healthz`)).status).toBe(200);
  expect((await ready({ advertise: '127.0.0.9:9' })).address).toBe('127.0.0.9:9');
});

test('it recognises itself under another name', async () => {
  const db = await ready({ advertise: 'localhost' });
  await expect(db.join(`127.0.0.1:${portOf(db)}`)).rejects.toThrow('leads back');
  await expect(db.join('not an address')).rejects.toMatchObject({ code: 'INVALID_ADDRESS' });
});

test('members run on transports that are handed in', async () => {
  const own = { host: '127.0.0.1', port: 0 };
  const transports = () => ({ datagram: udp(own), link: httpLinks(own) });
  const a = await ready({ transports: transports() });
  a.createMap('map').set('key', 1);
  const b = await ready({ transports: transports(), join: a.address });
  expect(b.createMap('map').get('key')).toBe(1);
  await b.leave();
  await expect.poll(() => a.stats().members.left).toBe(1);
});

test('it installs no handler on the process but for signals, and changes no global', async () => {
  const observe = () => [
    process
      .eventNames()
      .filter((name) => !/^SIG/.test(String(name)))
      .map((name) => [name, process.listenerCount(name)]),
    globalThis.Request,
    globalThis.Response,
  ];
  const before = observe();
  const db = await ready();
  await fetch(`http://${db.address}/healthz`);
  expect(observe()).toEqual(before);
});
