import { expect, test } from 'vitest';
import { problem, startApi } from './api.js';

test('a map keeps JSON as a value and anything else as bytes', async () => {
  const api = await startApi();
  expect((await api.putJson('/v1/maps/m/json', '{"a":[1,null]}')).status).toBe(204);
  expect(api.store.map('m').get('json')).toEqual({ a: [1, null] });
  expect((await api.get('/v1/maps/m/json')).json).toEqual({ a: [1, null] });

  const bytes = Buffer.from('<b>\xff\x00', 'latin1');
  await api.call('PUT', '/v1/maps/m/page', bytes, { 'content-type': 'text/html' });
  expect(await api.get('/v1/maps/m/page')).toMatchObject({
    bytes,
    headers: { 'content-type': 'application/octet-stream', 'x-content-type-options': 'nosniff' },
  });

  for (const _ of ['once', 'again']) {
    expect((await api.call('DELETE', '/v1/maps/m/json')).status).toBe(204);
  }
  expect(await api.get('/v1/maps/m/json')).toMatchObject(problem(404, 'NOT_FOUND'));
});

test.each(['null', 'false', '0', '""'])('%s is a value like any other', async (text) => {
  const api = await startApi();
  await api.putJson('/v1/maps/m/k', text);
  expect(await api.get('/v1/maps/m/k')).toMatchObject({ status: 200, text });
  expect(await api.get('/v1/maps/m/k?wait=1s')).toMatchObject({ status: 200, text });
});

test('a set takes JSON under any label, and gives the entry back', async () => {
  const api = await startApi();
  const form = { 'content-type': 'application/x-www-form-urlencoded' };
  const added = await api.call('POST', '/v1/sets/s', '{"user":"bob"}', form);
  expect(added).toMatchObject({ status: 201, json: { doc: { user: 'bob' } } });
  const path = added.headers.location;
  expect(path).toBe(`/v1/sets/s/${added.json.id}`);
  expect((await api.get(path)).json).toEqual(added.json);
  expect((await api.call('DELETE', path)).json).toEqual(added.json);
  expect(await api.call('DELETE', path)).toMatchObject(problem(404, 'NOT_FOUND'));
  const again = await api.call('POST', `/v1/sets/s?id=${added.json.id}`, '1');
  expect(again).toMatchObject(problem(409, 'ID_EXISTS'));
});

const keys = ['a/b', '/', '100%', '%2F', '%25', '.', '..', 'a/../b', 'a b+c', '?#&', '\\', 'é🙂'];

test.each([...keys, '\r\n', '__proto__', ''])('%j is a key and an id', async (key) => {
  const api = await startApi();
  const escaped = encodeURIComponent(key);
  await api.putJson(`/v1/maps/a%2Fmap/${escaped}`, '1');
  expect([...api.store.map('a/map').keys()]).toEqual([key]);
  expect((await api.get(`/v1/maps/a%2Fmap/${escaped}`)).json).toBe(1);

  const { headers } = await api.call('POST', `/v1/sets/s?id=${escaped}`, '1');
  expect((await api.get(headers.location)).json).toEqual({ id: key, doc: 1 });
});

test('slashes in a key need no escape, even in a whole URL as proxies send it', async () => {
  const api = await startApi();
  await api.putJson('http://127.0.0.1/v1/maps/m/app//db/', '1');
  expect([...api.store.map('m').keys()]).toEqual(['app//db/']);
});

test('ttl and expiresAt set the expiry', async () => {
  const api = await startApi();
  const map = api.store.createMap('m', { ttl: 60_000 });
  const before = Date.now();
  await api.putJson('/v1/maps/m/ttl?ttl=2h', '1');
  await api.putJson('/v1/maps/m/never?ttl=never', '1');
  await api.putJson('/v1/maps/m/iso?expiresAt=2100-01-01T01:00:00+01:00', '1');
  await api.call('POST', '/v1/sets/s?id=ms&expiresAt=4102444800000', '1');
  expect(map.expiresAt('ttl')).toBeGreaterThanOrEqual(before + 7_200_000);
  expect(map.expiresAt('ttl')).toBeLessThanOrEqual(Date.now() + 7_200_000);
  expect(map.expiresAt('never')).toBe(Infinity);
  expect(map.expiresAt('iso')).toBe(4102444800000);
  expect(api.store.set('s').expiresAt('ms')).toBe(4102444800000);
});

test('a name of the other kind is a conflict', async () => {
  const api = await startApi();
  await api.putJson('/v1/maps/c/k', '1');
  const reply = await api.call('POST', '/v1/sets/c', '1');
  expect(reply).toMatchObject(problem(409, 'COLLECTION_MISMATCH'));
});

test('concurrent writes are listed as siblings, or as a conflict', async () => {
  const [a, b] = [await startApi(), await startApi()];
  a.store.createMap('m', { conflicts: 'throw' }).set('k', 'a');
  b.store.map('m').set('k', 'b');
  const channel = (id, far) => ({
    id,
    send: (frame) => Boolean(setImmediate(() => far().receive(frame))),
    close() {},
  });
  const toB = a.store.connect(channel('b', () => toA));
  const toA = b.store.connect(channel('a', () => toB));
  const values = async (path) => (await a.get(path)).json.map(({ value }) => value).sort();
  await expect.poll(() => values('/v1/maps/m/k?siblings')).toEqual(['a', 'b']);
  expect(await values('/v1/maps/m/k?siblings&wait=1s')).toEqual(['a', 'b']);
  const conflict = await a.get('/v1/maps/m/k');
  expect(conflict).toMatchObject(problem(409, 'CONFLICT'));
  expect(conflict.json.siblings).toHaveLength(2);
  expect((await a.get('/v1/maps/m/none?siblings')).status).toBe(404);
});

async function pagesOf(api, path) {
  const pages = [];
  for (let after = ''; ; ) {
    const { items, next } = (await api.get(path + after)).json;
    pages.push(items.map((item) => item.key ?? item.id));
    if (next === undefined) return pages;
    after = `&after=${encodeURIComponent(next)}`;
  }
}

test('pages follow each other in key order', async () => {
  const api = await startApi();
  for (const key of ['a3', 'b', 'a1', 'a2']) {
    api.store.map('m').set(key, key);
    api.store.set('s').add(key, { id: key });
  }
  for (const path of ['/v1/maps/m', '/v1/sets/s']) {
    expect(await pagesOf(api, `${path}?prefix=a&limit=2`)).toEqual([['a1', 'a2'], ['a3']]);
  }
  expect((await api.get('/v1/maps/m?prefix=b')).json).toEqual({
    items: [{ key: 'b', value: 'b' }],
  });
});

test('a page is bounded in items and in bytes, and never empty for that', async () => {
  const api = await startApi();
  for (let i = 0; i < 150; i++) api.store.map('many').set(`${i}`, i);
  expect((await pagesOf(api, '/v1/maps/many?')).map((page) => page.length)).toEqual([100, 50]);
  for (const [key, megabytes] of Object.entries({ a: 1, b: 2, c: 2, d: 5 })) {
    api.store.map('large').set(key, 'x'.repeat(megabytes * 2 ** 20));
  }
  expect(await pagesOf(api, '/v1/maps/large?')).toEqual([['a', 'b'], ['c'], ['d']]);
});

test('a document whose derived id was removed is not reported as added', async () => {
  const api = await startApi();
  const set = api.store.createSet('s', { createId: (doc) => doc.name });
  set.remove(set.add({ name: 'x' }).id);
  expect(await api.call('POST', '/v1/sets/s', '{"name":"x"}')).toMatchObject(
    problem(409, 'ID_EXISTS'),
  );
});
