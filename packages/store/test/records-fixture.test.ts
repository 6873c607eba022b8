// What a store really wrote for session maps and counters. Every later release must still read it.

import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Disk } from './disk.js';
import { simulateStores } from './stores.js';

const { entries, frames } = JSON.parse(
  readFileSync(new URL('fixtures/sessions-and-counters-1.json', import.meta.url), 'utf8'),
);
const bytesOf = (base64) => Buffer.from(base64, 'base64');
const DAY = 86_400_000;

test.each(['its disk', 'its frames'])('sessions and counts are read from %s', async (source) => {
  const { network, start } = simulateStores({ size: 0 });
  const disk = new Disk();
  if (source === 'its disk') for (const [key, it] of entries) disk.entries.set(key, bytesOf(it));
  const store = start({ disk });
  await network.settle(store.loaded);
  if (source === 'its frames') {
    const peer = store.connect({ id: 'peer', send: () => true, close() {} });
    for (const frame of frames) peer.receive(bytesOf(frame));
  }

  const sessions = store.createSessionMap('sessions', { ttl: DAY });
  expect(Object.fromEntries(sessions)).toEqual({ set: { user: 'ann' }, touched: [new Date(5)] });
  expect(sessions.expiresAt('touched') - sessions.expiresAt('set')).toBe(DAY);
  expect(sessions.set('deleted', 1)).toBe(false);
  expect(store.createCounters('daily', { window: DAY }).get('key').count).toBe(300);
  expect(store.createCounters('ever', { window: Infinity }).get('key').count).toBe(-2);
});
