// Each kind of local data that the release knows. `fill` and `contentsOf` run in a member's process.

import type { Server } from '@uncorded/node';

export function fill(db: Server) {
  const values = db.createMap('values');
  values.set('object', { text: 'é😀\ud800', list: [null, true, -0, 2 ** 53 - 1, 0.5] });
  values.set('date', new Date(1234));
  values.set('bytes', new Uint8Array([0, 255]));
  values.set('large', 'x'.repeat(100_000));
  values.set('overwritten', 'first');
  values.set('overwritten', 'second');
  values.set('deleted', true);
  values.delete('deleted');
  values.set('expiring', true, { expiresAt: Date.UTC(2100, 0) });

  const users = db.createSet('users');
  for (const id of ['ann', 'bob']) users.add({ name: id }, { id });
  users.remove('bob');

  const codes = db.createExpiringSet('codes', { ttl: 600_000 });
  for (const id of ['live', 'spent']) codes.add(id, { id, expiresAt: Date.UTC(2100, 0) });
  codes.remove('spent');

  const logins = db.createSessionMap('logins', { ttl: 600_000 });
  for (const key of ['kept', 'renewed', 'ended']) logins.set(key, { user: 'ann' });
  logins.touch('renewed', { expiresAt: Date.UTC(2100, 0) });
  logins.delete('ended');

  const views = db.createCounters('views', { window: Infinity });
  for (const by of [5, -2]) views.increment('home', by);
  views.increment('reset', 7);
  views.reset('reset');

  // Enough for many pages and several blocks of a repair, with gaps in each.
  const numbers = db.createMap('numbers');
  for (let n = 0; n < 5000; n++) numbers.set(`n${n}`, n);
  for (let n = 1; n < 5000; n += 2) numbers.delete(`n${n}`);
}

export function contentsOf(db: Server) {
  const values = db.createMap('values');
  const codes = db.createExpiringSet('codes', { ttl: 600_000 });
  const logins = db.createSessionMap('logins', { ttl: 600_000 });
  const views = db.createCounters('views', { window: Infinity });
  const numbers = [...db.createMap<number>('numbers').values()];
  return {
    values: Object.fromEntries(values.entries()),
    users: db.createSet('users').state(),
    codes: { live: [...codes.values()], isSpent: codes.isRemoved('spent') },
    expiries: [values.expiresAt('date'), values.expiresAt('expiring'), codes.expiresAt('live')],
    logins: {
      live: Object.fromEntries(logins.entries()),
      renewedUntil: logins.expiresAt('renewed'),
      isEnded: logins.isDeleted('ended'),
    },
    views: [views.get('home').count, views.get('reset').count],
    numbers: { count: numbers.length, sum: numbers.reduce((sum, n) => sum + n, 0) },
  };
}

/** What `contentsOf` gives after `fill`. */
export const filled = {
  values: {
    object: { text: 'é😀\ud800', list: [null, true, -0, 2 ** 53 - 1, 0.5] },
    date: new Date(1234),
    bytes: new Uint8Array([0, 255]),
    large: 'x'.repeat(100_000),
    overwritten: 'second',
    expiring: true,
  },
  users: { adds: { ann: { id: 'ann', doc: { name: 'ann' } } }, removals: { bob: 'bob' } },
  codes: { live: ['live'], isSpent: true },
  expiries: [Infinity, Date.UTC(2100, 0), Date.UTC(2100, 0)],
  logins: {
    live: { kept: { user: 'ann' }, renewed: { user: 'ann' } },
    renewedUntil: Date.UTC(2100, 0),
    isEnded: true,
  },
  views: [3, 0],
  numbers: { count: 2500, sum: 2499 * 2500 },
};
