import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { freePorts, startNode } from '../support/processes.js';
import { manifestOf, root } from '../support/workspace.js';
import { run } from './application.js';

const { devDependencies } = manifestOf('packages/integrations');
const frameworks = ['bullmq', 'express', 'express-rate-limit', 'express-session'].map(
  (name) => `${name}@${devDependencies[name]}`,
);
const PATIENCE = { timeout: 60_000 };

/** Runs the manual's steps in an application that has installed `uncorded`. */
export function testShopIn(application: string) {
  async function processesWith(voters: number) {
    const first = await freePorts(6);
    const env = {
      PORTS: `${first}-${first + 5}`,
      VOTERS: `${voters}`,
      DATA_DIR: join(application, `data-${voters}`),
    };
    return async () => {
      const shop = startNode([join(application, 'shop.mjs')], { env });
      const [, port] = await shop.printed(/Listening on (\d+)/);
      const request = (path, init?) => fetch(`http://127.0.0.1:${port}${path}`, init);
      const get = async (path, headers?) => (await request(path, { headers })).json();
      return { ...shop, get, post: (path) => request(path, { method: 'POST' }) };
    };
  }

  async function logIn(shop) {
    const response = await shop.post('/login');
    return { cookie: response.headers.get('set-cookie').split(';')[0] };
  }

  async function leaderAndOther(shops) {
    const leads = await Promise.all(shops.map((it) => it.get('/leads')));
    expect(leads).toContain(true);
    return [shops[leads.indexOf(true)], shops[leads.indexOf(false)]];
  }

  describe('an application with sessions, a cache, a throttle and a queue', () => {
    beforeAll(async () => {
      await run(application, 'npm', 'install', ...frameworks);
      copyFileSync(join(root, 'test/install/fixtures/shop.mjs'), join(application, 'shop.mjs'));
    });

    test('runs on three processes, through a deploy and a crash', async () => {
      const start = await processesWith(3);
      const shops = await Promise.all([start(), start(), start()]);
      const user = await logIn(shops[0]);
      const page = await shops[1].get('/page');
      let added = 0;
      const useAll = async () => {
        for (const shop of shops) {
          expect([await shop.get('/me', user), await shop.get('/page')]).toEqual(['ann', page]);
          const adds = await Promise.all(Array.from({ length: 10 }, () => shop.post('/mail')));
          expect(adds.map(({ status }) => status)).toEqual(Array(10).fill(200));
          added += adds.length;
        }
      };

      await useAll();
      for (let step = 0; step < 3; step++) {
        shops.push(await start());
        expect(await shops.shift().kill('SIGTERM')).toMatchObject({ code: 0, stderr: '' });
        await useAll();
      }
      const [leader] = await leaderAndOther(shops);
      shops.splice(shops.indexOf(leader), 1);
      await leader.kill('SIGKILL');
      await useAll();
      shops.push(await start());
      await useAll();

      await expect.poll(() => shops[0].get('/sent'), PATIENCE).toBe(added);
      const logins = await Promise.all([...shops, ...shops].map((it) => it.post('/login')));
      expect(logins.map(({ status }) => status).sort()).toEqual([200, 200, 200, 200, 429, 429]);
    });

    test('runs on two, of which the voter is stopped, and then crashes and restarts', async () => {
      const start = await processesWith(1);
      const pair = [await start(), await start()];
      const user = await logIn(pair[0]);
      await pair[0].post('/mail');
      const [voter, successor] = await leaderAndOther(pair);
      await voter.kill('SIGTERM');
      expect((await successor.post('/mail')).status).toBe(200);

      const other = await start();
      await successor.kill('SIGKILL');
      await start();
      await expect.poll(() => other.get('/sent'), PATIENCE).toBe(2);
      expect(await other.get('/me', user)).toBe('ann');
    });
  });
}
