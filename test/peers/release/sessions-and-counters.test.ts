import { expect, test } from 'vitest';
import { agreed, bothWays, startCluster } from '../../support/versions.js';

// These functions run in a member's process, so they share only `globalThis`.

function open(db) {
  globalThis.sessions = db.createSessionMap('sessions', {
    ttl: 3_600_000,
    indexes: { user: (session) => session.user },
  });
  globalThis.attempts = db.createCounters('attempts', { window: Infinity });
}

function logIn() {
  for (const key of ['kept', 'ended', 'demoted']) sessions.set(key, { user: 'ann', role: 'admin' });
  attempts.increment('ann', 5);
  attempts.increment('bob', 5);
}

/** With `renew` on another member, and neither seeing the other, this gives `settled`. */
function revoke() {
  sessions.delete('ended');
  sessions.delete('unseen');
  sessions.set('demoted', { user: 'ann', role: 'guest' });
  attempts.increment('ann', 2);
  attempts.reset('bob');
}

function renew() {
  for (const key of ['kept', 'ended', 'demoted']) sessions.touch(key, { ttl: 7_200_000 });
  sessions.set('unseen', { user: 'ann', role: 'admin' });
  attempts.increment('ann', 3);
  attempts.increment('bob');
}

function view() {
  const keys = ['kept', 'ended', 'demoted', 'unseen'];
  return {
    roles: Object.fromEntries([...sessions.keys()].map((key) => [key, sessions.get(key).role])),
    deleted: keys.filter((key) => sessions.isDeleted(key)),
    indexed: sessions.keysBy('user', 'ann').sort(),
    isRenewed: sessions.expiresAt('kept') > Date.now() + 3_600_000,
    counts: { ann: attempts.get('ann').count, bob: attempts.get('bob').count },
  };
}

const settled = {
  roles: { kept: 'admin', demoted: 'guest' },
  deleted: ['ended', 'unseen'],
  indexed: ['demoted', 'kept'],
  isRenewed: true,
  counts: { ann: 10, bob: 1 },
};

test.each(bothWays)(
  'a %s member revokes sessions and resets counts, while a %s one renews and counts',
  async (from, to) => {
    const members = await startCluster([from, to]);
    const [revoker, renewer] = members;
    for (const { run } of members) await run(open);
    await revoker.run(logIn);
    await agreed(members);

    await renewer.run((db) => db.leave());
    await revoker.run(revoke);
    await renewer.run(renew);
    await renewer.run((db, seed) => db.join(seed), revoker.address);

    await agreed(members);
    for (const { run } of members) {
      expect(await run(view)).toEqual(settled);
      expect(await run(() => sessions.set('ended', { user: 'ann' }))).toBe(false);
    }
    for (const member of members) await member.close();
  },
);

test.each(bothWays)(
  "a %s member's session expires on a %s one, and its key can be used again",
  async (from, to) => {
    const members = await startCluster([from, to]);
    const [writer, reader] = members;
    for (const { run } of members) await run(open);
    await writer.run((db) => {
      sessions.set('brief', { user: 'ann', role: 'admin' });
      sessions.set('brief', { user: 'ann', role: 'guest' }, { ttl: 200 });
      return db.flush({ peers: 'all', timeout: 30_000 });
    });
    for (const { run } of members) {
      await expect.poll(() => run(() => sessions.get('brief'))).toBeUndefined();
    }
    await agreed(members);

    expect(await reader.run(() => sessions.set('brief', { user: 'bob' }))).toBe(true);
    await expect.poll(() => writer.run(() => sessions.get('brief'))).toEqual({ user: 'bob' });
    for (const member of members) await member.close();
  },
);
