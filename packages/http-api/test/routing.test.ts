import { once } from 'node:events';
import { connect } from 'node:net';
import { expect, test } from 'vitest';
import { problem, replyTo, startApi } from './api.js';

const globalsAtStart = [Request, Response];

test('health is always served, and data only with api', async () => {
  const api = await startApi({ api: false });
  for (const path of ['/', '/healthz', '/readyz?from=balancer']) {
    expect((await api.get(path)).status).toBe(200);
  }
  expect(await api.get('/v1/collections')).toMatchObject(
    problem(404, 'NO_SUCH_ROUTE', 'api option'),
  );
  expect((await api.putJson('/v1/maps/m/k', '1')).status).toBe(404);
});

test('a member is ready only between catching up and closing', async () => {
  let ready = false;
  const api = await startApi({ isReady: () => ready });
  expect((await api.get('/readyz')).status).toBe(503);
  expect((await api.get('/healthz')).status).toBe(200);
  ready = true;
  expect((await api.get('/readyz')).status).toBe(200);
  api.closing.abort();
  expect((await api.get('/readyz')).status).toBe(503);
});

test('members, stats and collections are reported', async () => {
  const api = await startApi();
  await api.putJson('/v1/maps/m/k', '1');
  expect((await api.get('/v1/members')).json).toEqual([{ id: 'a', status: 'alive' }]);
  expect((await api.get('/v1/stats')).json).toEqual({ links: 0 });
  expect((await api.get('/v1/collections')).json).toEqual([{ name: 'm', kind: 'map', size: 1 }]);
});

test('reading creates no collection', async () => {
  const api = await startApi();
  for (const kind of ['maps', 'sets']) {
    expect((await api.get(`/v1/${kind}/c`)).json).toEqual({ items: [] });
    expect(await api.get(`/v1/${kind}/c/k?wait=1ms`)).toMatchObject(problem(404, 'NOT_FOUND'));
  }
  expect((await api.get('/v1/collections')).json).toEqual([]);
});

test('an unknown route or method is a problem', async () => {
  const api = await startApi();
  expect(await api.get('/v1/nothing')).toMatchObject(problem(404, 'NO_SUCH_ROUTE'));
  const refusal = await api.call('POST', '/v1/maps/m/k', '1');
  expect(refusal).toMatchObject(problem(405, 'METHOD_NOT_ALLOWED'));
  expect(refusal.headers.allow).toBe('GET, HEAD, PUT, DELETE');
  expect((await api.call('PUT', '/v1/sets/s', '1')).headers.allow).toBe('GET, HEAD, POST');
});

test('HEAD gives the headers of a GET', async () => {
  const api = await startApi();
  await api.putJson('/v1/maps/m/k', '"four"');
  const found = { status: 200, headers: { 'content-length': '6' }, text: '' };
  expect(await api.call('HEAD', '/v1/maps/m/k')).toMatchObject(found);
  expect((await api.call('HEAD', '/v1/maps/m/none')).status).toBe(404);
  expect((await api.call('HEAD', '/v1/watch')).status).toBe(200);
});

test.each([
  ['GET', '/v1/maps/m/k?wiat=1s', '"wiat" is unknown. This route takes: wait, siblings'],
  ['GET', '/v1/members?__proto__=1', '"__proto__" is unknown'],
  ['GET', '/v1/maps/m/k?wait=1s&wait=2s', 'twice'],
  ['GET', '/v1/maps/m/k?wait=soon', '"wait" must be a duration'],
  ['GET', '/v1/maps/m/k?wait=30d', 'at most'],
  ['GET', '/v1/maps/m/k?siblings=maybe', 'true or false'],
  ['GET', '/v1/maps/m?limit=0', 'from 1 to 1000'],
  ['GET', '/v1/maps/m?limit=1001', 'from 1 to 1000'],
  ['PUT', '/v1/maps/m/k?ttl=', '"ttl" must be a duration'],
  ['PUT', '/v1/maps/m/k?ttl=-1', '"ttl" must be a duration'],
  ['PUT', '/v1/maps/m/k?expiresAt=2030-01-01T00:00:00', 'with its zone'],
  ['POST', '/v1/sets/s?ttl=1s&expiresAt=1', 'together'],
])('%s %s is refused', async (method, path, detail) => {
  const api = await startApi();
  expect(await api.call(method, path)).toMatchObject(problem(400, 'INVALID_QUERY', detail));
});

