// Each kind of data that the release knows. `fill` and `contentsOf` run in a member's process.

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

  // Enough for many pages and several blocks of a repair, with gaps in each.
  const numbers = db.createMap('numbers');
  for (let n = 0; n < 5000; n++) numbers.set(`n${n}`, n);
  for (let n = 1; n < 5000; n += 2) numbers.delete(`n${n}`);
}

export function contentsOf(db: Server) {
  const values = db.createMap('values');
  const codes = db.createExpiringSet('codes', { ttl: 600_000 });
  const numbers = [...db.createMap<number>('numbers').values()];
  return {
    values: Object.fromEntries(values.entries()),
    users: db.createSet('users').state(),
    codes: { live: [...codes.values()], isSpent: codes.isRemoved('spent') },
    expiries: [values.expiresAt('date'), values.expiresAt('expiring'), codes.expiresAt('live')],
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
  numbers: { count: 2500, sum: 2499 * 2500 },
};
