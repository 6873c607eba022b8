import { expect, test } from 'vitest';
import { clientOf, failure, startMember, startStandIn } from './members.js';

test('counts add up across members, and a reset forgets them', async () => {
  const a = await startMember();
  const b = await startMember({ join: a.address });
  const onA = clientOf(a.address).counters('c', { window: Infinity });
  const onB = clientOf(b.address).counters('c');
  const everywhere = { peers: 1, timeout: 30_000 };
  await expect(onB.get('x/y')).rejects.toMatchObject(failure('INVALID_OPTION'));
  expect(await onA.increment('x/y', 5, everywhere)).toEqual({ count: 5, resetAt: Infinity });
  expect(await onB.increment('x/y', -2, everywhere)).toMatchObject({ count: 3 });
  expect(await onA.entries()).toEqual([['x/y', { count: 3, resetAt: Infinity }]]);
  await onA.increment('z', 9);
  expect(await onA.busiest({ limit: 1 })).toEqual({
    items: [['z', { count: 9, resetAt: Infinity }]],
    isComplete: true,
  });
  await onA.reset('x/y', everywhere);
  expect(await onB.get('x/y')).toMatchObject({ count: 0 });
});

test('a fraction, an unsafe integer and another window change nothing', async () => {
  const db = await startMember();
  const local = db.createCounters('c', { window: Infinity });
  const client = clientOf(db.address);
  for (const by of [0.5, 2 ** 53]) {
    await expect(client.counters('c').increment('k', by)).rejects.toMatchObject(
      failure('INVALID_VALUE'),
    );
    const path = `/v1/counters/c/k/increment?by=${by}`;
    await expect(client.request({ method: 'POST', path })).rejects.toMatchObject(
      failure('INVALID_QUERY'),
    );
  }
  await expect(client.counters('c', { window: 1000 }).increment('k')).rejects.toMatchObject(
    failure('COLLECTION_MISMATCH'),
  );
  expect(local.get('k').count).toBe(0);
});

test.each([
  ['increment', (client) => client.counters('c').increment('k')],
  ['reset', (client) => client.counters('c').reset('k')],
  ['publish', (client) => client.publish('t', 1)],
])('%s is not repeated when its outcome is unknown', async (_, call) => {
  const hangUp = (request) => request.socket.destroy();
  const [first, second] = [await startStandIn(hangUp), await startStandIn(hangUp)];
  await expect(call(clientOf([first.address, second.address]))).rejects.toMatchObject(
    failure('OUTCOME_UNKNOWN'),
  );
  expect([first.calls.length, second.calls.length]).toEqual([1, 0]);
});
