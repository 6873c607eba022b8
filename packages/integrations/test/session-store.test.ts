import { sessionStore } from '@uncorded/integrations/express-session';
import { createCluster } from '@uncorded/node/testing';
import expressSession from 'express-session';
import { expect, test, vi } from 'vitest';
import { cookie, generation, startAlone, startApart } from './session-stores.js';

test('data comes back as JSON would give it, and as a copy', async () => {
  const { store } = startAlone();
  const data = { at: new Date(0), gone: undefined, method() {}, id: { toJSON: () => 'abc' } };
  await store.set('id', { cookie, ...data });
  (await store.get('id')).cookie.path = '/changed';
  expect(await store.get('id')).toEqual({ cookie, at: '1970-01-01T00:00:00.000Z', id: 'abc' });
  expect(await store.get('other')).toBeNull();
});

test('a cookie with no end lives for ttl, and one that has ended is destroyed', async () => {
  const { db, store } = startAlone({ name: 'logins', ttl: 60_000 });
  await store.set('id', { cookie });
  const expiresAt = db.store.view('session-map', 'logins').expiresAt('id');
  expect((expiresAt - Date.now()) / 60_000).toBeCloseTo(1, 0);
  await store.set('id', { cookie: { expires: '2001-01-01T00:00:00.000Z' } });
  expect(await store.get('id')).toBeNull();
});

test('a touch makes no session, and a destroyed one is never set again', async () => {
  const { store } = startAlone();
  await store.touch('touched', { cookie });
  await store.set('destroyed', { cookie });
  await store.destroy('destroyed');
  await store.set('destroyed', { cookie });
  expect(await store.ids()).toEqual([]);
});

test('all, ids, length and clear count a regenerated session once, also by callback', async () => {
  const { store } = startAlone();
  await store.set('one', { cookie, count: 1 });
  await store.set('two', generation('two'));
  await store.compareAndSet('two', 'two', generation('next'));
  expect(await store.all()).toEqual([
    { id: 'one', cookie, count: 1 },
    { id: 'two', ...generation('next') },
  ]);
  expect(await store.ids()).toEqual(['one', 'two']);
  expect(await new Promise((done) => store.length((...args) => done(args)))).toEqual([null, 2]);
  await store.clear();
  expect(await store.length()).toBe(0);
});

test("load gives a session of express-session's own classes", async () => {
  const { store } = startAlone();
  expressSession({ store, secret: 'secret', resave: false, saveUninitialized: false, proxy: true });
  await store.set('id', { cookie, count: 1 });
  const session = await store.load('id');
  expect(session).toBeInstanceOf(expressSession.Session);
  expect(session.cookie).toBeInstanceOf(expressSession.Cookie);
  for (const count of [2, 1]) {
    await new Promise((done) => Object.assign(session, { count }).save(done));
    expect(await store.get('id')).toMatchObject({ count });
  }
  expect(await store.load('other')).toBeUndefined();
});

test('bad input is named, and reaches the callback', async () => {
  const { db, store } = startAlone();
  expect(() => sessionStore(db, { user: 'userId' })).toThrow('user');
  expect(() => sessionStore(db, { user: async () => 7 })).toThrow('synchronous');
  expect(() => sessionStore(db, { prefix: 'sess:' })).toThrow('prefix');
  await expect(store.destroyByUser(undefined)).rejects.toThrow('a string or a number');
  expect(await new Promise((done) => store.set('id', { cookie, big: 1n }, done))).toBeInstanceOf(
    TypeError,
  );
  await db.close();
  expect(await new Promise((done) => store.touch('id', { cookie }, done))).toMatchObject({
    code: 'CLOSED',
  });
  // With no callback, and not awaited: an unhandled rejection would fail the run.
  store.destroy('id');
});

test('compareAndSet refuses a generation that is not there', async () => {
  const { store } = startAlone();
  await store.set('id', generation('id'));
  await store.compareAndSet('id', 'id', generation('next'));
  for (const [id, old] of [
    ['id', 'id'],
    ['other', 'other'],
  ]) {
    await expect(store.compareAndSet(id, old, generation(old))).rejects.toMatchObject({
      code: 'ENOENT',
    });
  }
});

test('a later save of the old generation on another member does not undo a regeneration', async () => {
  const { a, b, run, heal } = await startApart();
  await run(a.compareAndSet('id', 'id', generation('next')));
  await run(b.compareAndSet('id', 'id', generation('id', { userId: 'ann', note: 'late' })));
  await heal();
  for (const store of [a, b]) expect(await run(store.get('id'))).toEqual(generation('next'));
});

test.each([
  ['destroy', 'id'],
  ['destroyByUser', 'ann'],
])('a regeneration on another member does not undo %s', async (method, argument) => {
  const { a, b, run, heal } = await startApart();
  await run(a[method](argument));
  await run(b.compareAndSet('id', 'id', generation('next', { userId: 'ann' })));
  await heal();
  for (const store of [a, b]) expect(await run(store.get('id'))).toBeNull();
});

test.each([
  ['get', 'phone', { cookie, userId: 'bob' }],
  ['destroyByUser', 'bob', 1],
])('%s finds a login that has not yet arrived', async (method, argument, expected) => {
  const cluster = await createCluster({ size: 2 });
  const [a, b] = cluster.members.map((db) => sessionStore(db));
  a.set('phone', { cookie, userId: 'bob' });
  const call = b[method](argument);
  // No simulated time has passed, so a call that did not wait for its peer has found nothing.
  await new Promise(setImmediate);
  expect(await cluster.waitFor(call)).toEqual(expected);
});

test('destroy ends a regenerated session that has not yet arrived', async () => {
  const { a, b, run, heal } = await startApart();
  await run(a.set('late', generation('next', { userId: 'bob' })));
  await run(b.destroy('late'));
  await heal();
  for (const store of [a, b]) expect(await run(store.get('late'))).toBeNull();
});

test('a save that was not confirmed does not succeed by being tried again', async () => {
  const { db, store } = startAlone();
  vi.spyOn(db, 'flush').mockRejectedValue(new Error('no majority'));
  const session = { cookie, userId: 'ann' };
  await expect(store.set('id', session)).rejects.toThrow('no majority');
  await expect(store.set('id', session)).rejects.toThrow('no majority');
});

test('a session that was read under one id can be saved under another', async () => {
  const { store } = startAlone();
  await store.set('one', { cookie, role: 'guest' });
  await store.set('two', { cookie, role: 'admin' });
  await store.set('two', await store.get('one'));
  expect(await store.get('two')).toEqual({ cookie, role: 'guest' });
});
