// Functions for a current member's `run`. Each travels as text, so they share only `globalThis`.

export function open(db) {
  globalThis.sessions = db.createSessionMap('sessions', {
    ttl: 3_600_000,
    indexes: { user: (session) => session.user },
  });
  globalThis.attempts = db.createCounters('attempts', { window: Infinity });
}

export function logIn() {
  for (const key of ['kept', 'ended', 'demoted']) sessions.set(key, { user: 'ann', role: 'admin' });
  attempts.increment('ann', 5);
  attempts.increment('bob', 5);
}

/** With `renew` on another member, and neither seeing the other, this gives `settled`. */
export function revoke() {
  sessions.delete('ended');
  sessions.delete('unseen');
  sessions.set('demoted', { user: 'ann', role: 'guest' });
  attempts.increment('ann', 2);
  attempts.reset('bob');
}

export function renew() {
  for (const key of ['kept', 'ended', 'demoted']) sessions.touch(key, { ttl: 7_200_000 });
  sessions.set('unseen', { user: 'ann', role: 'admin' });
  attempts.increment('ann', 3);
  attempts.increment('bob');
}

export function view() {
  const keys = ['kept', 'ended', 'demoted', 'unseen'];
  return {
    roles: Object.fromEntries([...sessions.keys()].map((key) => [key, sessions.get(key).role])),
    deleted: keys.filter((key) => sessions.isDeleted(key)),
    indexed: sessions.keysBy('user', 'ann').sort(),
    isRenewed: sessions.expiresAt('kept') > Date.now() + 3_600_000,
    counts: { ann: attempts.get('ann').count, bob: attempts.get('bob').count },
  };
}

export const settled = {
  roles: { kept: 'admin', demoted: 'guest' },
  deleted: ['ended', 'unseen'],
  indexed: ['demoted', 'kept'],
  isRenewed: true,
  counts: { ann: 10, bob: 1 },
};
