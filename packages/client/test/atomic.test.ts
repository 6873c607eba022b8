import { once } from 'node:events';
import { expect, test } from 'vitest';
import { clientOf, failure, startMember, startStandIn } from './members.js';

async function start() {
  const db = await startMember({ voters: 1 });
  return { db, client: clientOf(db.address) };
}

const refuse = (status, code) => (_, response) =>
  response.writeHead(status).end(JSON.stringify({ code }));
const hangUp = (request) => request.socket.destroy();

const writes = {
  set: (map) => map.set('k', 1),
  setIfAbsent: (map) => map.setIfAbsent('k', 1),
  compareAndSet: (map) => map.compareAndSet('k', 1, 1),
  increment: (map) => map.increment('k'),
  take: (map) => map.take('k'),
  delete: (map) => map.delete('k'),
};

test("an atomic map answers as the server's does", async () => {
  const { db, client } = await start();
  async function exercise(map) {
    const key = 'a/take';
    const { version } = await map.set(key, new Uint8Array([1]), { expiresAt: 2 ** 42 });
    const results = [
      await map.get(key),
      await map.setIfAbsent(key, 2),
      await map.compareAndSet(key, version + 1, 2),
      await map.compareAndSet('missing', version, 2),
      await map.compareAndSet(key, version, new Date(0)),
      await map.delete(key, { version }),
      await map.increment('n', -2),
      await map.update('n', (n) => n * 3),
      await map.increment(key).catch(({ code }) => code),
      await map.setIfAbsent('', null),
      await map.page({ limit: 2 }),
      await map.pageOfEntries({ after: key }),
      await map.take(''),
      await map.take(''),
      await map.delete(key),
      await map.get(key),
    ];
    // Each run has versions of its own.
    const relative = (it) =>
      it?.version
        ? { ...it, version: it.version - version }
        : it?.items?.[0][1]?.version
          ? it.items.map(([key, entry]) => [key, relative(entry)])
          : it;
    return results.map(relative);
  }
  expect(await exercise(client.atomicMap('b'))).toEqual(await exercise(db.createAtomicMap('a')));
  expect(await client.atomicMaps()).toEqual([
    { name: 'a', size: 1 },
    { name: 'b', size: 1 },
  ]);
});

test('updates that race lose nothing', async () => {
  const map = (await start()).client.atomicMap('m');
  const add = () => map.update('n', (n = 0) => n + 1, { timeout: 30_000 });
  await Promise.all(Array.from({ length: 8 }, add));
  expect(await map.entries()).toMatchObject([['n', { value: 8 }]]);
});

test.each([
  ['no answer', hangUp],
  ["a proxy's 502", (_, response) => response.writeHead(502).end()],
  ["the member's doubt", refuse(504, 'OUTCOME_UNKNOWN')],
])('no write is repeated after %s', async (_, handle) => {
  const [first, second] = [await startStandIn(handle), await startStandIn(handle)];
  for (const write of Object.values(writes)) {
    const map = clientOf([first.address, second.address]).atomicMap('m');
    await expect(write(map)).rejects.toMatchObject(failure('OUTCOME_UNKNOWN'));
  }
  expect([first.calls.length, second.calls.length]).toEqual([6, 0]);
});

test('a write that is on its way when the client closes has an unknown outcome', async () => {
  const standIn = await startStandIn(() => client.close());
  const client = clientOf(standIn.address);
  await expect(client.atomicMap('m').take('k')).rejects.toMatchObject(failure('OUTCOME_UNKNOWN'));
});

test('NO_QUORUM goes to the next member, and is the answer if none has a majority', async () => {
  const minority = await startStandIn(refuse(503, 'NO_QUORUM'));
  const alone = await startMember({ voters: 3 });
  const { db } = await start();
  const mapOn = (...all) => clientOf(all.map((it) => it.address)).atomicMap('m');
  expect(await mapOn(minority, db).setIfAbsent('k', 1)).toMatchObject({ won: true });
  await expect(mapOn(minority, alone).set('k', 1, { timeout: 50 })).rejects.toMatchObject(
    failure('NO_QUORUM', { status: 503, url: `http://${alone.address}` }),
  );
});

test('without voters, a majority write is refused before it is made', async () => {
  const db = await startMember();
  const client = clientOf(db.address);
  const refused = failure('NO_VOTERS');
  await expect(client.map('m').set('k', 1, { peers: 'majority' })).rejects.toMatchObject(refused);
  await expect(client.atomicMap('m').get('k')).rejects.toMatchObject(refused);
  expect(db.createMap('m').size).toBe(0);
  expect(await client.quorum()).toEqual({ state: 'off', voters: [] });
});

test('after a sync, another member shows a majority write', async () => {
  const { db, client } = await start();
  const other = clientOf((await startMember({ voters: 1, join: db.address })).address);
  await other.map('m').set('k', 1, { peers: 'majority', timeout: 30_000 });
  await client.sync({ timeout: 30_000 });
  expect(await client.map('m').get('k')).toBe(1);
});

