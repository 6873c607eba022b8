import dns from 'node:dns';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { parseAddress } from '@uncorded/transport';
import { httpLinks } from '@uncorded/transport-http';
import { afterEach, expect, onTestFinished, test, vi } from 'vitest';

afterEach(() => vi.restoreAllMocks());

async function listen(host) {
  const callers = [];
  const endpoint = await httpLinks({ host, port: 0 }).listen((_link, from) => {
    callers.push(parseAddress(from).host);
  });
  onTestFinished(() => endpoint.close());
  const dial = (to, signal = new AbortController().signal) => endpoint.dial(to, signal);
  return { ...endpoint, port: parseAddress(endpoint.address).port, callers, dial };
}

async function answering(onRequest) {
  const server = createServer((socket) => {
    socket.on('error', () => {}).once('data', () => onRequest(socket));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return `127.0.0.1:${server.address().port}`;
}

/** Makes every name resolve to both loopback addresses. */
function resolveToLoopback() {
  const all = [
    { address: '::1', family: 6 },
    { address: '127.0.0.1', family: 4 },
  ];
  vi.spyOn(dns, 'lookup').mockImplementation((_name, options, done) => {
    const { address, family } = all.find((entry) => entry.family === options.family) ?? all[0];
    process.nextTick(() => (options.all ? done(null, all) : done(null, address, family)));
  });
}

const switching = (to) => `HTTP/1.1 101 OK\r\nConnection: Upgrade\r\nUpgrade: ${to}\r\n\r\n`;

test('dialling installs no global dispatcher', async () => {
  const a = await listen('127.0.0.1');
  const before = Object.getOwnPropertySymbols(globalThis);
  await a.dial(a.address);
  expect(Object.getOwnPropertySymbols(globalThis)).toEqual(before);
});

test('bytes that share a packet with the answer are not lost', async () => {
  const address = await answering((socket) => socket.end(`${switching('uncorded')}hello`));
  const link = await (await listen('127.0.0.1')).dial(address);
  expect((await link.toArray()).join('')).toBe('hello');
});

test.each([
  [
    'HTTP/1.1 404 Not Found\r\nContent-Length: 2\r\n\r\nno',
    { code: 'UPGRADE_REFUSED', status: 404 },
  ],
  ['HTTP/1.1 200 OK\r\n\r\nendless', { code: 'UPGRADE_REFUSED', status: 200 }],
  [switching('websocket'), { code: 'UPGRADE_REFUSED', status: 101 }],
  ['-ERR unknown command\r\n', { code: 'NOT_HTTP' }],
  ['', { code: 'ECONNRESET' }],
])('the answer %j rejects with %j', async (answer, error) => {
  const address = await answering((socket) => socket.end(answer));
  await expect((await listen('127.0.0.1')).dial(address)).rejects.toMatchObject(error);
});

test('an abort hangs up on a server that never answers', async () => {
  const controller = new AbortController();
  let hungUp: Promise<unknown>;
  const address = await answering((socket) => {
    hungUp = once(socket, 'close');
    controller.abort(new Error('gave up'));
  });
  const dial = (await listen('127.0.0.1')).dial(address, controller.signal);
  await expect(dial).rejects.toThrow('gave up');
  await hungUp;
});

test.each(['::', '127.0.0.1'])('from %s, a name is tried on both families', async (host) => {
  const [a, b] = [await listen(host), await listen('::1')];
  resolveToLoopback();
  await a.dial(`peer.invalid:${b.port}`);
  await b.close();
  await expect(a.dial(`peer.invalid:${b.port}`)).rejects.toMatchObject({
    code: 'ECONNREFUSED',
    cause: expect.any(AggregateError),
  });
});

test('a dial leaves from the bound address where the family allows', async () => {
  const [a, b] = [await listen('127.0.0.2'), await listen('::')];
  await a.dial(`127.0.0.1:${b.port}`);
  await a.dial(`localhost:${b.port}`);
  await a.dial(`[::1]:${b.port}`);
  expect(b.callers).toEqual(['127.0.0.2', '127.0.0.2', '::1']);
});
