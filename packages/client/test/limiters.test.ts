import { expect, test } from 'vitest';
import { clientOf, failure, startMember, startStandIn } from './members.js';

const rule = { limit: 3, window: 600_000 };

test.each([{}, { voters: 1 }])('with %j, a client and a member share a limit', async (options) => {
  const db = await startMember(options);
  const local = db.createLimiter('logins', rule);
  const remote = clientOf(db.address).limiter('logins');
  const key = 'a/consume';
  expect(await remote.consume(key, 2)).toEqual({ allowed: true, remaining: 1, retryAfter: 0 });
  expect(await remote.get(key, 2)).toMatchObject({ allowed: false, remaining: 1 });
  await local.consume(key);
  expect((await remote.consume(key)).retryAfter).toBeGreaterThan(500_000);
  expect(await remote.refund(key)).toBeUndefined();
  expect(await local.get(key)).toMatchObject({ allowed: true, remaining: 0 });
  await remote.reset(key);
  expect(await remote.get(key)).toMatchObject({ remaining: 2 });
  const metrics = await (await fetch(`http://${db.address}/metrics`)).text();
  expect(metrics).toContain('uncorded_limiter_requests_total{outcome="allowed"} 2');
  expect(metrics).toContain('uncorded_limiter_requests_total{outcome="refused"} 1');
});

test('a limiter that the member has not opened needs its options', async () => {
  const client = clientOf((await startMember()).address);
  await expect(client.limiter('mail').consume('ann')).rejects.toMatchObject(
    failure('INVALID_OPTION'),
  );
  const mail = client.limiter('mail', { ...rule, algorithm: 'token-bucket' });
  expect(await mail.consume('ann', 3)).toMatchObject({ allowed: true });
  expect((await mail.consume('ann')).retryAfter).toBeLessThanOrEqual(200_000);
});

test('bad input is refused, and costs nothing', async () => {
  const db = await startMember();
  const local = db.createLimiter('logins', rule);
  const client = clientOf(db.address);
  const refusals = [
    [client.limiter('logins'), 4, 'INVALID_VALUE'],
    [client.limiter('logins'), -1, 'INVALID_OPTION'],
    [client.limiter('logins', { limit: 9 }), 1, 'COLLECTION_MISMATCH'],
    [client.limiter('other', { limit: 9, window: 0 }), 1, 'INVALID_OPTION'],
  ];
  for (const [limiter, cost, code] of refusals)
    await expect(limiter.consume('ann', cost)).rejects.toMatchObject(failure(code));
  expect(await local.get('ann')).toMatchObject({ remaining: 2 });
});

test.each(['consume', 'refund', 'reset'])(
  '%s is not repeated when its outcome is unknown',
  async (call) => {
    const hangUp = (request) => request.socket.destroy();
    const [first, second] = [await startStandIn(hangUp), await startStandIn(hangUp)];
    const limiter = clientOf([first.address, second.address]).limiter('logins');
    await expect(limiter[call]('ann')).rejects.toMatchObject(failure('OUTCOME_UNKNOWN'));
    expect([first.calls.length, second.calls.length]).toEqual([1, 0]);
  },
);
