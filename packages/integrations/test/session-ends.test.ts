import { sessionStore } from '@uncorded/integrations/express-session';
import { expect, onTestFinished, test, vi } from 'vitest';
import { recordsOn, serve, startMembers } from './members.js';
import { logIn, sites } from './session-sites.js';
import { cookie, generation, startAlone, startApart } from './session-stores.js';

const HOUR_MS = 3_600_000;
const lasting = (ms) => ({ cookie: { originalMaxAge: ms, expires: new Date(Date.now() + ms) } });

function stopDate() {
  vi.useFakeTimers({ toFake: ['Date'] });
  onTestFinished(() => vi.useRealTimers());
  return (ms) => vi.setSystemTime(Date.now() + ms);
}

test.each([
  ['an hour', () => lasting(HOUR_MS)],
  ['just over a second', () => lasting(1200)],
  ['as long as the browser', () => ({ cookie })],
])('a session of %s ends when its cookie is told to', async (_, make) => {
  const pass = stopDate();
  const { store } = startAlone();
  await store.set('id', make());
  const session = await store.get('id');
  session.cookie.expires = new Date(Date.now() + 500);
  await store.set('id', session);
  pass(499);
  expect(await store.ids()).toEqual(['id']);
  pass(1);
  expect(await store.get('id')).toBeNull();
});

test('a renewal by a clock that is behind writes nothing', async () => {
  const pass = stopDate();
  const { db, store } = startAlone();
  await store.set('id', lasting(HOUR_MS));
  pass(-5000);
  const flush = vi.spyOn(db, 'flush');
  await store.touch('id', Object.assign(await store.get('id'), lasting(HOUR_MS)));
  expect(flush).not.toHaveBeenCalled();
});

test.each([
  ['express', (read) => read],
  ['fastify', ({ cookie }) => ({ cookie: { originalExpires: cookie.expires } })],
])('in %s, a very slow request on a clock that is behind ends no session', async (_, restore) => {
  const pass = stopDate();
  const { store } = startAlone();
  await store.set('id', lasting(HOUR_MS));
  pass(-50);
  const slow = restore(await store.get('id'));
  Object.assign(slow.cookie, lasting(HOUR_MS).cookie);
  for (let turn = 0; turn < 3; turn++) {
    pass(HOUR_MS / 2);
    await store.touch('id', lasting(HOUR_MS));
  }
  await store.touch('id', slow);
  expect(await store.ids()).toEqual(['id']);
});

test.each(['express', 'fastify'])(
  "in %s, a guest's logout leaves nothing, and a login only its session",
  async (framework) => {
    const members = await startMembers();
    const url = await serve(await sites[framework](sessionStore(members[0])));
    expect(await (await fetch(`${url}/logout`)).json()).toEqual({});
    expect(members.map(recordsOn)).toEqual([0, 0, 0]);
    await logIn(url);
    await members[0].flush({ peers: 'all' });
    expect(members.map(recordsOn)).toEqual([1, 1, 1]);
  },
);

test('a session that ends before it is first saved leaves nothing', async () => {
  const { db, store } = startAlone();
  await store.set('id', lasting(-1));
  expect(recordsOn(db)).toBe(0);
});

test('a logout holds against a slow save, even if the session has just expired', async () => {
  const pass = stopDate();
  const { store } = startAlone();
  await store.set('id', lasting(1000));
  pass(2000);
  await store.destroy('id');
  await store.set('id', { ...lasting(1000), userId: 'ann' });
  expect(await store.get('id')).toBeNull();
});

test.each([
  ['silent', 0],
  ['long given up', 20 * 60_000],
])('destroy ends a session that only a member has which is %s', async (_, apartMs) => {
  const { cluster, a, b, run, heal } = await startApart();
  await run(a.set('late', { cookie, userId: 'bob' }));
  await cluster.advance(apartMs);
  await run(b.destroy('late'));
  await heal();
  for (const store of [a, b]) expect(await run(store.get('late'))).toBeNull();

  const before = recordsOn(cluster.members[1]);
  await run(b.destroy('made up'));
  expect(recordsOn(cluster.members[1])).toBe(before);
});

test('a regeneration that raced a logout stays ended after the logout is forgotten', async () => {
  const { cluster, a, b, run, heal } = await startApart({ rememberDeletes: 60_000, ttl: 60_000 });
  await run(a.destroy('id'));
  const expires = new Date(cluster.members[1].stats().now + HOUR_MS);
  const next = generation('next', { userId: 'ann', cookie: { expires } });
  await run(b.compareAndSet('id', 'id', next));
  await heal();
  await cluster.advance(180_000);
  for (const store of [a, b]) expect(await run(store.get('id'))).toBeNull();
});

test.each([
  ['awaited', true],
  ['not awaited', false],
])(
  'a Fastify login after the %s destroy of an unsaved session holds, though a member is silent',
  async (_, isAwaited) => {
    const { a, b, run, heal } = await startApart();
    const destroying = a.destroy('new');
    if (isAwaited) await run(destroying);
    await run(a.set('new', generation('login')));
    await run(a.compareAndSet('new', 'login', generation('login', { userId: 'bob' })));
    await heal();
    expect(await run(b.get('new'))).toMatchObject({ userId: 'bob' });
    expect(await run(b.ids())).toEqual(['id', 'new']);
    await run(b.destroy('new'));
    expect(await run(a.get('new'))).toBeNull();
  },
);

test('of Fastify regenerations on several members at once, one succeeds', async () => {
  const stores = (await startMembers()).map((db) => sessionStore(db));
  await stores[0].set('id', generation('id'));
  const results = await Promise.allSettled(
    stores.map((store, at) => store.compareAndSet('id', 'id', generation(`next ${at}`))),
  );
  expect(results.map(({ reason }) => reason?.code)).toEqual([undefined, 'ENOENT', 'ENOENT']);
  for (const store of stores) expect(await store.get('id')).toEqual(generation('next 0'));
});
