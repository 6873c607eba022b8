import { request as forward } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { Attempt } from '../src/attempt.js';
import { Batches } from '../src/batches.js';
import { clientOf, failure, startMember, startStandIn } from './members.js';

const BATCH = 'POST /v1/batch';
const LINES = { 'content-type': 'application/vnd.uncorded.batch' };

/** Passes requests on to a member, but for those that `intercept` answers. */
function startProxy(db, intercept = (_request, _response) => false) {
  return startStandIn((request, response) => {
    if (intercept(request, response)) return;
    const { method, headers, url } = request;
    const passed = forward(`http://${db.address}${url}`, { method, headers }, (answer) =>
      answer.pipe(response.writeHead(answer.statusCode, answer.headers)),
    );
    request.pipe(passed.on('error', () => response.destroy()));
  });
}

const outcomesOf = (calls) => Promise.all(calls.map((call) => call.catch((error) => error)));

test("a turn's calls share one request, and each has its own outcome", async () => {
  const db = await startMember({ voters: 1, token: 'a-long-enough-token-for-a-test' });
  const proxy = await startProxy(db);
  const client = clientOf(proxy.address, { token: 'a-long-enough-token-for-a-test' });
  const [map, bytes] = [client.map('m'), new Uint8Array([0, 10, 255])];
  db.createMap('m').set('old', { at: new Date(0) }, { expiresAt: 4e12 });
  db.createMap('m').set('gone', 1);
  db.createMap('m').set('raw', bytes);
  db.createSet('s').add(1, { id: 'taken' });
  expect(
    await outcomesOf([
      map.set('緑 茶/..', { note: 'é\n' }),
      map.set('bytes', bytes),
      map.get('old'),
      map.get('raw'),
      map.get('missing'),
      map.expiresAt('old'),
      map.delete('gone'),
      client.set('s').add(2, { id: 'taken' }),
      client.set('s').add(2, { id: 'a/b', peers: 1, timeout: 1 }),
      client.atomicMap('a').increment('n', 2, { timeout: 30_000 }),
    ]),
  ).toMatchObject([
    undefined,
    undefined,
    { at: new Date(0) },
    bytes,
    undefined,
    4e12,
    true,
    failure('ID_EXISTS', { status: 409 }),
    failure('TIMEOUT', { id: 'a/b' }),
    { count: 2 },
  ]);
  expect(db.createMap('m').get('緑 茶/..')).toEqual({ note: 'é\n' });
  expect(db.createMap('m').get('bytes')).toEqual(bytes);
  expect(proxy.calls).toEqual([BATCH]);
});

test('a slow call holds up no other, and a wait goes alone', async () => {
  const db = await startMember();
  const proxy = await startProxy(db);
  const map = clientOf(proxy.address).map('m');
  const large = 'é'.repeat(300_000);
  db.createMap('m').set('large', large);
  const waiting = map.waitFor('later', { timeout: 50_000 });
  const slow = map.set('a', 1, { peers: 1, timeout: 50_000 });
  expect(await Promise.all([map.get('large'), map.has('b')])).toEqual([large, false]);
  db.createMap('m').set('later', 2);
  await startMember({ join: db.address });
  expect(await Promise.all([waiting, slow])).toEqual([2, undefined]);
  expect(proxy.calls.toSorted()).toEqual(['GET /v1/maps/m/later?wait=50000', BATCH]);
});

test.each([404, 403])('after a %i for a batch, calls go alone', async (status) => {
  const db = await startMember();
  const refuse = ({ url }, response) => url === '/v1/batch' && !!response.writeHead(status).end();
  const proxy = await startProxy(db, refuse);
  const set = clientOf(proxy.address).set('s');
  await Promise.all([set.add(1), set.add(2)]);
  await Promise.all([set.add(3), set.add(4)]);
  expect([...db.createSet('s').values()].sort()).toEqual([1, 2, 3, 4]);
  expect(proxy.calls).toEqual([BATCH, ...Array(4).fill('POST /v1/sets/s')]);
});

