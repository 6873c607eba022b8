// During an upgrade, each request meets an adapter of either version.

import { describe, expect, test } from 'vitest';
import { bothWays, startCluster } from '../../support/versions.js';

describe.each(bothWays)('from a %s member to a %s one', (from, to) => {
  /** Has `make` set `globalThis.adapter` on each. Gives a function for each that calls its methods. */
  async function adapters(make, options = {}) {
    const members = await startCluster([from, to], options);
    await Promise.all(members.map(({ run }) => run(make)));
    const call = (_, name, args) => globalThis.adapter[name](...args);
    return members.map(
      ({ run }) =>
        (name, ...args) =>
          run(call, name, args),
    );
  }

  test('logins, changes and logouts of the session store', async () => {
    const [one, other] = await adapters((db) => {
      globalThis.adapter = load('uncorded/express-session').sessionStore(db);
    });
    const cookie = { originalMaxAge: 600_000, expires: new Date(Date.now() + 600_000), path: '/' };
    for (const id of ['laptop', 'phone', 'tablet']) await one('set', id, { cookie, userId: 7 });
    await one('set', 'other', { cookie, passport: { user: 'bob' } });
    expect(await other('get', 'laptop')).toEqual({ cookie, userId: 7 });
    expect(await other('length')).toBe(4);

    await other('set', 'laptop', { cookie, userId: 7, cart: [1] });
    expect(await one('get', 'laptop')).toMatchObject({ cart: [1] });
    await other('destroy', 'laptop');
    await one('set', 'laptop', { cookie, userId: 7, cart: [1, 2] });
    for (const store of [one, other]) expect(await store('get', 'laptop')).toBeNull();

    expect(await other('destroyByUser', 7)).toBe(2);
    expect(await one('ids')).toEqual(['other']);
  });

  test("the generations of Fastify's sessions", async () => {
    const [one, other] = await adapters((db) => {
      globalThis.adapter = load('uncorded/express-session').sessionStore(db);
    });
    const sessionOf = (generation) => ({ cookie: {}, __fastifySessionMetadata: { generation } });
    await one('set', 'id', sessionOf('first'));
    await other('compareAndSet', 'id', 'first', sessionOf('second'));
    await expect(one('compareAndSet', 'id', 'first', sessionOf('third'))).rejects.toMatchObject({
      code: 'ENOENT',
    });
    expect(await one('get', 'id')).toMatchObject(sessionOf('second'));
    await one('destroy', 'id');
    expect(await other('get', 'id')).toBeNull();
  });

  test.each([
    ['local', {}],
    ['exact', { voters: 2 }],
  ])('the hits of a rate limit that is %s', async (_, options) => {
    const [one, other] = await adapters((db) => {
      globalThis.adapter = load('uncorded/express-rate-limit').rateLimitStore(db);
      // A window of the clock must not end during the test.
      load('express-rate-limit').rateLimit({ store: adapter, windowMs: 2 ** 31 - 1 });
    }, options);
    for (const client of ['ann', 'long'.repeat(5000)]) {
      for (const store of [one, one, other]) await store('increment', client);
      await expect.poll(() => other('get', client)).toMatchObject({ totalHits: 3 });
      await other('resetKey', client);
      await expect.poll(() => one('get', client)).toBeUndefined();
    }
  });

  test("Keyv's entries", async () => {
    const [one, other] = await adapters((db) => {
      const store = load('uncorded/keyv').keyvStore(db);
      globalThis.adapter = new (load('keyv').Keyv)({ store, namespace: 'products' });
    });
    const long = 'k'.repeat(4000);
    for (const key of ['a', 'b', long]) await one('set', key, { key }, 600_000);
    await expect.poll(() => other('get', long)).toEqual({ key: long });
    expect(await other('delete', 'a')).toBe(true);
    await expect.poll(() => one('getMany', ['a', 'b'])).toEqual([undefined, { key: 'b' }]);
    await other('clear');
    await expect.poll(() => one('getMany', ['b', long])).toEqual([undefined, undefined]);
  });

  test("better-auth's sessions, one-time values and plugins' keys", async () => {
    const [one, other] = await adapters(
      (db) => {
        globalThis.adapter = load('uncorded/better-auth').secondaryStorage(db);
      },
      { voters: 2 },
    );
    const token = 'aB3dE6gH9jK2mN5pQ8sT1vW4yZ7bC0eF';
    const expiresAt = Date.now() + 600_000;
    const text = JSON.stringify({
      session: { token, userId: 'ann', expiresAt: new Date(expiresAt) },
    });
    await one('set', token, text, 600);
    expect(await other('get', token)).toBe(text);
    expect(JSON.parse(await other('get', 'active-sessions-ann'))).toEqual([{ token, expiresAt }]);
    await other('delete', token);
    await one('set', token, text, 600);
    expect(await one('get', token)).toBeNull();

    await one('set', 'verification:link', 'ann', 600);
    expect(await other('getAndDelete', 'verification:link')).toBe('ann');
    expect(await one('getAndDelete', 'verification:link')).toBeNull();
    await one('set', 'api-key:hash', '{}');
    expect(await other('get', 'api-key:hash')).toBe('{}');
    await one('increment', 'limit', 600);
    expect(await other('increment', 'limit', 600)).toBe(2);
  });

  test("oidc-provider's codes, which are used once and revoked by grant", async () => {
    const [one, other] = await adapters(
      (db) => {
        globalThis.adapter = load('uncorded/oidc-provider').oidcAdapter(db)('AuthorizationCode');
      },
      { voters: 2 },
    );
    const payload = { grantId: 'grant', accountId: 'ann' };
    for (const id of ['used', 'unused']) await one('upsert', id, payload, 600);
    expect(await other('find', 'used')).toEqual(payload);
    const uses = await Promise.allSettled([one('consume', 'used'), other('consume', 'used')]);
    expect(uses.map(({ status }) => status).sort()).toEqual(['fulfilled', 'rejected']);
    await other('revokeByGrantId', 'grant');
    expect(await one('find', 'unused')).toBeUndefined();
  });

  test("socket.io's broadcasts, acknowledgements and lists of sockets", async () => {
    const [sender, host] = await startCluster([from, to]);
    const startServer = async (db) => {
      const server = load('node:http').createServer().listen(0, '127.0.0.1');
      await load('node:events').once(server, 'listening');
      const adapter = load('uncorded/socket.io').createAdapter(db);
      globalThis.io = new (load('socket.io').Server)(server, { adapter });
      io.on('connection', (socket) => socket.join('room'));
      return `http://127.0.0.1:${server.address().port}`;
    };
    const [, url] = await Promise.all([sender.run(startServer), host.run(startServer)]);
    await host.run((_, url) => {
      globalThis.heard = [];
      load('socket.io-client')
        .io(url, { transports: ['websocket'] })
        .on('news', (news) => heard.push(news))
        .on('question', (answer) => answer('yes'))
        .on('disconnect', (reason) => heard.push(reason));
    }, url);
    const inRoom = () => sender.run(async () => (await io.in('room').fetchSockets()).length);
    await expect.poll(inRoom).toBe(1);

    const answers = await sender.run(() => {
      io.to('room').emit('news', { bytes: Buffer.from([0, 255]) });
      io.except('room').emit('news', 'for others');
      io.emit('news', 'for all');
      return io.timeout(30_000).emitWithAck('question');
    });
    expect(answers).toEqual(['yes']);
    await sender.run(() => io.disconnectSockets());
    await expect
      .poll(() => host.run(() => heard))
      .toEqual([{ bytes: Buffer.from([0, 255]) }, 'for all', 'io server disconnect']);
  });
});