test.each(['/v1/maps/m/100%', '/v1/maps/m/%ff', '/v1/maps/%zz/k', '/v1/maps/m?prefix=%e2%82'])(
  'the broken escape in %s is refused',
  async (path) => {
    const api = await startApi();
    expect(await api.get(path)).toMatchObject(problem(400, 'INVALID_URL'));
  },
);

test('a bad Host is a problem, and a health check may name none', async () => {
  const api = await startApi();
  const reply = await api.call('GET', '/v1/members', undefined, { host: 'not a host' });
  expect(reply).toMatchObject(problem(400, 'INVALID_REQUEST'));
  const socket = connect(api.server.address().port, '127.0.0.1');
  socket.write('GET /healthz HTTP/1.0\r\n\r\n');
  expect((await socket.toArray()).join('')).toMatch(/^HTTP\/1.1 200/);
});

test.each(['a b', '[', '127.0.0.1:abc', '127.0.0.1:99999'])(
  'the Host %j is a problem with the token too',
  async (host) => {
    const api = await startApi({ token: 'the-token' });
    const headers = { host, authorization: 'Bearer the-token' };
    for (const method of ['GET', 'DELETE']) {
      const reply = await api.call(method, '/v1/maps/m/k', undefined, headers);
      expect(reply).toMatchObject(problem(400, 'INVALID_REQUEST'));
    }
  },
);

test.each(['%2E%2E', 'a\\b'])('the segment %s is refused whatever the method', async (segment) => {
  const api = await startApi();
  for (const method of ['GET', 'DELETE']) {
    const reply = await api.call(method, `/v1/maps/m/${segment}`);
    expect(reply).toMatchObject(problem(400, 'INVALID_REQUEST'));
  }
});

test('an unexpected error is logged and not shown', async () => {
  const fault = new Error('a private matter');
  const api = await startApi({
    stats() {
      throw fault;
    },
  });
  const reply = await api.get('/v1/stats');
  expect(reply).toMatchObject(problem(500, 'INTERNAL_ERROR'));
  expect(reply.text).not.toContain('private');
  expect(api.errors).toEqual([fault]);
});

test('no global is replaced', async () => {
  await (await startApi()).get('/');
  expect([Request, Response]).toEqual(globalsAtStart);
});

test('a member that is closing takes no write, not even one whose body was on its way', async () => {
  const api = await startApi();
  api.store.createMap('m').set('kept', 1);
  const { id } = api.store.createSet('s').add(1);
  const slow = api.open('PUT', '/v1/maps/m/slow');
  slow.write('half');
  await once(api.server, 'request');
  api.closing.abort();

  const replies = await Promise.all([
    replyTo(slow.end()),
    api.call('POST', '/v1/sets/s', '1'),
    api.call('DELETE', '/v1/maps/m/kept'),
    api.call('DELETE', `/v1/sets/s/${id}`),
  ]);
  expect(replies).toMatchObject(Array(4).fill(problem(503, 'CLOSED')));
  expect(api.store.stats()).toMatchObject({ writes: 2, removals: 0 });
});

test.each([
  [true, '/sets/%2e%2e', 400],
  [false, '/sets/tokens', 404],
])(
  "with legacy %s, the refusal of %s has no body for the original's reader to crash on",
  async (legacy, path, status) => {
    const api = await startApi({ legacy });
    expect(await api.get(path)).toMatchObject({ status, text: '' });
  },
);
