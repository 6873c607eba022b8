import { once } from 'node:events';
import { connect } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { silentLogger } from '../../log/src/logger.js';
import { withDefaults } from '../../member/src/limits.js';
import { BufferBudget } from '../src/buffers/budget.js';
import { MemberHttpServer } from '../src/server/http-server.js';

const head = (path, more = '') => `GET ${path} HTTP/1.1\r\nHost: localhost\r\n${more}\r\n`;
const upgrade = head('/link', 'Connection: Upgrade\r\nUpgrade: test\r\n');
const halfBody = `${head('/upload', 'Content-Length: 9\r\n')}half`;

async function start(limits) {
  const held = [];
  const server = new MemberHttpServer({
    limits: withDefaults(limits),
    buffers: new BufferBudget(2 ** 20),
    log: silentLogger,
    closeMember: async () => {},
    onRequest(request, response) {
      if (request.url === '/wait') held.push(response);
      else request.resume().on('end', () => response.end());
    },
  });
  server.on('upgrade', (_, socket) => socket.on('error', () => {}).pipe(socket));
  const { port } = await server.start('127.0.0.1', 0);
  const sockets = [];
  onTestFinished(() => {
    for (const socket of sockets) socket.destroy();
    return server.stop();
  });
  /** Resolves once the server has seen `event`. */
  async function open(text = '', event = 'connection') {
    const socket = Object.assign(connect(port, '127.0.0.1'), { text: '' });
    sockets.push(socket);
    socket.on('error', () => {}).on('data', (bytes) => (socket.text += bytes));
    socket.write(text);
    await once(server, event);
    return socket;
  }
  return { open, held };
}

const closes = (socket) => expect.poll(() => socket.closed, { timeout: 10_000 }).toBe(true);
const gets = (socket, text) => expect.poll(() => socket.text).toContain(text);

test('silence, half a head and half a body time out, and waits and links do not', async () => {
  const { open, held } = await start({ requestTimeoutMs: 400 });
  const wait = await open(head('/wait'), 'request');
  const link = await open(upgrade, 'upgrade');
  for (const slow of [await open(), await open('GET / HT'), await open(halfBody)]) {
    await closes(slow);
    expect(slow.text).toContain('408');
  }
  held[0].end('at last');
  await gets(wait, 'at last');
  link.write('echo');
  await gets(link, 'echo');
});

test('the longest idle connection makes room, and links do not count', async () => {
  const { open } = await start({ maxConnections: 2 });
  const link = await open(upgrade, 'upgrade');
  const [used, silent] = [await open(), await open()];
  used.write(head('/a'));
  await gets(used, '200');
  await gets(await open(head('/b')), '200');
  await closes(silent);
  expect(used.closed).toBe(false);
  link.write('echo');
  await gets(link, 'echo');
});

test('with every connection busy, probes and links get in and others are told to retry', async () => {
  const { open, held } = await start({ maxConnections: 1 });
  const wait = await open(head('/wait'), 'request');
  await gets(await open(head('/a')), '503');
  await gets(await open(head('/healthz')), '200');
  const link = await open(upgrade, 'upgrade');
  link.write('echo');
  await gets(link, 'echo');
  held[0].end('at last');
  await gets(wait, 'at last');
  await gets(await open(head('/a')), '200');
});

test('a stalled upload gives way to a request', async () => {
  const { open } = await start({ maxConnections: 1 });
  const stalled = await open(halfBody, 'request');
  await gets(await open(head('/a')), '200');
  await closes(stalled);
});
