import { expect, test } from 'vitest';
import { head, send, startHost } from './host.js';

const h2c = ['Connection: Upgrade, HTTP2-Settings', 'Upgrade: h2c', 'HTTP2-Settings: AAMAAABk'];
const link = ['Connection: Upgrade', 'Upgrade: uncorded'];
const chunked = 'Transfer-Encoding: chunked';
const chunksOf = (text) => `${text.length.toString(16)}\r\n${text}\r\n0\r\n\r\n`;
const secret = '0123456789abcdef'.repeat(4);

test.each([
  ['a small body', 'Content-Length: 5', 'hello', 'hello'],
  ['a chunked body of 300 KB', chunked, chunksOf('x'.repeat(300_000)), 'x'.repeat(300_000)],
])('a PUT that offers HTTP/2 with %s is served as HTTP/1.1', async (_, framing, body, value) => {
  const host = await startHost({ api: true });
  const client = send(host.port, head('PUT /v1/maps/m/k', ...h2c, framing), body);
  await client.answered;
  client.socket.write(head('GET /v1/maps/m/k', 'Connection: close'));
  const answers = await client.read();
  expect(answers).toMatch(/^HTTP\/1.1 204/);
  expect(answers.endsWith(`\r\n\r\n${value}`)).toBe(true);
  await host.expectUnharmed();
});

const starts = [
  head('PUT /v1/maps/m/k', ...h2c, chunked),
  head('PUT /v1/maps/m/k', ...h2c, 'Content-Length: 9', 'Expect: 100-continue'),
  head('GET /link', ...link),
  head('GET /link', ...link, chunked),
  head('GET /link', ...link, 'Content-Length: 9'),
  head('CONNECT 127.0.0.1:1', chunked),
  head('GET /v1/watch') + head('GET /link', ...link),
  head('GET /healthz').repeat(200) + head('PUT /healthz', ...h2c, chunked),
  'PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n',
];
const rests = ['', 'not a chunk\r\n', chunksOf('x'.repeat(300_000)).repeat(2)];

// Where Node itself declines an offer, it overlooks a body that is cut short, and only the time-out ends it.
const limits = { requestTimeoutMs: 1000 };

test.each([
  ['no API', {}],
  ['a secret', { api: true, secret, limits }],
  ['apiBind', { apiBind: '127.0.0.1:0', limits }],
])('no broken upgrade ends a process with %s', { timeout: 60_000 }, async (_, options) => {
  const host = await startHost(options);
  for (const port of new Set([host.port, host.peeringPort])) {
    for (const start of starts) {
      for (const rest of rests) {
        const [ending, resetting] = [send(port, start, rest), send(port, start, rest)];
        ending.socket.end();
        await ending.read();
        resetting.socket.resetAndDestroy();
      }
    }
  }
  await host.expectUnharmed();
});
