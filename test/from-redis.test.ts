import { EventEmitter, once } from 'node:events';
import { createServer as createHttpServer } from 'node:http';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { changesIn } from './support/examples.js';
import { freePorts } from './support/processes.js';
import { read, root } from './support/workspace.js';

const changes = changesIn(read('docs/from-redis.md'));
const require = createRequire(import.meta.url);
const framework = createRequire(join(root, 'packages/integrations/package.json'));
const AsyncFunction = (async () => {}).constructor as FunctionConstructor;

/** Runs the lines after a change, with the names that they use, and gives the value of `result`. */
function run(heading, result, scope, edit = (code) => code) {
  const code = edit(changes.get(heading)).replace(
    /^import (.*) from (.*);/gm,
    'const $1 = require($2);',
  );
  const names = { require, ...scope };
  return AsyncFunction(
    ...Object.keys(names),
    `${code}\nreturn ${result};`,
  )(...Object.values(names));
}

let members = [];
const onEach = (heading, result, scopeOf = () => ({})) =>
  Promise.all(members.map(async (db) => run(heading, result, { db, ...(await scopeOf()) })));
const thrice = (list) => [...list, ...list, ...list];

beforeAll(async () => {
  const first = await freePorts();
  const edit = (code) => code.replace("'8199-8214'", `'${first}-${first + 2}', log: false`);
  members = await Promise.all([1, 2, 3].map(() => run('The connection', 'db', {}, edit)));
  await members[0].createAtomicMap('founded').get('key', { timeout: 30_000 });
});
afterAll(() => Promise.all(members.map((db) => db.close())));

async function serve(listener?) {
  const server = createHttpServer(listener).listen(0, '127.0.0.1');
  onTestFinished(() => server.close().closeAllConnections());
  await once(server, 'listening');
  return { server, origin: `http://127.0.0.1:${server.address().port}` };
}

async function withApp(scope) {
  const app = framework('express')();
  return { ...scope, app, ...(await serve(app)) };
}

test('a session is read on every member, until its user is logged out', async () => {
  const sites = await onEach('Sessions', '{ app, origin, store }', () =>
    withApp({ session: framework('express-session'), secret: 'only for this test' }),
  );
  for (const { app } of sites) {
    app.post('/', ({ session }, response) => response.json(Object.assign(session, { userId: 7 })));
    app.get('/', ({ session }, response) => response.json(session.userId ?? null));
  }
  const login = await fetch(sites[0].origin, { method: 'POST' });
  await login.json();
  const headers = { cookie: login.headers.get('set-cookie').split(';')[0] };
  const users = () =>
    Promise.all(sites.map(async ({ origin }) => (await fetch(origin, { headers })).json()));
  expect(await users()).toEqual([7, 7, 7]);
  await sites[1].store.destroyByUser(7);
  expect(await users()).toEqual([null, null, null]);
});

test('five requests of a burst pass the limit', async () => {
  const origins = await onEach('Rate limits', 'origin', () =>
    withApp({ rateLimit: framework('express-rate-limit').rateLimit }),
  );
  const responses = await Promise.all(thrice(origins).map((origin) => fetch(`${origin}/login`)));
  expect(responses.filter(({ status }) => status === 429)).toHaveLength(4);
});

test("NestJS's throttler blocks all but five", async () => {
  const storages = await onEach('NestJS throttler', 'storage', () =>
    framework('@nestjs/throttler'),
  );
  const hits = thrice(storages).map((it) => it.increment('ann', 60_000, 5, 60_000, 'default'));
  expect((await Promise.all(hits)).filter(({ isBlocked }) => isBlocked)).toHaveLength(4);
});

test('rate-limiter-flexible rejects all but five', async () => {
  const limiters = await onEach('rate-limiter-flexible', 'limiter');
  const outcomes = await Promise.allSettled(thrice(limiters).map((it) => it.consume('ann')));
  expect(outcomes.filter(({ status }) => status === 'fulfilled')).toHaveLength(5);
});

