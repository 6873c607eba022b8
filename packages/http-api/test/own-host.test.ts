import { expect, test, vi } from 'vitest';
import { apiRoutes } from '../src/handler.js';
import { problem, startApi, startCalledFrom } from './api.js';

const [OWN, ELSEWHERE] = ['192.0.2.1', '192.0.2.7'];

async function start(from, options = {}) {
  const recover = vi.fn(async () => ({}));
  const atomic = { recover, recoveryPlan: () => ({}) };
  const api = await startCalledFrom(from, { api: false, atomic, quorum: () => ({}), ...options });
  const tryRecovery = async (headers = {}) => {
    const { status } = await api.call('POST', '/v1/recovery', '', headers);
    expect(recover.mock.calls.splice(0)).toHaveLength(status === 200 ? 1 : 0);
    return status;
  };
  return { ...api, tryRecovery };
}

test.each([
  ['127.0.0.1', false],
  [OWN, false],
  [OWN, true],
])('a caller at %s, with api %s, gets the routes that show no data', async (from, isOn) => {
  const api = await start(from, { api: isOn });
  const served = [];
  for (const { method, path } of apiRoutes) {
    const { status } = await api.call(method, path.replace(/:\w+(\{.*?\})?/g, 'x'));
    if (status !== 403 && status !== 404) served.push(`${method} ${path} ${status}`);
  }
  expect(served.sort()).toEqual([
    'GET /v1/health 200',
    'GET /v1/members 200',
    'GET /v1/quorum 200',
    'GET /v1/recovery 200',
    'GET /v1/stats 200',
    'POST /v1/recovery 200',
  ]);
});

test('neither allow nor the token opens them to another host', async () => {
  expect(await (await start(ELSEWHERE)).tryRecovery()).toBe(403);
  expect(await (await start(ELSEWHERE, { allow: [ELSEWHERE] })).tryRecovery()).toBe(404);
  const api = await start(ELSEWHERE, { token: 'hush' });
  const reply = await api.call('GET', '/v1/stats', '', { authorization: 'Bearer hush' });
  expect(reply).toMatchObject(problem(404, 'NO_SUCH_ROUTE', "member's own host"));
});

test('they need the token, if there is one', async () => {
  const { tryRecovery } = await start(OWN, { token: 'hush' });
  expect(await tryRecovery()).toBe(401);
  expect(await tryRecovery({ authorization: 'Bearer hush' })).toBe(200);
  expect(await tryRecovery({ authorization: 'Bearer hush', via: '1.1 proxy' })).toBe(404);
});

test.each([
  ['a proxy', { 'x-forwarded-for': ELSEWHERE }],
  ['a page of another origin', { origin: 'http://other.test' }],
  ['a page whose name was rebound', { host: 'rebound.test', origin: 'http://rebound.test' }],
])('%s on the own host is kept out', async (_, headers) => {
  for (const from of ['127.0.0.1', OWN]) {
    expect(await (await start(from)).tryRecovery(headers)).toBe(403);
  }
  const allowed = await start(OWN, { allow: [OWN] });
  expect(await allowed.tryRecovery(headers)).not.toBe(200);
});

test('with apiBind, the peering port serves none of them', async () => {
  const api = await startApi({ api: false, apiElsewhere: () => '127.0.0.1:8200' });
  expect(await api.get('/v1/stats')).toMatchObject(problem(404, 'NO_SUCH_ROUTE', '127.0.0.1:8200'));
});

test.each([
  ['127.0.0.1', false, []],
  [OWN, true, []],
  ['127.0.0.1', true, [{ topic: 'user:7' }]],
])('a caller at %s, with api %s, sees the topics %j', async (from, isOn, seen) => {
  const stats = () => ({ topics: { topics: [{ topic: 'user:7' }] } });
  const api = await start(from, { api: isOn, stats });
  expect((await api.get('/v1/stats')).json.topics.topics).toEqual(seen);
});
