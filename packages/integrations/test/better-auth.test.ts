import { secondaryStorage } from '@uncorded/integrations/better-auth';
import { createServer } from '@uncorded/node';
import { toNodeHandler } from 'better-auth/node';
import { expect, onTestFinished, test, vi } from 'vitest';
import { createAuth, origin } from './auth-site.js';
import { recordsOn, serve, startMembers } from './members.js';

const ann = { email: 'ann@example.com', password: 'correct horse' };

/** Three instances with one database of users, where Ann has signed up. Each request goes to the next. */
async function startSites({ wrap = (storage) => storage, ...options } = {}) {
  const members = await startMembers({ voters: 3 });
  const tables = { user: [], account: [] };
  const resetTokens = [];
  const sites = members.map((db) =>
    createAuth({ tables, resetTokens, secondaryStorage: wrap(secondaryStorage(db)), ...options }),
  );
  await sites[0].api.signUpEmail({ body: { ...ann, name: 'Ann' } });
  const urls = await Promise.all(sites.map((site) => serve(toNodeHandler(site))));
  let turn = 0;
  const call = (path, { body = undefined, cookie = '' } = {}) =>
    fetch(`${urls[turn++ % 3]}/api/auth${path}`, {
      method: body ? 'POST' : 'GET',
      headers: {
        origin,
        cookie,
        'content-type': 'application/json',
        'x-forwarded-for': '127.0.0.9',
      },
      body: JSON.stringify(body),
    });
  return {
    members,
    resetTokens,
    call,
    signIn: async () =>
      (await call('/sign-in/email', { body: ann })).headers.getSetCookie()[0].split(';')[0],
    whoIs: async (cookie) => (await (await call('/get-session', { cookie })).json())?.user.name,
  };
}

const times = (count, call) => Promise.all(Array.from({ length: count }, call));
const statusesOf = (responses) => responses.map(({ status }) => status).sort();
const nobody = [undefined, undefined, undefined];

test('a sign-in, a change of the user and a sign-out each show on every member', async () => {
  const { call, signIn, whoIs } = await startSites();
  const cookie = await signIn();
  expect(await times(3, () => whoIs(cookie))).toEqual(['Ann', 'Ann', 'Ann']);
  await call('/update-user', { cookie, body: { name: 'Anne' } });
  expect(await times(3, () => whoIs(cookie))).toEqual(['Anne', 'Anne', 'Anne']);
  await call('/sign-out', { cookie, body: {} });
  expect(await times(3, () => whoIs(cookie))).toEqual(nobody);
});

test('a refresh that had read the session before a sign-out does not bring it back', async () => {
  let beforeSet;
  const wrap = (storage) => ({
    ...storage,
    async set(...entry) {
      const step = beforeSet;
      beforeSet = undefined;
      await step?.();
      await storage.set(...entry);
    },
  });
  const { call, signIn, whoIs } = await startSites({ wrap, session: { updateAge: 0 } });
  const cookie = await signIn();
  let signOut;
  beforeSet = async () => {
    signOut = await call('/sign-out', { cookie, body: {} });
  };
  await whoIs(cookie);
  expect(signOut.status).toBe(200);
  expect(await times(3, () => whoIs(cookie))).toEqual(nobody);
});

test('sign-ins at the same moment are all listed, and can all be revoked', async () => {
  const { call, signIn, whoIs } = await startSites();
  const [cookie, ...others] = await times(9, signIn);
  const listed = async () => (await (await call('/list-sessions', { cookie })).json()).length;
  expect(await listed()).toBe(9);
  await call('/revoke-other-sessions', { cookie, body: {} });
  expect(await Promise.all(others.map(whoIs))).toEqual(Array(8).fill(undefined));
  expect(await listed()).toBe(1);

  await call('/revoke-sessions', { cookie, body: {} });
  expect(await times(3, () => whoIs(cookie))).toEqual(nobody);
  expect(await whoIs(await signIn())).toBe('Ann');
});

