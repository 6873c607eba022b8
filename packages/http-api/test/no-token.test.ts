import { expect, test, vi } from 'vitest';
import { apiRoutes } from '../src/handler.js';
import { problem, startApi, startCalledFrom } from './api.js';

const ELSEWHERE = '192.0.2.7';

test("another host gets a 403 from every route, even a peer's host, and changes nothing", async () => {
  const [join, leave] = [vi.fn(), vi.fn()];
  const api = await startCalledFrom(ELSEWHERE, { join, leave, admits: () => true });
  for (const { method, path } of apiRoutes) {
    const body = method === 'POST' || method === 'PUT' ? '{"Peers":["127.0.0.1"]}' : undefined;
    const reply = await api.call(method, path.replace(/:\w+(\{.*?\})?/g, 'x'), body);
    expect([path, reply.status]).toEqual([path, 403]);
    expect(reply.text).toMatch(/token.*UNCORDED_TOKEN.*192\.0\.2\.7.*allow/);
  }
  expect(api.store.collections()).toEqual([]);
  expect([...join.mock.calls, ...leave.mock.calls]).toEqual([]);
});

test.each([
  ['127.8.0.1', [], 200],
  ['::1', [], 200],
  ['::ffff:127.0.0.1', [], 200],
  ['192.0.2.1', [], 403],
  [ELSEWHERE, ['192.0.2.0/29'], 200],
  [`::ffff:${ELSEWHERE}`, [ELSEWHERE], 200],
  [ELSEWHERE, ['192.0.2.8/29'], 403],
  [undefined, [], 403],
])('a caller at %s, with allow %j, gets %i', async (from, allow, status) => {
  const api = await startCalledFrom(from, { allow });
  expect((await api.get('/v1/collections')).status).toBe(status);
});

test('allow does not stand in for a token that is set', async () => {
  const api = await startCalledFrom(ELSEWHERE, { allow: [ELSEWHERE], token: 'hush' });
  expect((await api.get('/v1/stats')).status).toBe(401);
  expect((await api.call('GET', '/v1/stats', '', { authorization: 'Bearer hush' })).status).toBe(
    200,
  );
});

test('the probes and the page answer every host', async () => {
  const api = await startCalledFrom(ELSEWHERE);
  for (const path of ['/', '/healthz', '/readyz']) expect((await api.get(path)).status).toBe(200);
});

test.each(['forwarded', 'x-forwarded-for', 'x-real-ip', 'via'])(
  'a proxy on loopback that adds %s is served only if it is allowed',
  async (name) => {
    const ask = async (allow) =>
      (await startApi({ allow })).call('GET', '/v1/stats', '', { [name]: '127.0.0.1' });
    expect(await ask([])).toMatchObject(problem(403, 'NOT_ADMITTED', 'proxy'));
    expect((await ask(['127.0.0.1'])).status).toBe(200);
  },
);

test("a page whose name was rebound to an admitted host cannot read the original's stream", async () => {
  const api = await startCalledFrom(ELSEWHERE, { legacy: true });
  const ask = async (headers) => (await api.call('HEAD', '/sets/s', '', headers)).status;
  expect(await ask({ host: 'rebound.test', 'accept-encoding': 'gzip' })).toBe(403);
  expect(await ask({ host: '192.0.2.1:8199', 'accept-encoding': 'gzip' })).toBe(200);
  expect(await ask({ host: 'web-1:8199' })).toBe(200);
});