test('a token bucket lets five of a burst pass', async () => {
  const checks = await onEach('Limits of your own', 'mayPass');
  const passes = await Promise.all(thrice(checks).map((mayPass) => mayPass('ann')));
  expect(passes.filter(Boolean)).toHaveLength(5);
});

test('a broadcast reaches the client of another member', async () => {
  const sites = await onEach('socket.io', '{ io, origin }', async () => {
    const { server, origin } = await serve();
    return { Server: framework('socket.io').Server, httpServer: server, origin };
  });
  const client = framework('socket.io-client').io(sites[0].origin, { transports: ['websocket'] });
  onTestFinished(() => Promise.all([client.close(), ...sites.map(({ io }) => io.close())]));
  await expect.poll(() => sites[1].io.fetchSockets()).toHaveLength(1);
  const heard = new Promise((resolve) => client.on('news', resolve));
  sites[1].io.emit('news', 7);
  expect(await heard).toBe(7);
});

test('Keyv shares its entries', async () => {
  const [one, other] = await onEach('Keyv', 'cache', () => ({ Keyv: framework('keyv').Keyv }));
  await one.set('key', 7);
  expect(await other.get('key')).toBe(7);
});

test('oidc-provider finds the grant of another member', async () => {
  const { Provider } = framework('oidc-provider');
  const [one, other] = await onEach('oidc-provider', 'provider', () => ({
    Provider,
    issuer: 'http://127.0.0.1',
  }));
  const id = await new one.Grant({ accountId: '7', clientId: 'app' }).save();
  expect(await other.Grant.find(id)).toMatchObject({ accountId: '7' });
});

test('better-auth finds the verification of another member', async () => {
  const options = {
    baseURL: 'http://127.0.0.1',
    secret: crypto.randomUUID(),
    telemetry: { enabled: false },
  };
  const [one, other] = await onEach('better-auth', '(await auth.$context).internalAdapter', () => ({
    betterAuth: framework('better-auth').betterAuth,
    options,
  }));
  const expiresAt = new Date(Date.now() + 60_000);
  await one.createVerificationValue({ identifier: 'key', value: '7', expiresAt });
  expect(await other.findVerificationValue('key')).toMatchObject({ value: '7' });
});

test('a job is done by a worker', async () => {
  const { Queue, Worker, setDefaultBackendFactory } = framework('bullmq');
  const names = { Queue, Worker, setDefaultBackendFactory, connection: {} };
  const scope = { ...names, db: members[0], send: async ({ data }) => data };
  const edit = (code) =>
    code.replace('(db)', '(db, { inMemory: true })').replace(/^.*'bullmq';/, '');
  const { mail, worker } = await run('BullMQ', '{ mail, worker }', scope, edit);
  onTestFinished(() => Promise.all([worker.close(), mail.close()]));
  const completed = once(worker, 'completed');
  await mail.add('welcome', 7);
  expect((await completed)[1]).toBe(7);
});

test('a value reaches the others', async () => {
  const [one, other] = await onEach('Values with a lifetime', '{ save, load }');
  one.save('key', { items: 7 });
  await members[0].flush({ peers: 'all' });
  expect(other.load('key')).toEqual({ items: 7 });
});

test('each key is computed once, and again only after a failure', async () => {
  const callers = thrice(await onEach('One computation for each key', 'cached'));
  const computed = [];
  const keys = ['a', 'b', 'c', 'fails first'];
  const ask = (key) =>
    Promise.allSettled(
      callers.map((cached) =>
        cached(key, async () => {
          const fails = key === 'fails first' && !computed.includes(key);
          computed.push(key);
          await sleep(20);
          return fails ? Promise.reject(new Error('on purpose')) : key;
        }),
      ),
    );
  const outcomes = await Promise.all(keys.map(ask));
  expect(computed.sort()).toEqual([...keys, 'fails first']);
  const answered = keys.map((key, at) => outcomes[at].filter(({ value }) => value === key).length);
  expect(answered).toEqual([9, 9, 9, 8]);
});

