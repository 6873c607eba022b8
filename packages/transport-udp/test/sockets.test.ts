import dgram from 'node:dgram';
import dns from 'node:dns';
import { parseAddress } from '@uncorded/transport';
import { udp } from '@uncorded/transport-udp';
import { afterEach, expect, onTestFinished, test, vi } from 'vitest';

afterEach(() => vi.restoreAllMocks());

async function bind(options) {
  const inbox = [];
  const endpoint = await udp({ port: 0, ...options }).bind((bytes, from) => {
    inbox.push([`${bytes}`, from]);
  });
  onTestFinished(() => endpoint.close());
  const send = (text, to) => endpoint.send(Buffer.from(text), to);
  return { ...endpoint, port: parseAddress(endpoint.address).port, inbox, send };
}

test.each([
  ['127.0.0.1', '127.0.0.1'],
  ['::1', '[::1]'],
])('the default host talks to %s, with no lookup', async (host, written) => {
  const lookup = vi.spyOn(dns, 'lookup');
  const [both, peer] = [await bind(), await bind({ host })];
  peer.send('in', `${written}:${both.port}`);
  both.send('out', peer.address);
  await expect.poll(() => both.inbox).toEqual([['in', peer.address]]);
  await expect.poll(() => peer.inbox).toEqual([['out', `${written}:${both.port}`]]);
  expect(lookup).not.toHaveBeenCalled();
});

test('the default host is IPv4 on a machine without IPv6', async () => {
  vi.spyOn(dgram.Socket.prototype, 'bind').mockImplementationOnce(function () {
    this.emit('error', Object.assign(new Error('bind'), { code: 'EAFNOSUPPORT' }));
  });
  expect((await bind()).address).toMatch(/^0\.0\.0\.0:/);
});

test('a host name is a destination', async () => {
  const [a, b] = [await bind(), await bind({ host: '127.0.0.1' })];
  a.send('hello', `localhost:${b.port}`);
  await expect.poll(() => b.inbox).toEqual([['hello', `127.0.0.1:${a.port}`]]);
});

test("a datagram to a name goes to each of its addresses, though the first is the sender's", async () => {
  const a = await bind({ host: '127.0.0.1' });
  const b = await bind({ host: '127.0.0.2', port: a.port });
  const found = ['127.0.0.1', '127.0.0.1', '127.0.0.2'].map((address) => ({ address, family: 4 }));
  vi.spyOn(dns, 'lookup').mockImplementation((_name, _options, done) => done(null, found));
  a.send('hello', `peers.invalid:${a.port}`);
  a.send('last', a.address);
  await expect.poll(() => b.inbox).toEqual([['hello', a.address]]);
  await expect.poll(() => a.inbox.map(([text]) => text)).toEqual(['hello', 'last']);
});

test('a resolver that hangs is asked a bounded number of times', async () => {
  const a = await bind({ host: '127.0.0.1' });
  const lookup = vi.spyOn(dns, 'lookup').mockImplementation(() => {});
  for (let index = 0; index < 1000; index++) a.send('x', `peer-${index >> 1}.invalid:1`);
  expect(lookup).toHaveBeenCalledTimes(64);
});

test('a send that the system refuses does no harm', async () => {
  const [a, b] = [await bind({ host: '127.0.0.1' }), await bind({ host: '::1' })];
  a.send('wrong family', b.address);
  b.send('wrong family', a.address);
  a.send('no port', '127.0.0.1:0');
  a.send('fine', a.address);
  await expect.poll(() => a.inbox).toContainEqual(['fine', a.address]);
});

test('a datagram over the limit is still handed up, and one sent just before close goes out', async () => {
  const a = await bind({ host: '127.0.0.1', maxDatagramBytes: 9000 });
  const b = await bind({ host: '127.0.0.1' });
  a.send('x'.repeat(9000), b.address);
  await a.close();
  await expect.poll(() => b.inbox[0]?.[0].length).toBe(9000);
});

test('a port in use is named', async () => {
  const { port } = await bind({ host: '127.0.0.1' });
  await expect(bind({ host: '127.0.0.1', port })).rejects.toMatchObject({
    code: 'EADDRINUSE',
    message: `Cannot listen on 127.0.0.1:${port}: the port is in use. Choose another port.`,
  });
});

test.each([
  [{ port: 70_000 }, 'port must be'],
  [{ port: '7946' }, "not '7946'"],
  [{ host: 5 }, 'host must be'],
  [{ address: '127.0.0.1' }, 'no option "address"'],
  [{ maxDatagramBytes: 0 }, 'maxDatagramBytes must be'],
  ['127.0.0.1:7946', 'must be an object'],
  [null, 'must be an object'],
])('the options %j are refused', (options, message) => {
  expect(() => udp(options)).toThrow(
    expect.objectContaining({ code: 'INVALID_OPTION', message: expect.stringContaining(message) }),
  );
});
