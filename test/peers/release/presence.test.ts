import { expect, test } from 'vitest';
import { linked, startCluster, startVersion } from '../../support/versions.js';

const keysOn = ({ run }) => run((db) => [...db.createPresence('online').keys()]);

test('presence works among current members, and a released one notices nothing', async () => {
  const [old, first] = await startCluster(['released', 'current']);
  await first.run((db) => void db.createPresence('online').track('ann', { device: 'phone' }));
  const second = await startVersion('current', { join: old.address });
  await linked([old, first, second]);
  await expect.poll(() => keysOn(second)).toEqual(['ann']);
  await first.crash();
  await expect.poll(() => keysOn(second)).toEqual([]);
  expect(await old.run((db) => db.stats().store.recordsMerged)).toBe(0);
  await old.close();
  await second.close();
});

test('a prefix hears from a released member only the topics that have a subscriber of their own', async () => {
  const subscriber = await startVersion('current');
  await subscriber.run((db) => {
    globalThis.heard = [];
    const onGap = () => heard.push('gap');
    db.subscribe({ prefix: 'n/' }, (_, { topic }) => heard.push(topic), { onGap });
    db.subscribe('n/named', () => {});
  });
  const old = await startVersion('released', { join: subscriber.address });
  await subscriber.run((db) => {
    db.subscribe({ prefix: 'later' }, () => {})();
    return db.flush({ peers: 1, timeout: 30_000 });
  });
  await old.run((db) => {
    for (const topic of ['n/other', 'n/named']) db.publish(topic, 0);
  });
  await old.close();
  await expect.poll(() => subscriber.run(() => globalThis.heard)).toEqual(['n/named', 'gap']);
  await subscriber.close();
});