test('a code is redeemed once', async () => {
  const sites = await onEach('One-time codes', '{ issue, redeem }');
  await sites[0].issue('code', 7);
  const users = await Promise.all(thrice(sites).map(({ redeem }) => redeem('code')));
  expect(users.filter(Boolean)).toEqual([7]);
});

test('a key is claimed once', async () => {
  const claims = thrice(await onEach('Idempotency keys', 'claim')).map((claim) => claim('key'));
  expect((await Promise.all(claims)).filter(Boolean)).toEqual([true]);
});

test('a job keeps others out while it runs', async () => {
  const [one, other] = await onEach('Locks', 'runAlone');
  const runs = [];
  await one(() => other(() => runs.push('during')));
  await other(({ signal, fence }) => runs.push([signal.aborted, typeof fence]));
  expect(runs).toEqual([[false, 'number']]);
});

test("a count has the others' increments", async () => {
  const [one, other] = await onEach('Counts', 'count');
  one('key');
  await members[0].flush({ peers: 'all' });
  expect(other('key')).toBe(2);
});

test('a message reaches every member', async () => {
  const heard = [];
  const [announce] = await onEach('Messages', 'announce', () => ({
    onPrice: (price) => heard.push(price),
    reloadPrices: () => heard.push('gap'),
  }));
  await Promise.all(members.map((db) => db.flush({ peers: 'all' })));
  announce(7);
  await expect.poll(() => heard).toEqual([7, 7, 7]);
});

test('a prefix hears its topics', async () => {
  const heard = [];
  await onEach('Patterns', 'null', () => ({ onOrder: (...call) => heard.push(call) }));
  await Promise.all(members.map((db) => db.flush({ peers: 'all' })));
  for (const topic of ['others.new', 'orders.new']) members[0].publish(topic, 7);
  await expect.poll(() => heard).toEqual(thrice([['orders.new', 7]]));
});

test('a user is online everywhere until their socket closes', async () => {
  const [one, other] = await onEach('Who is online', '{ connected, isOnline }');
  const socket = new EventEmitter();
  one.connected(socket, 'ann');
  await expect.poll(() => other.isOnline('ann')).toBe(true);
  socket.emit('close');
  await expect.poll(() => other.isOnline('ann')).toBe(false);
});

test('a set has each of its members once', async () => {
  const [one, other] = await onEach('Sets', '{ like, unlike, likers }');
  for (const user of ['ann', 'bob', 'eve']) one.like(1, user);
  one.like(10, 'joe');
  one.unlike(1, 'bob');
  other.like(1, 'ann');
  await expect.poll(() => other.likers(1).sort()).toEqual(['ann', 'eve']);
});

test('concurrent writes of two fields both survive', async () => {
  const [one, other, third] = await onEach('Hashes', '{ setField, getField }');
  one.setField('ann', 'city', 'Oslo');
  other.setField('ann', 'age', 30);
  const read = () => ['city', 'age'].map((field) => third.getField('ann', field));
  await expect.poll(read).toEqual(['Oslo', 30]);
});

test('a list loses no concurrent push', async () => {
  const pushers = await onEach('Lists', 'remember');
  await Promise.all(pushers.map((remember, page) => remember('ann', page)));
  const { value } = await members[0].createAtomicMap('seen').get('ann');
  expect(value.toSorted()).toEqual([0, 1, 2]);
});

test('concurrent transfers all apply', async () => {
  const movers = await onEach('Transactions', 'move');
  await Promise.all(movers.map((move) => move('ann', 'bob', 5)));
  expect(await movers[0]('ann', 'bob', 0)).toEqual([-15, 15]);
});

test('every change on the page is tried here', () => {
  const source = read('test/from-redis.test.ts');
  expect([...changes.keys()].filter((heading) => !source.includes(`('${heading}', `))).toEqual([]);
});
