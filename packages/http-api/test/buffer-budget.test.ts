import { once } from 'node:events';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { BufferBudget } from '../src/buffers/budget.js';
import { httpLimits } from '../src/limits.js';
import { problem, replyTo, startApi } from './api.js';
import { MB } from './host.js';

describe('a budget of 10 MB', () => {
  function start() {
    const clock = { now: 0 };
    const budget = new BufferBudget(10 * MB, { monotonic: () => clock.now });
    const evicted = [];
    const hold = (name, megabytes, held = { byteLength: megabytes * MB }) => {
      const account = budget.open();
      account.onEvict = () => evicted.push(name);
      account.hold(held);
      return account;
    };
    return { clock, budget, evicted, hold };
  }

  test('evicts the largest, and of equals the newcomer', () => {
    const { evicted, hold } = start();
    hold('first', 4.5);
    hold('second', 4.5);
    hold('third', 4.5);
    hold('small', 2);
    expect(evicted).toEqual(['third', 'first']);
  });

  test('evicts a stalled client before a larger one that makes progress', () => {
    const { clock, evicted, hold } = start();
    const slow = hold('slow', 4);
    hold('stalled', 3);
    clock.now += httpLimits.stallMs + 1;
    slow.noteProgress();
    hold('new', 5);
    expect(evicted).toEqual(['stalled']);
  });

  test('counts a shared buffer once, and ends up empty', () => {
    const { budget, evicted, hold } = start();
    const event = { byteLength: 6 * MB };
    const accounts = Array.from({ length: 100 }, () => hold('watcher', 0, event));
    expect(budget.bytes).toBeLessThan(7 * MB);
    for (const account of accounts) account.close();
    expect([evicted, budget.bytes]).toEqual([[], 0]);
  });

  test('ends its search when all that is left cannot be evicted', () => {
    const { budget, evicted, hold } = start();
    for (let count = 0; count < 3; count++) budget.open().hold({ byteLength: 5 * MB });
    hold('new', 1);
    expect(evicted).toEqual(['new']);
  });

  test('lets one client overdraw it, beside small ones', () => {
    const { evicted, hold } = start();
    hold('huge', 30);
    hold('small', 1);
    hold('also huge', 30);
    expect(evicted).toEqual(['also huge']);
  });
});

describe('over HTTP', () => {
  /** Far more than the system's own buffers take from a stalled connection. */
  const value = 'x'.repeat(12 * MB);

  async function start() {
    const clock = { now: 0 };
    const buffers = new BufferBudget(16 * MB, { monotonic: () => clock.now });
    const api = await startApi({ buffers, legacy: true });
    api.store.createMap('m').set('k', value);
    api.store.createSet('s').add(value, { id: 'k' });
    async function stall(path) {
      const [response] = await once(api.open('GET', path).end(), 'response');
      return response.on('error', () => {});
    }
    return { ...api, clock, stall };
  }

  test.each(['/v1/maps/m/k', '/v1/maps/m', '/v1/export', '/sets/s', '/v1/watch?collection=other'])(
    'a reader of %s keeps a large read out, until it counts as stalled and is cut',
    async (path) => {
      const api = await start();
      const stalled = await api.stall(path);
      api.store.map('other').set('k', value);
      await expect.poll(() => api.buffers.bytes).toBeGreaterThan(value.length);

      api.store.map('m').set('larger', `${value}${'y'.repeat(MB)}`);
      const refusal = await api.get('/v1/maps/m/larger');
      expect(refusal.status).toBe(503);
      expect(refusal).toMatchObject(problem(503, 'HTTP_BUFFERS_FULL', 'maxHttpBufferBytes'));
      expect(refusal.headers['retry-after']).toBe('1');
      expect((await api.putJson('/v1/maps/m/small', '1')).status).toBe(204);

      api.clock.now += httpLimits.stallMs + 1;
      expect((await api.get('/v1/maps/m/k')).json).toHaveLength(value.length);
      await expect(stalled.toArray()).rejects.toThrow('aborted');
      await expect.poll(() => api.buffers.bytes).toBe(0);
      expect(api.errors).toEqual([]);
    },
  );

  test('a stalled upload gets a 503, and changes nothing', async () => {
    const api = await start();
    const upload = api.open('PUT', '/v1/maps/m/new', { 'content-length': value.length + 1 });
    const refusal = replyTo(upload);
    await new Promise((sent) => upload.write(value, sent));
    await expect.poll(() => api.buffers.bytes).toBeGreaterThan(7 * MB);
    const readLater = async () => {
      api.clock.now += httpLimits.stallMs + 1;
      return (await api.get('/v1/maps/m/k')).status;
    };
    await expect.poll(readLater).toBe(200);
    expect(await refusal).toMatchObject(problem(503, 'HTTP_BUFFERS_FULL'));
    expect(api.store.map('m').has('new')).toBe(false);
  });

  test('the answer to a removal is not refused, since the entry is gone', async () => {
    const api = await start();
    await api.stall('/v1/maps/m/k');
    expect((await api.call('DELETE', '/v1/sets/s/k')).json.doc).toHaveLength(value.length);
  });

  test('an event is encoded once for all watchers, whatever they filter by', async () => {
    const api = await start();
    const queries = ['', '?collection=m', '?prefix=a', '?collection=m&prefix=ab'];
    const streams = await Promise.all(queries.map((query) => api.stall(`/v1/watch${query}`)));
    const texts = streams.map(() => '');
    for (const [index, stream] of streams.entries()) {
      stream.on('data', (text) => (texts[index] += text));
    }
    const stringify = vi.spyOn(JSON, 'stringify');
    onTestFinished(() => stringify.mockRestore());
    api.store.map('m').set('abc', { n: 1 });
    api.store.map('m').set('abc', { n: 2 });
    await expect.poll(() => texts.every((text) => /"n":1.*"n":2/s.test(text))).toBe(true);
    expect(stringify.mock.calls.filter(([change]) => change?.key === 'abc')).toHaveLength(2);
  });
});
