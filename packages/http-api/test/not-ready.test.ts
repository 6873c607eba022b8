import { expect, test, vi } from 'vitest';
import { problem, startApi } from './api.js';

test('a member that has not caught up neither shows its stale data nor changes it', async () => {
  const api = await startApi({ hasCaughtUp: () => false });
  api.store.map('m').set('k', 'stale');
  const replies = await Promise.all([
    api.get('/v1/maps/m/k'),
    api.get('/v1/maps/m'),
    api.call('DELETE', '/v1/maps/m/k'),
    api.get('/v1/session-maps/s/k'),
    api.call('POST', '/v1/sets/s/k/take'),
    api.get('/v1/counters/c/k?window=1m'),
    api.get('/v1/indexes/maps/m?index=i&term=t'),
  ]);
  for (const reply of replies) expect(reply).toMatchObject(problem(503, 'NOT_READY', '/readyz'));
  expect(api.store.map('m').get('k')).toBe('stale');
  expect((await api.get('/v1/stats')).status).toBe(200);
});

test.each(['/v1/maps/keys/k', '/keys/k'])('%s waits for one that is nearly ready', async (path) => {
  const hasCaughtUp = vi.fn(() => false);
  const api = await startApi({ hasCaughtUp });
  const reply = api.get(path);
  await vi.waitUntil(() => hasCaughtUp.mock.calls.length > 0, { interval: 1, timeout: 10_000 });
  api.store.map('keys').set('k', 1);
  hasCaughtUp.mockReturnValue(true);
  expect((await reply).status).toBe(200);
});

test('one that closes before it has caught up says so', async () => {
  const api = await startApi({ hasCaughtUp: () => false });
  api.closing.abort();
  expect(await api.get('/v1/maps/m/k')).toMatchObject(problem(503, 'CLOSED'));
});
