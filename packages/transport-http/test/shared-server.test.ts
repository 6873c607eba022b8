import { once } from 'node:events';
import { createServer } from 'node:http';
import { connect } from 'node:net';
import { httpLinks } from '@uncorded/transport-http';
import { expect, onTestFinished, test } from 'vitest';

const LINK = 'GET /link HTTP/1.1\r\nHost: a\r\nConnection: Upgrade\r\nUpgrade: uncorded\r\n';
const H2C = 'POST /echo HTTP/1.1\r\nHost: a\r\nConnection: Upgrade\r\nUpgrade: h2c\r\n';

async function share() {
  const server = createServer(async (request, response) => {
    response.end(`<${request.url} ${(await request.toArray()).join('')}>`);
  });
  const links = [];
  const listening = httpLinks({ server }).listen((link) => links.push(link));
  server.listen(0, '127.0.0.1');
  const endpoint = await listening;
  const { port } = server.address();
  onTestFinished(() => endpoint.close().then(() => void server.close()));

  function send(text) {
    const client = { socket: connect(port, '127.0.0.1'), answer: '' };
    client.socket.on('data', (bytes) => {
      client.answer += bytes;
    });
    client.socket.write(text);
    onTestFinished(() => void client.socket.destroy());
    return client;
  }
  return { server, endpoint, links, send, port };
}

test('bytes that share a packet with the request are not lost', async () => {
  const { links, send } = await share();
  send(`${LINK}\r\nhello`).socket.end();
  await expect.poll(() => links.length).toBe(1);
  expect((await links[0].toArray()).join('')).toBe('hello');
});

test('a reset link that nobody listens to closes without a crash', async () => {
  const { links, send } = await share();
  const client = send(`${LINK}\r\n`);
  await expect.poll(() => client.answer).toContain('101');
  client.socket.resetAndDestroy();
  await expect.poll(() => links[0].closed).toBe(true);
});

test.each([
  ['a browser', 'Origin: http://localhost'],
  ['a proxy', 'X-Forwarded-For: 127.0.0.9'],
])('%s is refused', async (_, header) => {
  const { links, send } = await share();
  const client = send(`${LINK}${header}\r\n\r\n`);
  await once(client.socket, 'close');
  expect([client.answer.slice(0, 12), links]).toEqual(['HTTP/1.1 403', []]);
});

test('requests that offer another upgrade are served as plain HTTP, with their bodies', async () => {
  const client = (await share()).send('');
  for (let round = 0; round < 15; round++) {
    const rest = `${round}`.repeat(100_000);
    client.answer = '';
    client.socket.write(`${H2C}Content-Length: ${rest.length + 2}\r\n\r\nab${rest}`);
    await expect.poll(() => client.answer.endsWith(`</echo ab${rest}>`)).toBe(true);
  }
  expect(client.socket.destroyed).toBe(false);
});

test('the body of such a request is never lost among too many headers', async () => {
  const client = (await share()).send(`${H2C}${'a:b\r\n'.repeat(1100)}Content-Length: 1\r\n\r\nx`);
  await expect.poll(() => client.answer).toMatch(/^HTTP\/1.1 431|<\/echo x>$/);
});

test('a chunked body is served too', async () => {
  const body = 'x'.repeat(0x50000);
  const chunks = `Transfer-Encoding: chunked\r\n\r\n50000\r\n${body}\r\n0\r\n\r\n`;
  const client = (await share()).send(H2C + chunks);
  await expect.poll(() => client.answer.endsWith(`</echo ${body}>`)).toBe(true);
});

test.each(['Content-Length: 9', 'Transfer-Encoding: chunked'])(
  'a request for a link with %s is refused',
  async (header) => {
    const { links, send } = await share();
    const client = send(`${LINK}${header}\r\n\r\n`);
    await once(client.socket, 'close');
    expect([client.answer.slice(0, 12), links]).toEqual(['HTTP/1.1 400', []]);
  },
);

test('a connection that still owes an answer does not become a link', async () => {
  const { links, send } = await share();
  const client = send(`GET /first HTTP/1.1\r\nHost: a\r\n\r\n${LINK}\r\n`);
  await once(client.socket, 'close');
  expect(links).toEqual([]);
});

test("other upgrades are left to the application's own listener", async () => {
  const { server, send } = await share();
  server.on('upgrade', (_request, socket) => socket.end('mine'));
  const client = send(`${H2C}\r\n`);
  await once(client.socket, 'close');
  expect(client.answer).toBe('mine');
});

test('close ends the links, and leaves the server as it was', async () => {
  const { server, endpoint, links, send } = await share();
  await endpoint.dial(endpoint.address, new AbortController().signal);
  await endpoint.close();
  expect([links[0].closed, server.listenerCount('upgrade')]).toEqual([true, 0]);
  const client = send('GET /still HTTP/1.1\r\nHost: a\r\n\r\n');
  await expect.poll(() => client.answer).toContain('</still >');
});

test('a port in use is named', async () => {
  const { port } = await share();
  await expect(httpLinks({ host: '127.0.0.1', port }).listen(() => {})).rejects.toMatchObject({
    code: 'EADDRINUSE',
    message: `Cannot listen on 127.0.0.1:${port}: the port is in use. Choose another port.`,
  });
});
