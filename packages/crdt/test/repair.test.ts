import { checkSummary } from '@uncorded/crdt/internal';
import { expect, test } from 'vitest';
import { apply, contentsOf, draft, newCore, repair, START } from './support/cores.js';
import { seeded, upTo } from './support/random.js';

const NOTHING = { records: [], dead: [] };

function withPast(replicaCount: number) {
  const core = newCore();
  for (const n of upTo(replicaCount)) core.kill(`past${n}`, 0, 1 + (n % 7));
  return core;
}

test('a summary does not grow with the number of past replicas', () => {
  const summary = withPast(10_000).summary();
  expect(JSON.stringify(summary).length).toBeLessThan(2500);
  expect(checkSummary(summary)).toBe(summary);
});

test('equal states send nothing, and one lost record costs far less than the past', () => {
  const [a, b] = [withPast(2000), withPast(2000)];
  expect(repair(b, a)).toEqual(NOTHING);
  const { record } = a.write(draft('new', 'key'), START);
  const sent = repair(b, a);
  expect(sent.records).toEqual([record]);
  expect(sent.dead.length).toBeLessThan(100);
  expect(b.hash()).toBe(a.hash());
});

test.each(upTo(30))('repair through folded replicas is complete, seed %i', (seed) => {
  const random = seeded(seed);
  const [a, b, both] = [newCore(), newCore(), newCore()];
  for (const n of upTo(300)) {
    const replica = `past${n}`;
    const record = (counter) => ({ ...draft(replica, `${n}/${counter}`), counter, ts: 0 });
    const spent = { records: [], dead: [{ replica, from: 0, to: 3 }] };
    const oddities = [
      NOTHING,
      { records: upTo(3).map(record), dead: [] },
      { records: [record(3)], dead: spent.dead },
      { records: [], dead: [{ replica, from: 1, to: 5 }] },
    ];
    for (const core of [a, b]) {
      const delta = random.below(20) === 0 ? random.pick(oddities) : spent;
      apply(core, delta);
      apply(both, delta);
    }
  }
  expect(b.summary().folded).not.toEqual([]);
  repair(b, a);
  repair(a, b);
  expect([a.hash(), b.hash()]).toEqual([both.hash(), both.hash()]);
  expect([a.recordCount, b.recordCount]).toEqual([both.recordCount, both.recordCount]);
});

test('a lost removal is repaired from its block alone', () => {
  const [a, b] = [newCore(), newCore()];
  for (const n of upTo(10_000)) a.write(draft('a', `key${n}`), START);
  for (const n of upTo(10)) a.remove('c', `key${n * 100}`);
  apply(b, contentsOf(a.snapshot()));
  a.remove('c', 'key5000');
  expect(repair(b, a)).toEqual({
    records: [],
    dead: [{ replica: 'a', from: 5000, to: 5001, mayKill: true }],
  });
});

test('one lost removal in a block is found among many that both know, and nothing goes back', () => {
  const [a, b] = [newCore(), newCore()];
  for (const n of upTo(10_000)) a.write(draft('a', `key${n}`), START);
  for (const n of upTo(5000)) a.remove('c', `key${n * 2}`);
  apply(b, contentsOf(a.snapshot()));
  const lost = [2047, 2049, 9999];
  for (const n of lost) a.remove('c', `key${n}`);
  expect(repair(a, b)).toEqual(NOTHING);
  expect(repair(b, a).dead.map(({ from, to }) => [from, to])).toEqual(lost.map((n) => [n, n + 1]));
});

test.each(upTo(20))('removals on both sides are repaired, seed %i', (seed) => {
  const random = seeded(seed);
  const [a, b, both] = [newCore(), newCore(), newCore()];
  for (const n of upTo(5000)) both.write(draft('a', `key${n}`), START);
  for (const core of [a, b]) apply(core, contentsOf(both.snapshot()));
  for (const _ of upTo(1 + (seed % 6))) {
    const key = `key${random.below(5000)}`;
    for (const core of [random.pick([a, b]), both]) core.remove('c', key);
  }
  repair(b, a);
  expect(b.hash()).toBe(both.hash());
});
