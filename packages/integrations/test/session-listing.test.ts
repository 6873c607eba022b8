import { getHeapStatistics } from 'node:v8';
import { expect, test, vi } from 'vitest';
import { cookie, generation, startAlone } from './session-stores.js';

vi.mock('node:v8', { spy: true });

const COUNT = 2500;

async function startFilled() {
  const { db, store } = startAlone();
  for (let at = 0; at < COUNT; at++) {
    const data = { userId: at, cart: 'x'.repeat(500) };
    await store.set(`${at}`, at % 2 ? { cookie, ...data } : generation('next', data));
  }
  return { store, map: db.createSessionMap('http-sessions', { ttl: 86_400_000 }) };
}

test('length and ids decode no session, and let the event loop turn', async () => {
  const { store, map } = await startFilled();
  const get = vi.spyOn(map, 'get');
  const keys = map.keys.bind(map);
  const turned = vi.fn();
  vi.spyOn(map, 'keys').mockImplementation(() => {
    setImmediate(turned);
    return keys();
  });
  expect(await store.length()).toBe(COUNT);
  expect(turned).toHaveBeenCalled();
  expect(await store.ids()).toHaveLength(COUNT);
  expect(get).not.toHaveBeenCalled();
});

test('all refuses a list that the heap has no room for', async () => {
  const { store } = await startFilled();
  expect(await store.all()).toHaveLength(COUNT);
  vi.mocked(getHeapStatistics).mockReturnValueOnce({ total_available_size: 2_000_000 });
  await expect(store.all()).rejects.toMatchObject({
    code: 'VALUE_TOO_LARGE',
    message: expect.stringContaining('ids()'),
  });
});

test('any id is listed as it was given', async () => {
  const { store } = startAlone();
  const ids = ['["', 'a"b\\c', '["x"]'];
  for (const id of ids) await store.set(id, id.startsWith('[') ? { cookie } : generation('next'));
  expect(await store.ids()).toEqual(ids);
});
