import { once } from 'node:events';
import { expect, test } from 'vitest';
import { BufferBudget } from '../src/buffers/budget.js';
import { problem, startApi } from './api.js';

/** The answers, by their number, without it. */
async function ask(api, lines: string[], headers = {}) {
  const { text } = await api.call('POST', '/v1/batch', lines.join('\n'), headers);
  const answers = [];
  for (const [, index, rest] of text.matchAll(/^(\d+) (.*)$/gm)) answers[index] = rest;
  return answers;
}

test('each request gets the status, headers and body that it would get alone', async () => {
  const api = await startApi({ limits: { maxValueBytes: 1000, maxDepth: 4 } });
  api.store.map('m').set('a b', { name: 'Zoë\n' }, { expiresAt: 4e12 });
  api.store.map('m').set('bytes', new Uint8Array([10, 32]));
  const answers = await ask(api, [
    'GET /v1/maps/m/a%20b',
    'GET /v1/maps/m/bytes',
    'PUT /v1/maps/m/c?ttl=5m {"at": {"\\u0024uncorded:date": "2030-01-31T12:00:00Z"}}',
    'PUT /v1/maps/m/d :aGk=',
    'DELETE /v1/maps/m/nothing',
    'POST /v1/sets/s?id=7 1',
  ]);
  expect(answers).toEqual([
    '200 uncorded-expires-at=4000000000000 {"name":"Zoë\\n"}',
    '200 - :CiA=',
    '204 -',
    '204 -',
    '204 uncorded-existed=false',
    '201 location=/v1/sets/s/7 {"id":"7","doc":1}',
  ]);
  expect(api.store.map('m').get('c')).toEqual({ at: new Date('2030-01-31T12:00:00Z') });
  expect(api.store.map('m').get('d')).toEqual(new Uint8Array([104, 105]));

  for (const [method, path, body] of [
    ['GET', '/v1/maps/m/missing'],
    ['GET', '/v1/maps/m/%zz'],
    ['GET', '/v1/maps/m/%2e%2e'],
    ['GET', '/v1/maps/m/a?typo=1'],
    ['PUT', '/v1/maps/m/e', '{'],
    ['PUT', '/v1/maps/m/e', '[[[[[[[1]]]]]]]'],
    ['PUT', '/v1/maps/m/e', `"${'x'.repeat(3000)}"`],
    ['GET', '/v1/atomic-maps/m/a'],
  ]) {
    const alone = await api.call(method, path, body, { 'content-type': 'application/json' });
    const line = [method, path, body].join(' ').trim();
    expect(alone.status).toBeGreaterThan(399);
    expect(await ask(api, [line, 'GET /v1/maps/m/d'])).toEqual([
      `${alone.status} - ${alone.text}`,
      '200 - :aGk=',
    ]);
  }
  expect(api.errors).toEqual([]);
});

test('what streams, waits or is not in the table must be sent alone', async () => {
  const lines = ['GET /v1/watch', 'GET /v1/export', 'GET /v1/maps/m/a?wait=1s', 'POST /v1/batch'];
  lines.push('POST /cluster/leave', 'GET /metrics', 'GET /sets/a', 'HEAD /v1/members');
  expect(await ask(await startApi(), lines)).toEqual(lines.map(() => '421 -'));
});

test('the gate judges a batch, and one past its limits runs nothing', async () => {
  const put = 'PUT /v1/maps/m/a 1\n';
  const token = { authorization: 'Bearer secret' };
  const api = await startApi({ token: 'secret' });
  const post = (body, headers) => api.call('POST', '/v1/batch', body, headers);
  expect(await post(put, {})).toMatchObject(problem(401, 'UNAUTHORIZED'));
  expect(await post(put, { ...token, origin: 'null' })).toMatchObject(problem(403, 'CROSS_ORIGIN'));
  expect(await post(put.repeat(129), token)).toMatchObject(problem(400, 'INVALID_REQUEST', '128'));
  expect(await post('', token)).toMatchObject(problem(400, 'INVALID_REQUEST'));
  const tooLong = { ...token, 'content-length': 2 ** 20 + 1 };
  expect(await post(put, tooLong)).toMatchObject(problem(413, 'BODY_TOO_LARGE'));
  expect(api.store.map('m').size).toBe(0);

  const off = await startApi({ api: false });
  expect(await off.call('POST', '/v1/batch', put)).toMatchObject(problem(404, 'NO_SUCH_ROUTE'));
});

test('large answers are made only as fast as they are read', async () => {
  const api = await startApi();
  api.store.map('m').set('a', 'x'.repeat(500_000));
  const sent = api.open('POST', '/v1/batch').end('GET /v1/maps/m/a\n'.repeat(100));
  const [response] = await once(sent, 'response');
  let [bytes, mostHeld] = [0, 0];
  for await (const chunk of response) {
    bytes += chunk.length;
    mostHeld = Math.max(mostHeld, api.buffers.bytes);
  }
  expect(bytes).toBeGreaterThan(50_000_000);
  expect(mostHeld).toBeLessThan(2_000_000);
});

test('a large read that the budget has no room for must be sent alone', async () => {
  const api = await startApi({ buffers: new BufferBudget(200_000) });
  api.store.map('m').set('a', 'x'.repeat(300_000));
  api.store.map('m').set('b', 1);
  api.buffers.open().hold({ byteLength: 100_000 });
  expect(await ask(api, ['GET /v1/maps/m/a', 'GET /v1/maps/m/b'])).toEqual(['421 -', '200 - 1']);
});

test('requests take effect in the order of their lines', async () => {
  const api = await startApi();
  const answers = await ask(api, [
    'PUT /v1/maps/m/a 1',
    'GET /v1/maps/m/a',
    'PUT /v1/maps/m/b 1',
    'DELETE /v1/maps/m/b',
    'PUT /v1/maps/m/c 1',
    'PUT /v1/maps/m/c :aGk=',
    'POST /v1/sets/s?id=7 1',
    'DELETE /v1/sets/s/7',
  ]);
  expect(answers[1]).toBe('200 - 1');
  expect([...api.store.map('m')]).toEqual([
    ['a', 1],
    ['c', new Uint8Array([104, 105])],
  ]);
  expect(api.store.set('s').size).toBe(0);
});