test('its rate limit lets exactly 5 of a burst of 30 pass', async () => {
  const rateLimit = { enabled: true, customRules: { '/sign-in/email': { window: 600, max: 5 } } };
  const { call } = await startSites({ rateLimit });
  const responses = await times(30, () => call('/sign-in/email', { body: ann }));
  expect(statusesOf(responses)).toEqual([...Array(5).fill(200), ...Array(25).fill(429)]);
  expect((await call(`/${'long'.repeat(3000)}`)).status).toBe(404);
});

test('a reset token that is used on three members at once works once', async () => {
  const { call, resetTokens } = await startSites();
  for (let round = 0; round < 5; round++) {
    await call('/request-password-reset', { body: { email: ann.email } });
    const body = { token: resetTokens[round], newPassword: 'battery staple' };
    expect(statusesOf(await times(3, () => call('/reset-password', { body })))).toEqual([
      200, 400, 400,
    ]);
  }
});

test("a plugin's keys can be deleted and set again, and expire in seconds", async () => {
  const [a, b, c] = (await startMembers({ voters: 3 })).map((db) => secondaryStorage(db));
  await a.set('api-key:1', 'old');
  await b.delete('api-key:1');
  expect(await c.get('api-key:1')).toBeNull();
  await c.set('api-key:1', 'new', 600);
  expect([await a.increment('hits', 1), await b.increment('hits', 600)]).toEqual([1, 2]);
  await expect.poll(() => c.get('hits')).toBeNull();
  expect([await a.getAndDelete('api-key:1'), await b.getAndDelete('api-key:1')]).toEqual([
    'new',
    null,
  ]);
});

test("an API key, or any plugin's key, is read without a sync for sessions", async () => {
  const [a, b] = await startMembers({ voters: 3 });
  for (const key of ['api-key:1', 'plugin-key']) await secondaryStorage(a).set(key, 'value');
  const storage = secondaryStorage(b);
  const sync = vi.spyOn(b, 'sync');
  expect([await storage.get('api-key:1'), await storage.get('api-key:2')]).toEqual(['value', null]);
  expect(sync).not.toHaveBeenCalled();
  // A member meets every peer before its first read of sessions.
  await storage.get('plugin-key');
  sync.mockClear();
  expect(await storage.get('plugin-key')).toBe('value');
  // Only the check that every read of a session makes, which recent data passes at once.
  expect(sync).toHaveBeenCalledExactlyOnceWith({ maxAge: expect.any(Number) });
});

test('a delete of a key that was never a session leaves nothing', async () => {
  const [db] = await startMembers({ voters: 3 });
  const storage = secondaryStorage(db);
  await storage.set('plugin-key', 'value');
  for (const key of ['api-key:1', 'plugin-key', 'unknown-token']) await storage.delete(key);
  expect(recordsOn(db)).toBe(0);
});

test('with no majority, requests fail, and no rejection goes unhandled', async () => {
  const { members, call, signIn } = await startSites({ rateLimit: { enabled: false } });
  const cookie = await signIn();
  for (const db of members) {
    const refusal = () => Promise.reject(Object.assign(new Error('No.'), { code: 'NO_QUORUM' }));
    vi.spyOn(db, 'sync').mockImplementation(refusal);
    vi.spyOn(db, 'flush').mockImplementation(refusal);
  }
  const responses = [
    await call('/get-session', { cookie }),
    await call('/sign-in/email', { body: ann }),
    await call('/revoke-sessions', { cookie, body: {} }),
  ];
  expect(responses.filter(({ ok }) => ok)).toEqual([]);
});

test('without voters it is refused when it is made', () => {
  const db = createServer({ listen: false, log: false });
  onTestFinished(() => db.close());
  expect(() => secondaryStorage(db)).toThrow(
    expect.objectContaining({
      code: 'NO_VOTERS',
      message: expect.stringMatching(/reset link.*voters: 3/),
    }),
  );
});