test.each([
  ['a hang-up', (request) => request.socket.destroy()],
  ['a bare 502', (_, response) => response.writeHead(502).end()],
  ['half a line', (_, response) => response.writeHead(200, LINES).end('0 201 - {"id')],
])('after %s, only the calls that may be repeated go to the next member', async (_, fault) => {
  const [faulty, db] = [await startStandIn(fault), await startMember()];
  const client = clientOf([faulty.address, db.address]);
  expect(await outcomesOf([client.set('s').add(1), client.map('m').set('a', 1)])).toMatchObject([
    failure('OUTCOME_UNKNOWN', { url: `http://${faulty.address}` }),
    undefined,
  ]);
  expect([db.createSet('s').size, db.createMap('m').size]).toEqual([0, 1]);
  expect(faulty.calls).toEqual([BATCH]);
});

test('a call that was answered before a break stands, and one that must go alone does', async () => {
  const member = await startStandIn(({ url, socket }, response) => {
    if (url !== '/v1/batch') return response.end('"alone"');
    response.writeHead(200, LINES).write('2 421 -\n1 200 - "quick"\n', () => socket.end());
  });
  const map = clientOf(member.address).map('m');
  expect(await outcomesOf([map.get('a'), map.get('b'), map.get('c')])).toMatchObject([
    failure('UNREACHABLE'),
    'quick',
    'alone',
  ]);
});

test('an add that is aborted while its batch connects is never sent', async () => {
  const db = await startMember();
  const set = clientOf(db.address).set('s');
  const controller = new AbortController();
  const adds = outcomesOf([set.add(1, { signal: controller.signal }), set.add(2), set.add(3)]);
  setImmediate(() => controller.abort());
  expect(await adds).toMatchObject([{ name: 'AbortError' }, { doc: 2 }, { doc: 3 }]);
  expect(db.createSet('s').size).toBe(2);
});

test('a take that is aborted leaves the entry, though another of its turn still waits', async () => {
  const db = await startMember();
  const set = clientOf(db.address).set('s');
  const controller = new AbortController();
  const takes = outcomesOf([
    set.take('a', { timeout: 50_000, signal: controller.signal }),
    set.take('b', { timeout: 50_000 }),
  ]);
  const waiting = () => db.stats().store.waitingCalls;
  await expect.poll(waiting).toBe(2);
  controller.abort();
  await expect.poll(waiting).toBe(1);
  for (const id of ['a', 'b']) db.createSet('s').add(id, { id });
  expect(await takes).toMatchObject([{ name: 'AbortError' }, { doc: 'b' }]);
  expect(db.createSet('s').has('a')).toBe(true);
});

test('a large value leaves after the calls that were made before it', () => {
  const paths = [];
  const batches = new Batches('http://127.0.0.1', ({ path }) => paths.push(path));
  for (const [path, length] of [
    ['/small', 1],
    ['/large', 100_000],
  ]) {
    const request = { method: 'PUT', path, body: 'x'.repeat(length), isBatchable: true };
    const attempt = new Attempt(request, 50_000);
    onTestFinished(() => attempt.resolve(undefined));
    batches.send(attempt);
  }
  expect(paths).toEqual(['/small', '/large']);
});

test('a batch is broken off once none of its calls is wanted', async () => {
  let isClosed = false;
  const silent = await startStandIn((_, response) => {
    response.on('close', () => (isClosed = true));
  });
  const map = clientOf(silent.address).map('m');
  const controller = new AbortController();
  const gets = outcomesOf(['a', 'b'].map((key) => map.get(key, { signal: controller.signal })));
  await expect.poll(() => silent.calls).toEqual([BATCH]);
  controller.abort();
  await gets;
  await expect.poll(() => isClosed).toBe(true);
});
