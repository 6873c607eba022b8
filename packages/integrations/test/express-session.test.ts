import { EventEmitter, once } from 'node:events';
import { sessionStore } from '@uncorded/integrations/express-session';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { serve, startMembers } from './members.js';
import { logIn, sites } from './session-sites.js';

const HOUR_MS = 3_600_000;
const ann = { userId: 'ann', role: 'admin' };

async function startSites(framework, options) {
  const members = await startMembers(options);
  const stores = members.map((db) => sessionStore(db));
  const gate = new EventEmitter();
  const hold = () => new Promise((release) => gate.emit('held', release));
  const urls = await Promise.all(
    stores.map(async (store) => serve(await sites[framework](store, { hold }))),
  );
  return {
    stores,
    urls,
    spread: () => Promise.all(members.map((db) => db.flush({ peers: 'all' }))),
    everywhere: (visit) => Promise.all(urls.map((url) => visit(url))),
    /** Starts a request that has read its session, and gives the function that lets it end. */
    async begin(visit, url, path) {
      const response = visit(url, path);
      const [release] = await once(gate, 'held');
      return () => {
        release();
        return response;
      };
    },
  };
}

describe.each([
  ['express', {}],
  ['express with resave', { voters: 3 }],
  ['fastify', {}],
])('%s, with %j', (framework, options) => {
  const start = () => startSites(framework, options);

  test('a login, a change and a logout each show everywhere once their response is sent', async () => {
    const { urls, everywhere } = await start();
    for (let turn = 0; turn < 6; turn++) {
      const visit = await logIn(urls[turn % 3]);
      expect(await everywhere(visit)).toEqual([ann, ann, ann]);
      await visit(urls[(turn + 1) % 3], 'set?note=hello');
      expect(await visit(urls[(turn + 2) % 3], 'reload')).toEqual({ ...ann, note: 'hello' });
      await visit(urls[(turn + 2) % 3], 'logout');
      expect(await everywhere(visit)).toEqual([{}, {}, {}]);
    }
  });

  test('no request that began before a logout undoes it, whether it ends later or at once', async () => {
    const { urls, stores, everywhere, begin, spread } = await start();
    for (const logout of ['logout', 'everywhere', 'regenerate']) {
      for (const slow of ['me?hold', 'set?hold&note=late']) {
        for (const isAtOnce of [false, true]) {
          const visit = await logIn(urls[0]);
          const endSlow = await begin(visit, urls[1], slow);
          const endLogout = await begin(visit, urls[2], `${logout}?hold`);
          const loggedOut = endLogout();
          if (!isAtOnce) await loggedOut;
          await Promise.all([endSlow(), loggedOut]);
          await spread();
          expect(await everywhere(visit)).toEqual([{}, {}, {}]);
        }
      }
    }
    expect((await stores[0].all()).filter(({ userId }) => userId)).toEqual([]);
  });

  test('a request that changes no data never brings an old role back', async () => {
    const { urls, everywhere, begin, spread } = await start();
    for (const slow of ['me?hold', `lifetime?hold&ms=${9 * HOUR_MS}`]) {
      const visit = await logIn(urls[0]);
      const endSlow = await begin(visit, urls[1], slow);
      await visit(urls[2], 'set?role=guest');
      expect(await endSlow()).toEqual(ann);
      await spread();
      expect(await everywhere(visit)).toEqual(Array(3).fill({ ...ann, role: 'guest' }));
    }
  });

  test('logging out everywhere ends the sessions of that user alone', async () => {
    const { urls, stores, everywhere } = await start();
    const devices = await Promise.all(urls.map((url) => logIn(url)));
    const bob = await logIn(urls[0], 'bob');
    expect(await stores[1].destroyByUser('ann')).toBe(3);
    for (const visit of devices) expect(await everywhere(visit)).toEqual([{}, {}, {}]);
    expect(await bob(urls[2])).toMatchObject({ userId: 'bob' });
    expect(await (await logIn(urls[0]))(urls[1])).toEqual(ann);
  });

  test('a session in use outlives its first cookie, and an idle one does not', async () => {
    const { urls, spread } = await start();
    const [busy, idle] = [await logIn(urls[0]), await logIn(urls[0])];
    const { now } = Date;
    vi.useFakeTimers({ toFake: ['Date'], shouldAdvanceTime: true });
    onTestFinished(() => vi.useRealTimers());
    for (let turn = 1; turn <= 4; turn++) {
      vi.setSystemTime(now() + turn * 0.6 * HOUR_MS);
      expect(await busy(urls[turn % 3])).toEqual(ann);
      await spread();
    }
    expect(await idle(urls[1])).toEqual({});
  });

  test('a lifetime that a request gives its cookie holds, also a shorter one', async () => {
    const { urls, stores } = await start();
    const visit = await logIn(urls[0]);
    for (const ms of [9 * HOUR_MS, HOUR_MS / 4]) {
      await visit(urls[1], `lifetime?ms=${ms}`);
      await visit(urls[2]);
      const [{ cookie }] = await stores[0].all();
      expect(cookie.originalMaxAge / ms).toBeCloseTo(1);
      expect((cookie.expires - Date.now()) / ms).toBeCloseTo(1, 1);
    }
    await visit(urls[1], 'lifetime?ms=-1');
    expect(await visit(urls[2])).toEqual({});
  });
});