test('a lease outlives its ttl while it is held, and closing releases it', async () => {
  const { db, client } = await start();
  const other = clientOf(db.address);
  await other.leases();
  const lease = await client.acquireLease('a/b', { ttl: 2000 });
  expect(await other.acquireLease('a/b', { wait: 2500 })).toBeUndefined();
  expect(lease.held).toBe(true);
  expect(await other.leases()).toMatchObject([{ name: 'a/b', fence: lease.fence, holder: db.id }]);
  await client.close();
  expect([lease.held, lease.signal.reason.code]).toEqual([false, 'LEASE_ENDED']);
  expect((await other.acquireLease('a/b')).fence).toBeGreaterThan(lease.fence);
});

test.each([
  ['is refused', refuse(409, 'LEASE_ENDED'), /no longer knows/],
  ['gets no answer', () => {}, /not renewed in time/],
])('a lease is lost when its renewal %s', async (_, renew, reason) => {
  const standIn = await startStandIn((request, response, count) =>
    count === 1 ? response.end('{"fence":7}') : renew(request, response),
  );
  const lease = await clientOf(standIn.address).acquireLease('job', { ttl: 2000 });
  await once(lease.signal, 'abort');
  expect([lease.held, lease.signal.reason.message]).toEqual([false, expect.stringMatching(reason)]);
});

test('a lease that was waited for is renewed before it is handed out', async () => {
  const { db, client } = await start();
  await db.atomic.leaseCalls.acquire({ name: 'job' }, { ttl: 2500 });
  const lease = await client.acquireLease('job', { ttl: 2000, wait: 30_000 });
  expect(lease.held).toBe(true);
});

test('clients and members wait in one line, which a client that goes leaves', async () => {
  const { db, client } = await start();
  const first = await db.acquireLease('job');
  const [served, waits, aborting] = [[], [], new AbortController()];
  const bytes = () => db.atomic.stats().bytes;
  for (const [at, waiter] of [client, db, client, client, db].entries()) {
    const before = bytes();
    const signal = at === 2 ? aborting.signal : undefined;
    const hold = (lease) => served.push(at) && lease.release();
    waits.push(waiter.acquireLease('job', { wait: 60_000, signal }).then(hold, () => {}));
    await expect.poll(bytes, { timeout: 10_000 }).toBeGreaterThan(before);
  }
  const before = bytes();
  aborting.abort();
  await expect.poll(bytes, { timeout: 10_000 }).toBeLessThan(before);
  await Promise.all([first.release(), ...waits]);
  expect(served).toEqual([0, 1, 3, 4]);
});

test('a lease is granted briefly, so one whose answer is lost soon ends', async () => {
  const asked = [];
  const standIn = await startStandIn(({ url }, response) => {
    asked.push(url.replace(/\?.*\b(ttl=\d+).*/, ' $1'));
    response.end('{"fence":7}');
  });
  await clientOf(standIn.address).acquireLease('job', { ttl: 600_000 });
  expect(asked).toEqual(['/v1/leases/job ttl=3000', '/v1/leases/job/renew ttl=600000']);
});

test('leases are renewed together, or one by one on a member with no such route', async () => {
  const asked = [];
  const standIn = await startStandIn((request, response, count) => {
    if (request.url === '/v1/batch') return refuse(404, 'NO_SUCH_ROUTE')(request, response);
    asked.push(`${request.method} ${request.url.split('?')[0]}`);
    if (request.method === 'PUT') refuse(405, 'METHOD_NOT_ALLOWED')(request, response);
    else response.end(`{"fence":${count}}`);
  });
  const client = clientOf(standIn.address);
  await Promise.all([...'ab'].map((name) => client.acquireLease(name, { ttl: 3000 })));
  await expect
    .poll(() => asked.slice(2, 5).sort(), { timeout: 10_000 })
    .toEqual(['POST /v1/leases/a/renew', 'POST /v1/leases/b/renew', 'PUT /v1/leases']);
});

test('updateMany moves bytes and dates between keys', async () => {
  const { db, client } = await start();
  const value = { at: new Date(5), bytes: new Uint8Array([1]) };
  await db.createAtomicMap('m').set('from', value);
  expect(
    await client.atomicMap('m').updateMany(['from', 'to/'], ([from, to]) => [to, from]),
  ).toEqual([undefined, value]);
  expect((await db.createAtomicMap('m').page()).items).toEqual([['to/', value]]);
});

test('far too many keys are refused by name', async () => {
  const { db } = await start();
  const keys = Array.from({ length: 200_000 }, (_, at) => `${at}`);
  const update = db.createAtomicMap('m').updateMany(keys, (values) => values);
  await expect(update).rejects.toMatchObject({ code: 'INVALID_KEY' });
});

test('closing the client ends a wait for a lease with CLOSED', async () => {
  const standIn = await startStandIn(() => client.close());
  const client = clientOf(standIn.address);
  await expect(client.acquireLease('job', { wait: 30_000 })).rejects.toMatchObject(
    failure('CLOSED'),
  );
});

test('a recovery never goes to another member, however it is called', async () => {
  const first = await startStandIn(refuse(503, 'CLOSED'));
  const second = await startStandIn((_, response) => response.end('{}'));
  const client = clientOf([first.address, second.address]);
  await expect(client.recoverQuorum()).rejects.toMatchObject(failure('UNREACHABLE'));
  await expect(client.call('recoverQuorum')).rejects.toMatchObject(failure('UNREACHABLE'));
  expect(second.calls).toEqual([]);
});
