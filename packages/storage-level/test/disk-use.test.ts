import { expect, test } from 'vitest';
import { bytesIn, emptyFolder, open, openStore } from './folders.js';

const NEAR_EMPTY_BYTES = 512 * 1024;
const KEYS = 1_000_000;
const PER_BATCH = 20_000;

async function forEachKey(store, change) {
  for (let index = 1; index <= KEYS; index++) {
    change(`key${index}`);
    if (index % PER_BATCH === 0) await store.flush({ timeout: 60_000 });
  }
}

test('a million keys are written and deleted, and the folder shrinks', async () => {
  const path = emptyFolder();
  const store = await openStore(path);
  const map = store.createMap('m');
  map.set('kept', 1);
  await forEachKey(store, (key) => map.set(key, 'a value'));
  expect(bytesIn(path)).toBeGreaterThan(15 * KEYS);
  await forEachKey(store, (key) => map.delete(key));
  await expect.poll(() => bytesIn(path)).toBeLessThan(NEAR_EMPTY_BYTES);
  await store.close();
  expect([...(await openStore(path)).createMap('m')]).toEqual([['kept', 1]]);
}, 180_000);

test('entries expire, and the folder shrinks', async () => {
  const path = emptyFolder();
  const store = await openStore(path);
  const set = store.createSet('s');
  for (let index = 0; index < 2000; index++) set.add('x'.repeat(1000), { ttl: 2000 });
  await store.flush({ timeout: 60_000 });
  expect(store.stats().storage.bytesWritten).toBeGreaterThan(2_000_000);
  await expect.poll(() => bytesIn(path)).toBeLessThan(NEAR_EMPTY_BYTES);
});

test.each([false, true])('what never left the log goes too, restart %s', async (restarts) => {
  const path = emptyFolder();
  let storage = await open(path);
  await storage.write({ large: 'x'.repeat(2_000_000) });
  if (restarts) {
    await storage.close();
    storage = await open(path);
  }
  await storage.write({ large: undefined });
  await expect.poll(() => bytesIn(path)).toBeLessThan(NEAR_EMPTY_BYTES);
});
