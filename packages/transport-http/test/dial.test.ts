import dns from 'node:dns';
import { once } from 'node:events';
import net, { createServer } from 'node:net';
import { parseAddress } from '@uncorded/transport';
import { httpLinks } from '@uncorded/transport-http';
import { afterEach, expect, onTestFinished, test, vi } from 'vitest';

afterEach(() => vi.restoreAllMocks());

async function listen(host, port = 0) {
  const callers = [];
  const endpoint = await httpLinks({ host, port }).listen((_link, from) => {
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

/** Makes every name resolve to these addresses, in this order. */
function resolveTo(...ips) {
  const all = ips.map((address) => ({ address, family: net.isIP(address) }));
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
  resolveTo('::1', '127.0.0.1');
  await a.dial(`peer.invalid:${b.port}`);
  await b.close();
  await expect(a.dial(`peer.invalid:${b.port}`)).rejects.toMatchObject({
    code: 'ECONNREFUSED',
    cause: expect.any(AggregateError),
  });
});

test('a name is refused only when each of its addresses has refused', async () => {
  const [a, b] = [await listen('127.0.0.1'), await listen('127.0.0.3')];
  resolveTo('127.0.0.2', '127.0.0.3');
  await a.dial(`peers.invalid:${b.port}`);
  expect(b.callers).toEqual(['127.0.0.1']);
});

test('all who dial a name of them all reach one of them, and none itself', async () => {
  const ips = ['127.0.0.2', '127.0.0.3', '127.0.0.4', '127.0.0.5'];
  const members = [];
  for (const ip of ips) members.push(await listen(ip, members[0]?.port));
  for (const [index, member] of members.entries()) {
    // A system's resolver puts the nearest address first.
    resolveTo(...ips.slice(index), ...ips.slice(0, index));
    await member.dial(`peers.invalid:${member.port}`);
  }
  expect(members.map(({ callers }) => callers)).toEqual([ips.slice(1), [ips[0]], [], []]);
});

test('a silent address of a name is passed over, and is no refusal', async () => {
  const [a, b] = [await listen('127.0.0.1'), await listen('127.0.0.3')];
  resolveTo('127.0.0.2', '127.0.0.3');
  const { connect } = net;
  vi.spyOn(net, 'connect').mockImplementation((options) =>
    options.host === '127.0.0.2' ? new net.Socket() : connect(options),
  );
  await a.dial(`peers.invalid:${b.port}`);
  await b.close();
  await expect(a.dial(`peers.invalid:${b.port}`)).rejects.toMatchObject({ code: 'ETIMEDOUT' });
});

test('an abort ends a dial whose resolver hangs', async () => {
  const a = await listen('127.0.0.1');
  const controller = new AbortController();
  vi.spyOn(dns, 'lookup').mockImplementation(() => controller.abort(new Error('gave up')));
  await expect(a.dial('peers.invalid:1', controller.signal)).rejects.toThrow('gave up');
});

test('a dial leaves from the bound address where the family allows', async () => {
  const [a, b] = [await listen('127.0.0.2'), await listen('::')];
  await a.dial(`127.0.0.1:${b.port}`);
  await a.dial(`localhost:${b.port}`);
  await a.dial(`[::1]:${b.port}`);
  expect(b.callers).toEqual(['127.0.0.2', '127.0.0.2', '::1']);
});
