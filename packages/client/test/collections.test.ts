import { expect, test } from 'vitest';
import { createClient } from '../src/index.js';
import { clientOf, failure, startMember } from './members.js';

async function start(options = {}) {
  const db = await startMember(options);
  return { db, client: clientOf(db.address) };
}

test('values arrive and return exactly', async () => {
  const { db, client } = await start();
  const values = [
    ...[null, false, 0, '', 'half \ud800', new Date(5), new Uint8Array(), new Uint8Array([0, 255])],
    { at: [new Date(0)], bytes: new Uint8Array([1]) },
    { '$uncorded:bytes': 'mine' },
    { '$$uncorded:date': new Date(1) },
    JSON.parse('{"__proto__":{"$uncorded:date":1}}'),
  ];
  for (const value of values) {
    await client.map('m').set('k', value);
    expect(db.createMap('m').get('k')).toEqual(value);
    expect(await client.map('m').get('k')).toEqual(value);
    expect((await client.set('s').add(value)).doc).toEqual(value);
  }
  await client.map('m').set('k', { '$uncorded:date': new URL('http://a/'), gone: undefined });
  expect(await client.map('m').get('k')).toEqual({ '$uncorded:date': 'http://a/' });
});

test('what JSON would lose is refused, with its path', async () => {
  const { client } = await start();
  const map = client.map('m');
  for (const bad of [NaN, -Infinity, undefined, () => {}, 1n, new Map(), /x/, new Date(NaN)]) {
    await expect(map.set('k', { a: [bad] })).rejects.toMatchObject(
      failure('INVALID_VALUE', { path: ['a', 0] }),
    );
  }
  const cycle = [];
  cycle.push(cycle);
  await expect(map.set('k', cycle)).rejects.toMatchObject(failure('INVALID_VALUE'));
  const deep = JSON.parse(`${'['.repeat(5_000)}${']'.repeat(5_000)}`);
  await expect(map.set('k', deep)).rejects.toMatchObject(failure('VALUE_TOO_DEEP'));
  expect(await map.size()).toBe(0);
});

test('any string is a key, an id or a name', async () => {
  const { db, client } = await start();
  for (const key of ['', '.', '..', '/', 'a/../b', 'x/take', '%2F', '?a=b#c', ' +\n\\', '😀']) {
    const name = key || 'empty';
    await client.map(name).set(key, 1);
    expect([...db.createMap(name).keys()]).toEqual([key]);
    expect(await client.map(name).keys({ prefix: key })).toEqual([key]);
    expect([await client.map(name).delete(key), await client.map(name).delete(key)]).toEqual([
      true,
      false,
    ]);
    await client.set('s').add(2, { id: key });
    expect(await client.set('s').take(key)).toEqual({ id: key, doc: 2 });
  }
  await expect(client.map('m').get('\ud800')).rejects.toMatchObject(failure('INVALID_KEY'));
});

test('listings page by themselves', async () => {
  const { db, client } = await start();
  const keys = Array.from({ length: 2_100 }, (_, index) => `${index}`.padStart(4, '0'));
  for (const key of keys) db.createMap('m').set(key, Number(key));
  const map = client.map('m');
  expect(await map.keys()).toEqual(keys);
  expect(await map.values({ prefix: '209' })).toHaveLength(10);
  const iterated = [];
  for await (const [key] of map) iterated.push(key);
  expect(iterated).toEqual(keys);
  await expect(map.clear({ prefix: undefined })).rejects.toMatchObject({ code: 'INVALID_OPTION' });
  await map.clear({ prefix: '00' });
  expect(await map.size()).toBe(2_000);
  expect(await map.page({ limit: 1 })).toEqual({ items: [['0100', 100]], next: '0100' });
});

test('expiry, waits and removals mean what they do on a member', async () => {
  const { db, client } = await start();
  const [map, set] = [client.map('m'), client.set('s')];
  const time = Date.now() + 60_000;
  const waiting = map.waitFor('k', { timeout: 30_000 });
  await map.set('k', 1, { expiresAt: new Date(time) });
  expect([await waiting, await map.expiresAt('k')]).toEqual([1, time]);
  expect(await map.siblings('k')).toEqual(db.createMap('m').siblings('k'));
  await map.set('k', 1, { ttl: Infinity });
  expect([await map.has('k'), await map.expiresAt('k')]).toEqual([true, Infinity]);
  await map.set('k', 1, { ttl: -1 });
  expect([await map.has('k'), await map.expiresAt('k')]).toEqual([false, undefined]);

  const entry = await set.add('doc', { expiresAt: time });
  expect([await set.get(entry.id), await set.expiresAt(entry.id)]).toEqual([entry, time]);
  expect([await set.keys(), await set.values()]).toEqual([[entry.id], ['doc']]);
  expect([await set.remove(entry.id), await set.waitFor(entry.id)]).toEqual([entry, undefined]);
  await expect(set.add(1, { id: entry.id })).rejects.toMatchObject(failure('ID_EXISTS'));
});

test('a write waits for its peers, and an add that is not confirmed gives its id', async () => {
  const { db, client } = await start();
  const error = await client
    .set('s')
    .add(1, { peers: 1, timeout: 20 })
    .catch((it) => it);
  expect(error).toMatchObject(failure('TIMEOUT', { id: [...db.createSet('s').keys()][0] }));
  const peer = await startMember();
  await client.join(peer.address);
  await client.map('m').set('k', 1, { peers: 1, timeout: 30_000 });
  expect(peer.createMap('m').get('k')).toBe(1);
});

test('refusals keep their codes, and are never taken for a missing key', async () => {
  const token = 'a-token-of-enough-length';
  const db = await startMember({ token, limits: { maxValueBytes: 1_024 } });
  await expect(clientOf(db.address).members()).rejects.toMatchObject(failure('UNAUTHORIZED'));
  const map = clientOf(db.address, { token }).map('m');
  const large = new Uint8Array(8 * 2 ** 20);
  await expect(map.set('k', large)).rejects.toMatchObject({ status: 413 });
  await expect(map.get('k'.repeat(100_000))).rejects.toMatchObject(failure('KEY_TOO_LARGE'));
  const { client } = await start({ api: false });
  await expect(client.map('m').has('k')).rejects.toMatchObject(failure('NO_SUCH_ROUTE'));
});

test('wrong options are refused before anything is sent', async () => {
  for (const urls of [[], 'ftp://127.0.0.1', 'http://a:b@127.0.0.1', undefined]) {
    expect(() => createClient({ urls })).toThrow(
      expect.objectContaining({ code: 'INVALID_OPTION' }),
    );
  }
  const { client } = await start();
  for (const options of [{ tll: 1 }, { ttl: NaN }, { ttl: 1, expiresAt: 1 }, { peers: -1 }, 5]) {
    await expect(client.map('m').set('k', 1, options)).rejects.toMatchObject(
      failure('INVALID_OPTION'),
    );
  }
});
