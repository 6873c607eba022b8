import { once } from 'node:events';
import { get } from 'node:http';
import { createRequire } from 'node:module';
import { createServer } from '@uncorded/node';
import { createStore } from '@uncorded/store';
import { expect, onTestFinished, test, vi } from 'vitest';
import { silentLogger } from '../../log/src/logger.js';
import { OriginalPeers } from '../src/following/original-peers.js';
import { startOriginal } from './stand-in.js';

const HOUR = 3_600_000;
const require = createRequire(import.meta.url);

function fakeTimers() {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval'] });
  onTestFinished(() => void vi.useRealTimers());
}

test('a followed stream stays open through an idle hour', async () => {
  const old = await startOriginal({ s: undefined });
  const store = createStore();
  const set = store.createSet('s');
  const peers = new OriginalPeers({ store, log: silentLogger });
  onTestFinished(() => peers.unfollow(old.address));
  // undici keeps time by a clock of its own.
  const timers = require('undici/lib/util/timers.js');
  // The global dispatcher may belong to the undici inside Node, which has another.
  const { Client } = require('undici');
  const usual = await new Client(`http://${old.address}`).request({
    method: 'GET',
    path: '/sets/s',
  });
  const usualEnd = once(usual.body.resume(), 'error');
  fakeTimers();
  await peers.follow(old.address);

  vi.advanceTimersByTime(HOUR);
  vi.useRealTimers();
  timers.tick(0);
  timers.tick(HOUR);
  // The hour did pass: it cut a client with the default settings.
  expect(await usualEnd).toMatchObject([{ code: 'UND_ERR_BODY_TIMEOUT' }]);
  const entry = old.sets.s.add('late');
  await expect.poll(() => set.get(entry.id)).toEqual(entry);
  expect(old.counts.streamsServed).toBe(2);
});

test.each([
  ['/sets/s', /^\{"s":\{"adds":\{\},"removals":\{\}\}\}\r\n$/],
  ['/v1/watch', /^(: [\w-]+\n\n)+$/],
])('%s stays open through an idle hour', async (path, idleText) => {
  const db = createServer({ host: '127.0.0.1', port: 0, log: false, api: true });
  onTestFinished(() => db.close());
  // Node times requests by a clock that cannot be faked, so its limits are shortened instead.
  Object.assign(db._server, {
    requestTimeout: 500,
    headersTimeout: 500,
    connectionsCheckingInterval: 20,
  });
  const set = db.createSet('s');
  await db.ready;
  const accepted = once(db._server, 'connection');
  fakeTimers();
  const [response] = await once(get(`http://${db.address}${path}`, { agent: false }), 'response');
  let text = '';
  response.setEncoding('utf8').on('data', (more) => {
    text += more;
  });
  const ticker = require('node:timers/promises').setInterval(5);
  while (!text.endsWith('\n')) {
    await ticker.next();
    vi.advanceTimersByTime(5);
  }
  await ticker.return();
  vi.advanceTimersByTime(HOUR);
  const [socket] = await accepted;
  expect(socket.timeout ?? 0).toBe(0);

  // Those limits did pass: they cut a later request that never finished.
  const unfinished = require('node:net').connect(socket.localPort, '127.0.0.1');
  unfinished.write('GET / HTTP/1.1\r\n');
  expect(String(await once(unfinished, 'data'))).toContain('408');
  expect(text).toMatch(idleText);
  set.add('late');
  await expect.poll(() => text).toContain('late');
  vi.useRealTimers();
  response.destroy();
});
