import { secondaryStorage } from '@uncorded/integrations/better-auth';
import fc from 'fast-check';
import { createAuth, origin } from '../auth-site.js';
import { browsers } from './browsers.js';
import { compareWithReference, place, waits } from './compare.js';

const DAY_MS = 86_400_000;
const password = 'correct horse';
const emailOf = (user) => `user${user}@example.com`;

/** What better-auth's docs ask of a storage, in a `Map`. */
function memoryStorage() {
  const entries = new Map();
  const get = (key) => (entries.get(key)?.endsAt > Date.now() ? entries.get(key).value : null);
  const set = (key, value, ttl) =>
    void entries.set(key, { value, endsAt: ttl ? Date.now() + ttl * 1000 : Infinity });
  return {
    get,
    set,
    delete: (key) => void entries.delete(key),
    getAndDelete(key) {
      const value = get(key);
      entries.delete(key);
      return value;
    },
    increment(key, ttl) {
      if (get(key) === null) set(key, '0', ttl);
      const entry = entries.get(key);
      entry.value = String(Number(entry.value) + 1);
      return Number(entry.value);
    },
  };
}

async function start(storages, options) {
  const tables = { user: [], account: [], session: [] };
  const resetTokens = [];
  const sites = storages.map((it) =>
    createAuth({ tables, resetTokens, secondaryStorage: it, ...options }),
  );
  for (const user of [0, 1]) {
    await sites[0].api.signUpEmail({ body: { email: emailOf(user), password, name: 'New' } });
  }
  const { visit, nameOf } = browsers();
  const tokens = [];
  const named = (name, it) => (['id', 'userId', 'token'].includes(name) ? nameOf(it) : it);

  async function ask({ place, browser, hasOldCookie }, path, body?) {
    const answer = await visit(browser, `${origin}/api/auth${path}`, {
      send: sites[place].handler,
      hasOldCookie,
      method: body ? 'POST' : 'GET',
      headers: { origin, 'content-type': 'application/json' },
      body: JSON.stringify(body),
    });
    if (answer.body?.token) tokens.push(answer.body.token);
    // Sessions are listed by their end, and `Date` stands still, so several share one.
    if (Array.isArray(answer.body)) {
      const at = ({ token }) => tokens.indexOf(token);
      answer.body.sort((a, b) => (a.expiresAt === b.expiresAt ? at(a) - at(b) : 0));
    }
    return JSON.parse(JSON.stringify(answer, named));
  }

  const calls = {
    signIn: (it) => ask(it, '/sign-in/email', { email: emailOf(it.user), password }),
    session: (it) => ask(it, '/get-session'),
    list: (it) => ask(it, '/list-sessions'),
    rename: (it) => ask(it, '/update-user', { name: `Name ${it.user}` }),
    signOut: (it) => ask(it, '/sign-out', {}),
    revoke: (it) => ask(it, '/revoke-session', { token: tokens.at(-1 - it.user) ?? 'unknown' }),
    revokeOthers: (it) => ask(it, '/revoke-other-sessions', {}),
    revokeAll: (it) => ask(it, '/revoke-sessions', {}),
    forget: (it) => ask(it, '/request-password-reset', { email: emailOf(it.user) }),
    reset: (it) =>
      ask(it, '/reset-password', { token: resetTokens.at(-1) ?? 'x', newPassword: password }),
  };
  for (const browser of [0, 1, 2])
    await calls.signIn({ place: browser, browser, user: browser % 2 });
  return (step) =>
    step.call ? calls[step.call](step) : storages[step.place][step.method](step.key, ...step.args);
}

const request = fc.record({
  place,
  call: fc.constantFrom(
    ...['signIn', 'signIn', 'signIn', 'session', 'session', 'list', 'list', 'rename', 'signOut'],
    ...['revoke', 'revokeOthers', 'revokeAll', 'forget', 'reset'],
  ),
  browser: fc.nat(2),
  user: fc.nat(1),
  hasOldCookie: fc.nat(5).map((roll) => roll === 5),
});

/** An atomic map does not follow the fake `Date`, so these lifetimes outlast any sequence. */
const YEAR = 365 * 86_400;
const key = fc.constantFrom('api-key:1', 'plugin-key', 'long'.repeat(3000));
const use = (method, args) => fc.record({ place, key, method: fc.constant(method), args });
const pluginCall = fc.oneof(
  ...['get', 'delete', 'getAndDelete'].map((method) => use(method, fc.constant([]))),
  use('set', fc.tuple(fc.constantFrom('5', '0'), fc.constantFrom(undefined, 0, YEAR))),
  use('increment', fc.constant([YEAR])),
);

for (const session of [{ freshAge: 0 }, { freshAge: 0, storeSessionInDatabase: true }]) {
  compareWithReference(`better-auth with ${JSON.stringify(session)}`, {
    step: fc.oneof(
      { weight: 6, arbitrary: request },
      { weight: 3, arbitrary: pluginCall },
      waits(1000, 1.5 * DAY_MS, 4 * DAY_MS),
    ),
    needsVoters: true,
    stopsDate: true,
    sequences: 6,
    reference: () => start(Array(3).fill(memoryStorage()), { session }),
    ours: ({ dbs, name }) =>
      start(
        dbs.map((db) => secondaryStorage(db, { name })),
        { session },
      ),
  });
}
