import { expect, test } from 'vitest';
import { agreed, startVersion } from '../../support/versions.js';

function open(db) {
  globalThis.sessions = db.createSessionMap('sessions', { ttl: 3_600_000 });
}

test('a released member takes what is left of expired sessions, and shows none of it', async () => {
  const members = await Promise.all([startVersion('released'), startVersion('current')]);
  const [old, current] = members;
  for (const { run } of members) await run(open);
  await old.run(() => sessions.set('in use', 'older'));
  await current.run(() => {
    for (const key of ['guest', 'in use']) sessions.set(key, 'x'.repeat(5000), { ttl: 50 });
  });
  const bytes = () => current.run((db) => db.stats().store.bytes);
  await expect.poll(bytes).toSatisfy((it) => it > 0 && it < 500);
  await old.run(() => sessions.touch('in use', { ttl: 7_200_000 }));

  await old.run((db, address) => db.join(address), current.address);
  await agreed(members);
  for (const { run } of members) {
    // Which of the two hears of the other first decides whether the older value ends.
    expect(await run(() => [...sessions.values()])).toBeOneOf([[], ['older']]);
  }
  await old.run(() => sessions.set('guest', 'again'));
  await expect.poll(() => current.run(() => sessions.get('guest'))).toBe('again');
  await old.close();
});
