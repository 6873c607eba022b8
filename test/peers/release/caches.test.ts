import { expect, test } from 'vitest';
import { agreed, startCluster } from '../../support/versions.js';

const MAX_BYTES = 1024 * 1024;

function open(db, maxBytes) {
  globalThis.cache = db.createCache('pages', { maxBytes });
  globalThis.runs = 0;
}

/** A hundred callers at once. */
function fetchAll(_db, key, ms) {
  const compute = () => {
    globalThis.runs++;
    return new Promise((resolve) => setTimeout(resolve, ms, `from ${process.pid}`));
  };
  return Promise.all(Array.from({ length: 100 }, () => globalThis.cache.fetch(key, compute)));
}

const runsOf = (members) => Promise.all(members.map((it) => it.run(() => globalThis.runs)));

test('300 callers cause one computation, also when the first to compute is killed', async () => {
  const members = await startCluster(['current', 'current', 'current']);
  await Promise.all(members.map((it) => it.run(open, MAX_BYTES)));
  const values = await Promise.all(members.map((it) => it.run(fetchAll, 'home', 200)));
  expect([values.flat().length, new Set(values.flat()).size]).toEqual([300, 1]);
  expect((await runsOf(members)).sort()).toEqual([0, 0, 1]);

  const [first, ...others] = members;
  await Promise.all(members.map((it) => it.run(open, MAX_BYTES)));
  first.run(fetchAll, 'about', 60_000).catch(() => {});
  await expect.poll(() => runsOf([first])).toEqual([1]);
  const waiting = Promise.all(others.map((it) => it.run(fetchAll, 'about', 200)));
  for (const it of others)
    await expect.poll(() => it.run((db) => db.stats().store.waitingCalls)).toBe(100);
  await first.crash();
  expect(new Set((await waiting).flat()).size).toBe(1);
  expect((await runsOf(others)).sort()).toEqual([0, 1]);
});

test('a cache works beside a released member, which holds no more of it than its bound', async () => {
  const members = await startCluster(['released', 'current', 'current']);
  const [released, ...current] = members;
  await Promise.all(current.map((it) => it.run(open, MAX_BYTES)));
  await Promise.all(current.map((it) => it.run(fetchAll, 'home', 50)));
  expect((await runsOf(current)).sort()).toEqual([0, 1]);

  await current[0].run(async () => {
    for (let n = 0; n < 20_000; n++) {
      globalThis.cache.set(`${n}`, 'x'.repeat(1000), { tags: [`${n % 50}`] });
      globalThis.cache.delete(`gone${n}`);
      if (n % 500 === 0) await new Promise(setImmediate);
    }
  });
  await agreed(members);
  expect(await released.run((db) => db.stats().store.bytes)).toBeLessThan(MAX_BYTES);
  expect(await current[1].run(() => globalThis.cache.has('19999'))).toBe(true);
  for (const member of members) await member.close();
});
