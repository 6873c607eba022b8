import { expect, test, vi } from 'vitest';
import { problem, startApi } from './api.js';

const put = (api, headers) => api.call('PUT', '/v1/maps/m/k', '<script>', headers);

test.each([
  { origin: 'http://other.test' },
  { origin: 'null' },
  { origin: 'http://localhost:3000', host: 'localhost:8199' },
  { origin: 'http://localhost', host: 'localhost', 'sec-fetch-site': 'same-site' },
  { 'sec-fetch-site': 'cross-site', 'sec-fetch-mode': 'no-cors' },
  { 'sec-fetch-site': 'cross-site', 'sec-fetch-dest': 'document' },
])('a page that sends %o changes nothing', async (headers) => {
  const [join, leave] = [vi.fn(), vi.fn()];
  const api = await startApi({ join, leave });
  api.store.set('s').add(1, { id: 'k' });
  expect(await put(api, headers)).toMatchObject(problem(403, 'CROSS_ORIGIN'));
  const paths = ['/v1/sets/s', '/v1/sets/s/k/take', '/keys/k', '/cluster/join', '/cluster/leave'];
  for (const path of paths) {
    expect((await api.call('POST', path, '{"Peers":["127.0.0.1"]}', headers)).status).toBe(403);
  }
  expect(api.store.collections()).toMatchObject([{ name: 's', size: 1 }]);
  expect([...join.mock.calls, ...leave.mock.calls]).toEqual([]);
});

test.each([
  {},
  { 'sec-fetch-mode': 'cors' },
  { origin: 'http://[::1]:8199', host: '[::1]:8199' },
  { origin: 'https://db.test', host: 'DB.test:443' },
  { origin: 'https://proxy.test', 'sec-fetch-site': 'same-origin' },
  { origin: 'http://proxy.test', 'x-forwarded-host': 'proxy.test' },
])('a client that sends %o may write', async (headers) => {
  expect((await put(await startApi({ allowedHosts: ['db.test'] }), headers)).status).toBe(204);
});

test('another origin may link to a read, but not embed it', async () => {
  const api = await startApi();
  const as = (dest) =>
    api.call('GET', '/v1/stats', '', { 'sec-fetch-site': 'cross-site', 'sec-fetch-dest': dest });
  expect((await as('document')).status).toBe(200);
  expect((await as('script')).status).toBe(403);
});

test.each([
  ['127.0.0.1:1', 200],
  ['[::1]', 200],
  ['LocalHost.:1', 200],
  ['app.localhost', 200],
  ['advertised.test', 200],
  ['allowed.test:1', 200],
  ['rebound.test', 403],
  ['localhost.rebound.test', 403],
  ['127.0.0.1.rebound.test', 403],
])('the Host %s gets %i on loopback', async (host, status) => {
  const advertisedHost = () => 'advertised.test';
  const api = await startApi({ legacy: true, allowedHosts: ['Allowed.test'], advertisedHost });
  expect((await api.call('GET', '/v1/stats', '', { host })).status).toBe(status);
  expect((await api.call('HEAD', '/sets/s', '', { host })).status).toBe(status);
  expect((await api.call('GET', '/readyz', '', { host })).status).toBe(200);
});

test.each([
  [[], 204],
  [['db.test'], 403],
])('on another interface, with allowedHosts %j, any name gets %i', async (allowedHosts, status) => {
  const api = await startApi({ allowedHosts });
  api.server.on('connection', (socket) =>
    Object.defineProperty(socket, 'localAddress', { value: '192.0.2.1' }),
  );
  expect((await put(api, { host: 'db.default.svc' })).status).toBe(status);
});

test('the token makes up for the name, but not for the origin', async () => {
  const api = await startApi({ token: 'secret' });
  const headers = { host: 'any.test', authorization: 'Bearer secret' };
  expect((await put(api, headers)).status).toBe(204);
  expect((await put(api, { ...headers, origin: 'http://other.test' })).status).toBe(403);
});

test('what is stored is served inert', async () => {
  const api = await startApi({ legacy: true });
  await put(api, { 'content-type': 'text/html' });
  for (const path of ['/v1/maps/m/k', '/v1/maps/m', '/keys/k', '/v1/watch', '/sets/s']) {
    expect((await api.call('HEAD', path)).headers).toMatchObject({
      'content-type': expect.not.stringMatching(/html|script/),
      'x-content-type-options': 'nosniff',
      'content-security-policy': "default-src 'none'; sandbox",
      'cross-origin-resource-policy': 'same-origin',
    });
  }
});
