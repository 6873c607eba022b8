import { sessionStore } from '@uncorded/integrations/express-session';
import { expect, test } from 'vitest';
import { startMembers } from './members.js';
import { cookie, startAlone } from './session-stores.js';

async function storeWith(sessions, options?) {
  const { store } = startAlone(options);
  for (const [at, data] of sessions.entries()) await store.set(`${at}`, { cookie, ...data });
  return store;
}

test('users are found where applications usually keep them', async () => {
  const usual = [
    { userId: 7 },
    { user_id: 7 },
    { userID: 7 },
    { userid: '7' },
    { uid: 7 },
    { user: '7' },
    { user: { id: 7 } },
    { user: { _id: '7' } },
    { user: 'ann', user_id: 7 },
    { passport: { user: 7 } },
    { passport: { user: { id: '7' } } },
  ];
  const store = await storeWith([{ accountId: 7 }, { user_id: 8 }, ...usual]);
  expect(await store.destroyByUser('7')).toBe(usual.length);
  expect(await store.ids()).toEqual(['0', '1']);
  expect(await store.destroyByUser('7')).toBe(0);
});

test('the option says where else, and must give an id', async () => {
  const store = await storeWith([{ account: 7 }, { userId: 7 }], { user: (it) => it.account });
  expect(await store.destroyByUser(7)).toBe(1);
  expect(await store.destroyByUser(7)).toBe(0);
  await expect(store.set('bad', { cookie, account: {} })).rejects.toThrow('a string or a number');
});

test.each([
  [{ accountId: 7 }, 'accountId'],
  [{ username: 'ann' }, 'username'],
  [{ currentUser: { id: 7 } }, 'currentUser'],
  [{ user: { email: 'ann@example.com' } }, 'user'],
  [{ auth: { member_id: 7 } }, 'auth.member_id'],
])('with only sessions like %j, it throws and names the option', async (data, field) => {
  const store = await storeWith([{ cart: [] }, data]);
  await expect(store.destroyByUser(7)).rejects.toMatchObject({
    code: 'INVALID_OPTION',
    message: expect.stringContaining(`"${field}". Give sessionStore the "user" option`),
  });
});

test('with only guests, it ends nothing', async () => {
  const store = await storeWith([
    { userAgent: 'curl', loginAttempts: 2, user: null, passport: {} },
  ]);
  expect(await store.destroyByUser(7)).toBe(0);
});

test('sessions that were stored before their user could be told are found', async () => {
  const [a, b, c] = await startMembers();
  await sessionStore(a, { user: () => undefined }).set('1', { cookie, user_id: 7 });
  await sessionStore(a).set('2', { cookie, accountId: 8 });
  expect(await sessionStore(b).destroyByUser(7)).toBe(1);
  expect(await sessionStore(c, { user: (it) => it.accountId }).destroyByUser(8)).toBe(1);
});
