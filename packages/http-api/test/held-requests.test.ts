import { once } from 'node:events';
import { setImmediate } from 'node:timers/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { httpLimits } from '../src/limits.js';
import { problem, startApi } from './api.js';

async function watch(api, query = '') {
  const [response] = await once(api.open('GET', `/v1/watch${query}`).end(), 'response');
  const stream = { response, text: '' };
  response.setEncoding('utf8').on('data', (text) => {
    stream.text += text;
  });
  await once(response, 'data');
  return stream;
}

const changesIn = ({ text }) =>
  [...text.matchAll(/^data: (.*)\n\n/gm)].map((m) => JSON.parse(m[1]));

test.each([
  ['maps', (store) => store.map('c').set('k', 1), 1],
  ['sets', (store) => store.set('c').add(1, { id: 'k' }), { id: 'k', doc: 1 }],
])('a wait on %s ends with the write', async (kind, write, json) => {
  const api = await startApi();
  const reply = api.get(`/v1/${kind}/c/k?wait=1h`);
  await once(api.server, 'request');
  write(api.store);
  expect(await reply).toMatchObject({ status: 200, json });
});

test('a wait ends when its client goes', async () => {
  const api = await startApi();
  const waitFor = vi.spyOn(api.store.createMap('m'), 'waitForKey');
  const sent = api.open('GET', '/v1/maps/m/k?wait=1h').on('error', () => {});
  sent.end();
  await once(api.server, 'request');
  sent.destroy();
  await expect.poll(() => waitFor.mock.settledResults[0]?.type).toBe('rejected');
  expect(api.errors).toEqual([]);
});

test('waits and watches end when the member closes', async () => {
  const api = await startApi();
  const { response } = await watch(api);
  const reply = api.get('/v1/sets/s/k?wait=1h');
  await once(api.server, 'request');
  api.closing.abort();
  await once(response, 'end');
  expect(await reply).toMatchObject(problem(503, 'CLOSED'));
  expect(await api.get('/v1/watch')).toMatchObject(problem(503, 'CLOSED'));
});

test("watches count against the store's maxWatchers", async () => {
  const api = await startApi({ limits: { maxWatchers: 1 } });
  const { response } = await watch(api);
  expect(await api.get('/v1/watch')).toMatchObject(problem(429, 'TOO_MANY_WATCHERS'));
  response.destroy();
  await expect.poll(async () => (await api.call('HEAD', '/v1/watch')).status).toBe(200);
});

test("waits and takes count against the store's maxWaitingCalls", async () => {
  const api = await startApi({ limits: { maxWaitingCalls: 1 } });
  const first = api.get('/v1/maps/m/k?wait=1h');
  await once(api.server, 'request');
  const refused = problem(429, 'TOO_MANY_WAITING_CALLS');
  expect(await api.get('/v1/sets/s/k?wait=1h')).toMatchObject(refused);
  expect(await api.call('POST', '/v1/sets/s/k/take')).toMatchObject(refused);
  expect((await api.putJson('/v1/maps/m/k', '1')).status).toBe(204);
  expect((await first).json).toBe(1);
});

test('a watch streams the changes that it asked for', async () => {
  const api = await startApi();
  const stream = await watch(api, '?collection=m&prefix=a');
  expect(stream.response.headers['content-type']).toBe('text/event-stream');
  api.store.map('other').set('a', 1);
  api.store.map('m').set('b', 1);
  api.store.map('m').set('a\n\n', new Date(0));
  await setImmediate();
  api.store.map('m').delete('a\n\n');
  const common = { collection: 'm', kind: 'map', key: 'a\n\n', local: true };
  await expect
    .poll(() => changesIn(stream))
    .toMatchObject([
      { ...common, type: 'set', value: { '$uncorded:date': '1970-01-01T00:00:00.000Z' } },
      { ...common, type: 'delete' },
    ]);
});

test('an idle watch is kept alive, until its client goes', async () => {
  const api = await startApi();
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
  onTestFinished(() => vi.useRealTimers());
  const stream = await watch(api);
  vi.advanceTimersByTime(httpLimits.watchKeepAliveMs);
  await once(stream.response, 'data');
  expect(stream.text).toBe(': watching\n\n: keep-alive\n\n');
  const timers = vi.getTimerCount();
  stream.response.destroy();
  await expect.poll(() => vi.getTimerCount()).toBe(timers - 1);
});

test('a reader that falls behind costs a bounded backlog, and is told', async () => {
  const api = await startApi();
  const stream = await watch(api);
  stream.response.pause();
  const value = 'x'.repeat(2 ** 20);
  let backlog = 0;
  for (let i = 0; i < 60; i++) {
    api.store.map('m').set('k', value + i);
    await setImmediate();
    backlog = Math.max(backlog, api.buffers.bytes);
  }
  expect(backlog).toBeLessThan(httpLimits.maxWatchBacklogBytes + 2 * value.length);
  await once(stream.response.resume(), 'end');
  expect(stream.text.slice(-200)).toMatch(/event: overflow\ndata: .*WATCH_OVERFLOW.*\n\n$/);
});
