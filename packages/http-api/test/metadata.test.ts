import { expect, test } from 'vitest';
import { problem, startApi } from './api.js';

test('a page without values has only keys or ids, however large the values are', async () => {
  const { store, get } = await startApi();
  for (const key of 'abc') store.map('map').set(key, new Uint8Array(5_000_000));
  store.set('set').add({ user: 'bob' }, { id: 'x' });
  expect((await get('/v1/maps/map?values=false&limit=2')).json).toEqual({
    items: [{ key: 'a' }, { key: 'b' }],
    next: 'b',
  });
  expect((await get('/v1/sets/set?values=false')).json).toEqual({ items: [{ id: 'x' }] });
});

test('a read tells when its value expires, if it does', async () => {
  const { store, get } = await startApi();
  const expiresAt = Date.now() + 600_000;
  store.map('map').set('brief', 1, { expiresAt });
  store.map('map').set('lasting', 1);
  store.set('set').add({}, { id: 'brief', expiresAt });
  const expiryOf = async (path) => (await get(`/v1/${path}`)).headers['uncorded-expires-at'];
  for (const path of ['maps/map/brief', 'maps/map/brief?siblings', 'sets/set/brief?wait=1s']) {
    expect(await expiryOf(path)).toBe(String(expiresAt));
  }
  expect(await expiryOf('maps/map/lasting')).toBeUndefined();
});

test('a delete tells whether the key was there', async () => {
  const { store, call } = await startApi();
  store.map('map').set('key', 1);
  const existed = async () =>
    (await call('DELETE', '/v1/maps/map/key')).headers['uncorded-existed'];
  expect([await existed(), await existed()]).toEqual(['true', 'false']);
});

test('a write whose flush finds too many calls waiting stands, unconfirmed', async () => {
  const { store, putJson } = await startApi({ limits: { maxWaitingCalls: 1 } });
  store.flush({ peers: 1, timeout: 60_000 }).catch(() => {});
  expect(await putJson('/v1/maps/map/key?peers=1', '1')).toMatchObject(problem(504, 'TIMEOUT'));
  expect(store.map('map').get('key')).toBe(1);
});
