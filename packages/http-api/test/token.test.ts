import { expect, test } from 'vitest';
import { problem, replyTo, startApi } from './api.js';

const token = 'a-token-for-the-tests';
const bearer = { authorization: `Bearer ${token}` };

test.each([
  ['GET', '/v1/maps/m/k'],
  ['PUT', '/v1/maps/m/k'],
  ['POST', '/v1/sets/s/k/take'],
  ['GET', '/v1/watch'],
  ['GET', '/v1/stats'],
  ['GET', '/unknown'],
  ['GET', '/healthz/../v1/stats'],
  ['GET', '/v1/stats?/healthz'],
  ['GET', '/%zz'],
  ['GET', 'http://127.0.0.1/v1/stats'],
])('%s %s needs the token', async (method, path) => {
  const reply = await (await startApi({ token })).call(method, path);
  expect(reply).toMatchObject(problem(401, 'UNAUTHORIZED', 'missing'));
  expect(reply.headers['www-authenticate']).toMatch(/^Bearer /);
});

test('only the whole token passes', async () => {
  const api = await startApi({ token });
  const status = async (authorization) =>
    (await api.call('GET', '/v1/stats', undefined, { authorization })).status;
  expect(await status(`bearer  ${token}`)).toBe(200);
  for (const wrong of ['', token.slice(0, -1), `${token}x`, token.toUpperCase()]) {
    expect(await status(`Bearer ${wrong}`)).toBe(401);
  }
  expect(await status(token)).toBe(401);
  expect(await status(`Basic ${token}`)).toBe(401);
});

test('health routes need no token, and /link keeps its 503', async () => {
  const api = await startApi({ token });
  for (const path of ['/', '/healthz?a', '/readyz']) expect((await api.get(path)).status).toBe(200);
  expect((await api.get('/link')).status).toBe(503);
});

test.each(['/keys/k', '/cluster/leave'])("%s refuses in YzmaDB's form", async (path) => {
  expect(await (await startApi({ token })).call('POST', path)).toMatchObject({
    status: 401,
    headers: { 'www-authenticate': expect.any(String) },
    json: { Status: 'error', Error: expect.stringContaining('token') },
  });
});

test('the refusal does not wait for the body', async () => {
  const api = await startApi({ token });
  const sent = api.open('PUT', '/v1/maps/m/k', { 'content-length': 100 });
  sent.flushHeaders();
  expect((await replyTo(sent)).status).toBe(401);
});

test.each([
  [token, 401],
  [undefined, 403],
])('with the token %s, /sets gives a stranger an empty %i and logs once', async (token, status) => {
  const lines = [];
  const log = { warn: (...line) => lines.push(JSON.stringify(line)) };
  const api = await startApi({ token, log, legacy: true, admits: () => false });
  for (let i = 0; i < 3; i++) {
    const reply = await api.call('GET', '/sets/s', undefined, { authorization: 'Bearer hush' });
    expect(reply).toMatchObject({ status, text: '' });
  }
  expect(lines).toEqual([expect.stringMatching(/127\.0\.0\.1.*allow/)]);
  expect(lines[0]).not.toMatch(/hush|for-the-tests/);
});

test('/sets takes an admitted address or the token, and no other route takes the address', async () => {
  const admitted = await startApi({ token, legacy: true, admits: (ip) => ip === '127.0.0.1' });
  expect((await admitted.call('HEAD', '/sets/s')).status).toBe(200);
  const forwarded = { 'x-forwarded-for': '127.0.0.9' };
  expect((await admitted.call('HEAD', '/sets/s', undefined, forwarded)).status).toBe(401);
  expect((await admitted.get('/sets/../v1/sets/s')).text).toBe('');
  expect((await admitted.get('/v1/sets/s')).status).toBe(401);
  const stranger = await startApi({ token, legacy: true, admits: () => false });
  expect((await stranger.call('HEAD', '/sets/s', undefined, bearer)).status).toBe(200);
});
