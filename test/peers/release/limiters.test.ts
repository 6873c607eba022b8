import { expect, test } from 'vitest';
import { agreed, linked, startCluster, startVersion } from '../../support/versions.js';

test('a limiter works among the new members, and a released one erases its records', async () => {
  const members = await startCluster(['released', 'current', 'current']);
  const [released, ...current] = members;
  const burst = (db) => {
    const limiter = db.createLimiter('logins', { limit: 20, window: 5000 });
    const requests = Array.from({ length: 300 }, (_, at) => limiter.consume(`${at % 10}`));
    return Promise.all(requests);
  };
  const verdicts = await Promise.all(current.map(({ run }) => run(burst)));
  expect(verdicts.flat().filter(({ allowed }) => allowed)).toHaveLength(200);
  await current[0].run((db) => db.createLimiter('logins', { limit: 20, window: 5000 }).reset('0'));
  await agreed(members);
  const records = () => released.run((db) => db.stats().store.records);
  await expect.poll(records, { timeout: 30_000 }).toBe(0);
  for (const member of members) await member.close();
});

test('with voters, a limiter waits for the released member to go', async () => {
  const [released, current] = await startCluster(['released', 'current'], { voters: 2 });
  const consume = (db, timeout) =>
    db.createLimiter('logins', { limit: 2, window: 600_000 }).consume('ann', 1, { timeout });
  await current.run((db) => db.createAtomicMap('founded').get('key', { timeout: 30_000 }));
  await expect(current.run(consume, 500)).rejects.toMatchObject({
    code: 'NO_QUORUM',
    message: expect.stringContaining(released.address),
  });
  await startVersion('current', { voters: 2, join: current.address });
  await released.close();
  expect(await current.run(consume, 30_000)).toMatchObject({ allowed: true, remaining: 1 });
});

test.each([{}, { voters: 3 }])(
  'with %j, express-rate-limit keeps its counts through a rolling upgrade',
  async (options) => {
    const members = await startCluster(['released', 'released', 'released'], options);
    const hit = async (db, client) => {
      if (!globalThis.store) {
        globalThis.store = load('uncorded/express-rate-limit').rateLimitStore(db);
        // A window of the clock must not end during the test.
        store.init({ windowMs: 2 ** 31 - 1 });
      }
      const { totalHits } = await store.increment(client);
      await db.flush({ peers: 'all', timeout: 30_000 });
      return totalHits;
    };
    const hitsOf = new Map();
    async function hitEach(client) {
      for (const { run } of members) {
        hitsOf.set(client, (hitsOf.get(client) ?? 0) + 1);
        expect(await run(hit, client)).toBe(hitsOf.get(client));
      }
    }
    for (let upgraded = 0; upgraded < 3; upgraded++) {
      await hitEach('ann');
      members.push(await startVersion('current', { ...options, join: members[0].address }));
      await linked(members);
      await hitEach(`client ${upgraded}`);
      await members.shift().close();
      await linked(members);
    }
    // With voters this raises the level, as ten minutes would.
    for (const { run } of members)
      await run((db) => db.createLimiter('other', { limit: 1, window: 1 }).get('key'));
    for (const client of [...hitsOf.keys(), 'new']) await hitEach(client);
    await expect.poll(() => members[0].run((db) => db.stats().limiters.keys)).toBe(1);
  },
);
