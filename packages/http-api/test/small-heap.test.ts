import { describe, expect, test } from 'vitest';
import { head, MB, send, startHost } from './host.js';

const BUDGET_BYTES = 64 * 2 ** 20;
const times = (count, make) => Array.from({ length: count }, make);
const withValue = (bytes) =>
  startHost({ api: true }, `db.createMap('m').set('k', 'x'.repeat(${bytes}));`);

describe('with a heap of 256 MB', { timeout: 60_000 }, () => {
  test('1,000 pipelined reads of 1 MB are answered one at a time', async () => {
    const host = await withValue(MB);
    const reads = head('GET /v1/maps/m/k').repeat(1_000);
    await send(host.port, reads, head('DELETE /v1/maps/m/k')).answered;
    await host.expectUnharmed();
    expect(await host.get('/v1/maps/m/k')).toHaveLength(MB);
  });

  test('a client that pipelines without end behind a wait is cut', async () => {
    const host = await startHost({ api: true });
    const flood = head('GET /healthz').repeat(500_000);
    expect(await send(host.port, head('GET /v1/maps/m/k?wait=1h'), flood).read()).toBe('');
    await host.expectUnharmed();
  });

  test('20 stalled watchers outlast 25 writes of 1 MB in a turn', async () => {
    const burst = `
      const map = db.createMap('m');
      db.createMap('go').watch(() => {
        for (let i = 0; i < 25; i++) map.set('k' + i, 'x'.repeat(${MB}));
      });`;
    const host = await startHost({ api: true }, burst);
    const watchers = times(20, () => send(host.port, head('GET /v1/watch?collection=m')));
    await Promise.all(watchers.map(({ answered }) => answered));
    await host.put('/v1/maps/go/now', 1);
    await host.expectUnharmed();
    // They share their events, so the budget has cut none of them.
    for (const watcher of watchers) expect((await watcher.read()).slice(-200)).toMatch('overflow');
  });

  test('200 waits that one write ends do not all hold a copy of its value', async () => {
    const host = await startHost({ api: true });
    const waits = times(200, () => send(host.port, head('GET /v1/maps/m/k?wait=1h')));
    await expect.poll(async () => (await host.get('/v1/stats')).store.waitingCalls).toBe(200);
    // As objects, this takes some twenty times its text.
    await host.put('/v1/maps/m/k', Array(40_000).fill({}));
    await Promise.all(waits.map(({ answered }) => answered));
    await host.expectUnharmed();
    for (const { socket } of waits) expect(String(socket.read())).toMatch(/^HTTP\/1.1 200/);
  });

  test('of 20 stalled reads of 15 MB, only those that fit are kept', async () => {
    const host = await withValue(15 * MB);
    const readers = times(20, () => send(host.port, head('GET /v1/maps/m/k', 'Connection: close')));
    await Promise.all(readers.map(({ answered }) => answered));
    await host.expectUnharmed();
    const answers = await Promise.all(readers.map((reader) => reader.read()));
    const whole = answers.filter((answer) => answer.endsWith('x"'));
    expect(whole).toHaveLength(Math.floor(BUDGET_BYTES / (15 * MB)));
  });

  test('of 100 unfinished uploads of 16 MB, only those that fit are kept', async () => {
    const host = await startHost({ api: true });
    const start = head('PUT /v1/maps/m/k', `Content-Length: ${16 * MB}`);
    const most = Buffer.alloc(16 * MB - 1);
    const uploads = times(100, () => send(host.port, start, most));
    await Promise.all(uploads.map(({ sent }) => sent));
    await host.expectUnharmed();
    expect((await host.put('/v1/maps/m/small', 1)).status).toBe(204);
    for (const { socket } of uploads) socket.write('!');
    await Promise.all(uploads.map(({ answered }) => answered));
    const statuses = uploads.map(({ socket }) => String(socket.read()).slice(9, 12));
    expect(new Set(statuses)).toEqual(new Set(['204', '503']));
    const kept = statuses.filter((status) => status === '204');
    expect(kept.length * 16 * MB).toBeLessThan(BUDGET_BYTES);
  });
});
