import { once } from 'node:events';
import { expect, test, vi } from 'vitest';
import { startApi } from '../../http-api/test/api.js';
import { legacyLimits } from '../src/limits.js';

const start = (options = {}) => startApi({ legacy: true, api: false, ...options });

async function read(api, names) {
  const request = api.open('GET', `/sets/${names}`).on('error', () => {});
  const [response] = await once(request.end(), 'response');
  let text = '';
  response.setEncoding('utf8').on('error', () => {});
  response.on('data', (more) => {
    text += more;
  });
  const lines = () => text.split('\r\n').slice(0, -1);
  return { response, lines, last: () => JSON.parse(lines().at(-1) ?? '{}') };
}

test('the first line has every open set asked for, and a later one those that changed', async () => {
  const api = await start({ isReady: () => false });
  const a = api.store.createSet('a');
  const { ts } = api.store.createExpiringSet('b', { ttl: 600_000 }).add(1, { id: 5 });
  api.store.createMap('map').set('k', 1);
  const unasked = api.store.createSet('unasked');
  const { lines } = await read(api, 'a,b,a,map,later');
  await expect
    .poll(lines)
    .toEqual([
      `{"a":{"adds":{},"removals":{}},"b":{"adds":{"5":{"id":"5","doc":1,"ts":${ts}}},"removals":{}}}`,
    ]);

  unasked.add(1);
  a.add([Buffer.from([1, 2]), new Date(0)], { id: '__proto__' });
  a.remove(a.add(1, { id: 'x' }).id);
  const doc = JSON.stringify([Buffer.from([1, 2]), new Date(0)]);
  await expect
    .poll(() => lines().slice(1))
    .toEqual([`{"a":{"adds":{"__proto__":{"id":"__proto__","doc":${doc}}},"removals":{"x":"x"}}}`]);
  api.store.createSet('later');
  await expect.poll(() => lines().slice(2)).toEqual(['{"later":{"adds":{},"removals":{}}}']);
});

test.each([
  ['a%3Ab', ['a:b']],
  ['a:b?since=1', ['a:b']],
  ['my%20set,50%', ['my set', '50%']],
  ['x%20y', ['x%20y']],
])('/sets/%s names %j', async (path, names) => {
  const api = await start();
  for (const name of ['a:b', 'my set', '50%', 'x y', 'x%20y']) api.store.createSet(name);
  const { last } = await read(api, path);
  await expect.poll(() => Object.keys(last())).toEqual(names);
});

test('readers share one serialisation, and with none nothing is watched', async () => {
  const api = await start();
  const { bridge } = api.store;
  const watch = bridge.watch.bind(bridge);
  let watches = 0;
  vi.spyOn(bridge, 'watch').mockImplementation((listener) => {
    const end = watch(listener);
    watches++;
    return () => [end(), watches--];
  });
  const exports = vi.spyOn(bridge, 'export');
  const set = api.store.createSet('s');
  set.add(0);
  expect(watches).toBe(0);

  const readers = [];
  while (readers.length < 10) readers.push(await read(api, 's'));
  for (const { lines } of readers) await expect.poll(lines).toHaveLength(1);
  for (let count = 0; count < 1_000; count++) set.add(count);
  for (const { last } of readers) await expect.poll(last).toEqual({ s: set.state() });
  expect(exports).toHaveBeenCalledTimes(2);
  for (const { response } of readers) response.destroy();
  await expect.poll(() => watches).toBe(0);
});

test('a reader that stalls holds one line, delays nobody, and then gets the latest', async () => {
  const api = await start();
  const set = api.store.createSet('s');
  const lineBytes = 1_000_000;
  set.add('x'.repeat(lineBytes));
  const slow = await read(api, 's');
  slow.response.pause();
  const [quick] = await once(api.open('GET', '/sets/s').end(), 'response');
  quick.on('error', () => {});
  let quickLines = 0;
  quick.on('data', (chunk) => {
    if (chunk.includes('\n')) quickLines++;
  });
  for (let count = 1; count <= 40; count++) {
    await expect.poll(() => quickLines, { interval: 2 }).toBe(count);
    set.add(count);
  }
  await expect.poll(() => quickLines).toBe(41);
  expect(api.buffers.bytes).toBeGreaterThan(0);
  expect(api.buffers.bytes).toBeLessThan(1.1 * lineBytes);
  slow.response.resume();
  await expect.poll(slow.last).toEqual({ s: set.state() });
  expect(slow.lines().length).toBeLessThan(30);
});

test('a large set is serialised over many turns, and writes meanwhile follow', async () => {
  const api = await start();
  const set = api.store.createSet('s');
  for (let count = 0; count < 20_000; count++) set.add({ count });
  const original = api.store.bridge.export.bind(api.store.bridge);
  let sizeAtEnd;
  vi.spyOn(api.store.bridge, 'export').mockImplementationOnce(function* (name) {
    setImmediate(() => set.add('meanwhile', { id: 'late' }));
    yield* original(name);
    sizeAtEnd = set.size;
  });
  const { lines, last } = await read(api, 's');
  await expect.poll(() => lines().length).toBe(2);
  expect(sizeAtEnd).toBe(20_001);
  expect(last().s.adds.late).toEqual({ id: 'late', doc: 'meanwhile' });
});

test('a refusal has an empty body', async () => {
  const api = await start();
  expect(await api.get('/sets/')).toMatchObject({ status: 404, text: '' });
  expect(await api.call('HEAD', '/sets/s')).toMatchObject({ status: 200 });
  const readers = await Promise.all(
    Array.from({ length: legacyLimits.maxReaders }, () => read(api, 's')),
  );
  expect(await api.get('/sets/s')).toMatchObject({ status: 503, text: '' });
  api.closing.abort();
  await Promise.all(readers.map(({ response }) => once(response, 'end')));
  expect(await api.get('/sets/s')).toMatchObject({ status: 503, text: '' });
  expect(readers[0].lines()).toEqual(['{}']);
});
