import { expect, test } from 'vitest';
import { clientOf, failure, startMember } from './members.js';

const everywhere = { peers: 1, timeout: 30_000 };

test("a client's writes and invalidations reach the application's cache", async () => {
  const a = await startMember();
  const b = await startMember({ join: a.address });
  const local = b.createCache('pages');
  const remote = clientOf(a.address).cache('pages');
  await remote.set('x/y', { at: new Date(1) }, { tags: ['a,b', '100%2C'], ...everywhere });
  await remote.set('file', new Uint8Array([1]), { ttl: 60_000, tags: ['a'], ...everywhere });
  expect(local.get('x/y')).toEqual({ at: new Date(1) });
  expect(await remote.get('file')).toEqual(new Uint8Array([1]));
  expect((await remote.entries()).map(([key]) => key)).toEqual(['file', 'x/y']);

  await remote.invalidate('100%2C', everywhere);
  expect([local.has('x/y'), local.has('file')]).toEqual([false, true]);
  await remote.delete('file', everywhere);
  expect(await remote.has('file')).toBe(false);
  await remote.set('last', null);
  expect(await remote.get('last')).toBeNull();
  await remote.clear(everywhere);
  expect([local.stats().size, await remote.entries()]).toEqual([0, []]);
  expect(await remote.stats()).toMatchObject({ hits: 2, misses: 1, size: 0 });
});

test('bad tags are refused, and a cache is in the list and the metrics but in no export', async () => {
  const db = await startMember();
  const client = clientOf(db.address);
  const cache = client.cache('pages');
  for (const tags of ['one', [''], Array(65).fill('t')])
    await expect(cache.set('k', 1, { tags })).rejects.toMatchObject(failure('INVALID_OPTION'));
  await cache.set('k', 'secret');
  await cache.delete('other');
  const textOf = async (path) => (await fetch(`http://${db.address}${path}`)).text();
  expect(await client.collections()).toEqual([{ name: 'pages', kind: 'cache', size: 1 }]);
  expect(await textOf('/metrics')).toContain('uncorded_cache_entries 1');
  expect(await textOf('/v1/export')).toMatch(/"end":true,"records":0/);
});
