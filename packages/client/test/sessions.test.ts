import { expect, test } from 'vitest';
import { clientOf, failure, startMember, startStandIn } from './members.js';

test('a deleted session stays deleted on every member, even one that had not arrived', async () => {
  const a = await startMember();
  const b = await startMember({ join: a.address });
  const [onA, onB] = [a, b].map((db) => clientOf(db.address).sessionMap('s'));
  const everywhere = { peers: 1, timeout: 30_000 };
  await expect(onA.set('k', 1)).rejects.toMatchObject(failure('INVALID_OPTION'));
  expect(await onA.set('a/touch', { at: new Date(0) }, { ttl: 60_000, ...everywhere })).toBe(true);
  expect(await onB.entries()).toEqual([['a/touch', { at: new Date(0) }]]);
  expect([await onB.size(), await onB.isDeleted('a/touch'), await onB.isDeleted('x')]).toEqual([
    1,
    false,
    false,
  ]);

  expect(await onB.delete('a/touch', everywhere)).toBe(true);
  expect(await onB.delete('late', everywhere)).toBe(false);
  for (const key of ['a/touch', 'late']) {
    expect(await onA.set(key, 2, { ttl: 60_000 })).toBe(false);
    expect(await onA.touch(key)).toBe(false);
    expect(await onA.waitFor(key, { timeout: 40_000 })).toBeUndefined();
    expect(await onA.isDeleted(key)).toBe(true);
  }
});

test('a touch lengthens a life, and goes to the next member if it is not answered', async () => {
  const db = await startMember();
  const local = db.createSessionMap('s', { ttl: 60_000 });
  local.set('k', 1);
  const broken = await startStandIn((request) => request.socket.destroy());
  const sessions = clientOf([broken.address, db.address]).sessionMap('s');
  expect(await sessions.touch('k', { ttl: 3_600_000 })).toBe(true);
  expect(broken.calls).toHaveLength(1);
  expect(local.expiresAt('k')).toBeGreaterThan(Date.now() + 3_000_000);
});

test('indexes find and delete, in maps and session maps', async () => {
  const db = await startMember();
  const indexes = { user: (value) => value.user };
  db.createMap('s', { indexes });
  db.createSessionMap('s', { ttl: 60_000, indexes });
  const client = clientOf(db.address);
  for (const map of [client.map('s'), client.sessionMap('s')]) {
    for (const [key, user] of Object.entries({ a: 7, b: 7, c: 'a&b' }))
      await map.set(key, { user });
    expect(await map.keysBy('user', 'a&b')).toEqual(['c']);
    await expect(map.deleteBy('age', 7)).rejects.toMatchObject(
      failure('UNKNOWN_INDEX', { status: 400 }),
    );
    expect(await map.deleteBy('user', 7)).toBe(2);
    expect(await map.keys()).toEqual(['c']);
  }
});

test('a watch and a list keep a session map apart from a map of its name', async () => {
  const db = await startMember();
  const client = clientOf(db.address);
  const [ofSessions, ofAll] = [[], []];
  await client.sessionMap('s').watch((event) => ofSessions.push(event));
  await client.watch((event) => ofAll.push(event));
  db.createSessionMap('s', { ttl: 60_000 }).set('k', 'session');
  db.createMap('s').set('k', 'plain');
  await expect.poll(() => ofSessions).toMatchObject([{ kind: 'session-map', value: 'session' }]);
  await expect.poll(() => ofAll).toMatchObject([{ kind: 'map', value: 'plain' }]);
  expect(await client.collections({ kind: 'map' })).toEqual([{ name: 's', kind: 'map', size: 1 }]);
  expect(await client.collections()).toHaveLength(2);
  expect(await (await fetch(`http://${db.address}/v1/collections`)).json()).toHaveLength(2);
});
