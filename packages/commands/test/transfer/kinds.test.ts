import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { exportOf, startTarget } from '../commands.js';

const fixtureOf = (name) =>
  readFileSync(new URL(`../fixtures/${name}.jsonl`, import.meta.url), 'utf8');

test.each(['export-v2', 'export-v1-relayed'])(
  '%s restores sessions, deletes and counts, once',
  async (name) => {
    const { store, restore } = await startTarget();
    expect(await restore(fixtureOf(name))).toMatchObject({ written: 3, removed: 1 });
    expect(await restore(fixtureOf(name), '--overwrite')).toMatchObject({
      written: 0,
      removed: 0,
      present: 4,
    });
    const sessions = store.view('session-map', 'logins');
    expect([...sessions]).toEqual([['laptop', { user: 'ann', at: new Date(0) }]]);
    expect(sessions.isDeleted('phone')).toBe(true);
    expect(store.view('counters', 'logins').get('ann').count).toBe(5);
    expect(store.map('logins').get('old')).toBe(1);
  },
);

test.each(['export-v2', 'export-v1-relayed'])(
  '%s adds its counts to those that are there',
  async (name) => {
    const { store, restore } = await startTarget();
    const counters = store.createCounters('logins', { window: Infinity });
    counters.increment('ann', 2);
    await restore(fixtureOf(name), '--overwrite');
    expect(counters.get('ann').count).toBe(7);
  },
);

test('an export holds sessions, their deletes, and counts', async () => {
  const { store, server } = await startTarget();
  const exported = async () =>
    (await fetch(`http://127.0.0.1:${server.address().port}/v1/export`)).text();
  const sessions = store.createSessionMap('s', { ttl: 60_000 });
  const counters = store.createCounters('c', { window: Infinity });
  sessions.delete('gone');
  sessions.set('here', null);
  counters.increment('k', 3);
  const target = await startTarget();
  target.store.view('counters', 'c', { window: Infinity }).increment('k');
  await target.restore(await exported());
  expect(target.store.view('counters', 'c').get('k').count).toBe(4);
  expect([...target.store.view('session-map', 's')]).toEqual([['here', null]]);
  expect(target.store.view('session-map', 's').isDeleted('gone')).toBe(true);
});

test.each([
  ['INVALID_VALUE', { counters: 'c', key: 'Infinity:0:k', shares: 5 }],
  ['INVALID_RECORD', { sessionMap: 's', key: 'k' }],
  ['TOO_MANY_COLLECTIONS', { sessionMap: 'm', key: 'k', value: 1 }],
])('%s names its line, and nothing is written', async (code, bad) => {
  const { store, restore } = await startTarget({ limits: { maxCollections: 1 } });
  const error = await restore(exportOf([{ map: 'm', key: 'k', value: 1 }, bad])).catch((it) => it);
  expect(error).toMatchObject({ code, message: expect.stringMatching(/^Line 3: /) });
  expect(store.stats().records).toBe(0);
});
