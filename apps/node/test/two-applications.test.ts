import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { freePorts, startMember, startNode } from '../../../test/support/processes.js';
import { root } from '../../../test/support/workspace.js';
import { machine } from './config/machine.js';

const worker = `
  import cluster from 'node:cluster';
  import { createServer } from '${pathToFileURL(join(root, 'apps/node/dist/index.js'))}';
  if (cluster.isPrimary && process.env.FORKS) {
    cluster.fork();
  } else {
    const db = createServer({ host: '127.0.0.1', port: process.env.RANGE, log: false });
    try {
      await db.ready;
      db.createMap('workers').set(db.id, true);
      console.log('outcome: worker', db.createMap('workers').size);
    } catch (error) {
      console.log('outcome:', error.code, error.message);
    }
  }`;

test('of two applications with the same options, the second is refused and ends', async () => {
  const first = await freePorts(5);
  const RANGE = `${first}-${first + 4}`;
  const { path } = machine(
    Object.fromEntries(
      ['shop/1', 'shop/2', 'blog/1'].flatMap((release) => [
        [`${release}/package.json`, JSON.stringify({ name: release.split('/')[0] })],
        [`${release}/web.mjs`, worker],
      ]),
    ),
  );
  const start = (release, env = {}) =>
    startNode([path(`${release}/web.mjs`)], { env: { RANGE, ...env } });

  await start('shop/1').printed(/outcome: worker 1/);
  expect(await start('blog/1').ended).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^outcome: OTHER_APPLICATION .*"blog".*"port".*"cluster"/),
  });

  // Another release of the shop joins it, under node:cluster too, and so does the command.
  const [, outcome] = await start('shop/2', { FORKS: '1' }).printed(/outcome: (.*)\n/);
  expect(outcome).toBe('worker 2');
  const command = await startMember(['--port', RANGE]);
  await expect.poll(async () => (await command.get('/v1/maps/workers')).items).toHaveLength(2);
}, 60_000);
