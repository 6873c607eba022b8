import { expect, test } from 'vitest';
import { clientOf, failure, startMember } from './members.js';

async function start(options) {
  const db = await startMember({ voters: 1, ...options });
  const client = clientOf(db.address);
  const own = db.createAtomicMap('m');
  await own.set('a:first', new Date(0), { timeout: 30_000 });
  return { db, own, client, map: client.atomicMap('m') };
}

test("a client's watch gives the events of a member's, until it ends", async () => {
  const { db, own, map } = await start();
  const options = { prefix: 'a:', initial: true };
  const [local, remote] = [[], []];
  const stopOwn = own.watch((event) => local.push(event), options);
  const stop = await map.watch((event) => remote.push(event), options);
  await expect.poll(() => remote).toHaveLength(1);
  await map.set('b', 1);
  await map.set('a:bytes', new Uint8Array([1]), { ttl: 1 });
  await expect.poll(() => remote, { timeout: 10_000 }).toHaveLength(3);
  await map.take('a:first');
  await expect.poll(() => remote).toHaveLength(4);
  expect(local.map(({ type }) => type)).toEqual(['set', 'set', 'expire', 'delete']);
  expect(remote).toEqual(local.map((it) => ({ ...it, collection: 'm', kind: 'atomic-map' })));
  stop();
  stopOwn();
  await expect.poll(() => db.stats().atomic.watchers).toBe(0);
});

test('a watch is refused past the limit, without voters, and without a name', async () => {
  const { db, own, map } = await start({ limits: { maxWatchers: 1 } });
  own.watch(() => {});
  await expect(map.watch(() => {})).rejects.toMatchObject(failure('TOO_MANY_WATCHERS'));
  await expect(map.watch(() => {}, { prefx: '' })).rejects.toMatchObject(failure('INVALID_OPTION'));
  const unnamed = await fetch(`http://${db.address}/v1/watch?kind=atomic-map`);
  expect(await unnamed.json()).toMatchObject({ code: 'INVALID_QUERY' });
  const plain = clientOf((await startMember()).address).atomicMap('m');
  await expect(plain.watch(() => {})).rejects.toMatchObject(failure('NO_VOTERS'));
});

test('waitFor is one request, which the member holds until the key comes or the client goes', async () => {
  const { db, own, map } = await start();
  expect(await map.waitFor('k', { timeout: 10 })).toBeUndefined();
  const ending = new AbortController();
  const waiting = map.waitFor('k', { timeout: 30_000 });
  const aborted = map.waitFor('k', { timeout: 30_000, signal: ending.signal });
  await expect.poll(() => db.stats().atomic.waitingCalls).toBe(2);
  ending.abort();
  await expect(aborted).rejects.toBe(ending.signal.reason);
  await expect.poll(() => db.stats().atomic.waitingCalls).toBe(1);
  const { version } = await own.set('k', 1);
  expect(await waiting).toEqual({ value: 1, version, expiresAt: Infinity });
});

test('a wait moves to another member when its own closes', async () => {
  const { db } = await start();
  const other = await startMember({ voters: 1, join: db.address });
  const waiting = clientOf([db.address, other.address])
    .atomicMap('m')
    .waitFor('k', { timeout: 30_000 });
  const holder = () => [db, other].find((it) => it.stats().atomic.waitingCalls === 1);
  await expect.poll(holder).toBeDefined();
  const [closing, staying] = holder() === db ? [db, other] : [other, db];
  await closing.close();
  await staying.createAtomicMap('m').set('k', 1);
  expect(await waiting).toMatchObject({ value: 1 });
});
