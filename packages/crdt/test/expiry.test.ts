import { DotCore } from '@uncorded/crdt';
import { expect, test } from 'vitest';
import { draft, newCore, START } from './support/cores.js';
import { seeded, upTo } from './support/random.js';

function withRecord(times = { expiresAt: 100, deadline: 100 }) {
  const seen = [];
  const core = new DotCore((_record, _before, after) => seen.push(after?.value));
  core.write(draft('a', 'key', times), START);
  return { core, seen };
}

test('the wall clock hides a record, and neither erases it nor changes the hash', () => {
  const { core, seen } = withRecord();
  const hash = core.hash();
  core.wallClockJumped();
  core.sweep({ now: 1e12, monotonic: 1 });
  expect([core.shown('c', 'key'), core.size('c')]).toEqual([undefined, 0]);
  expect([core.recordCount, core.hash()]).toEqual([1, hash]);
  expect(seen).toEqual(['key', undefined]);
});

test.each([100, Infinity])(
  'a corrected clock shows it again, with a deadline of %d',
  (deadline) => {
    const { core, seen } = withRecord({ expiresAt: 100, deadline });
    for (const now of [1e12, 2]) {
      core.wallClockJumped();
      core.sweep({ now, monotonic: 2 });
    }
    expect(seen).toEqual(['key', undefined, 'key']);
    expect([core.size('c'), core.nextSweep]).toEqual([1, 100]);
  },
);

test('the monotonic clock erases it for good, though the wall clock stands still', () => {
  const { core } = withRecord();
  const [record] = core.records('c', 'key');
  core.sweep({ now: 0, monotonic: 99.5 });
  expect(core.size('c')).toBe(1);
  core.sweep({ now: 0, monotonic: 100 });
  expect(core.add(record, START)).toBe(false);
  expect([core.recordCount, core.collections(), core.nextSweep]).toEqual([0, [], Infinity]);
});

test('a write kills a hidden record too', () => {
  const { core } = withRecord({ expiresAt: -1, deadline: 100 });
  expect(core.size('c')).toBe(0);
  expect(core.write(draft('a', 'key'), START).killed).toHaveLength(1);
  expect([core.size('c'), core.recordCount]).toEqual([1, 1]);
});

test('a sibling shows once the winner has expired', () => {
  const { core } = withRecord();
  core.add({ ...draft('A', 'key', { value: 'loser' }), counter: 0, ts: 0 }, START);
  expect(core.shown('c', 'key').value).toBe('key');
  core.sweep({ now: 100, monotonic: 100 });
  expect([core.shown('c', 'key').value, core.size('c')]).toEqual(['loser', 1]);
});

test('a sweep works in slices, and asks for no more when records are only nearly due', () => {
  const core = newCore();
  for (const n of upTo(1000)) core.write(draft('a', `key${n}`, { deadline: 100 }), START);
  expect(core.sweep({ now: 99, monotonic: 99 }, 64)).toBe(false);
  expect(core.sweep({ now: 100, monotonic: 100 }, 64)).toBe(true);
  expect(core.recordCount).toBeGreaterThanOrEqual(1000 - 64);
  expect(core.recordCount).toBeLessThan(1000);
});

test.each(upTo(5))('sweeps agree with a naive model while the clock jumps, seed %i', (seed) => {
  const random = seeded(seed);
  const core = newCore();
  const model = new Map();
  let skew = 0;
  for (let monotonic = 0; monotonic < 2000; monotonic += 1 + random.below(10)) {
    if (random.below(15) === 0) {
      skew = random.below(600) - 300;
      core.wallClockJumped();
    }
    const at = { now: monotonic + skew, monotonic };
    for (const _ of upTo(15)) {
      const key = `key${random.below(1500)}`;
      const ttl = random.below(10) === 0 ? Infinity : 1 + random.below(400);
      model.set(key, { expiresAt: at.now + ttl, deadline: monotonic + ttl });
      core.write(draft(random.pick(['a', 'b']), key, model.get(key)), at);
    }
    for (let slices = 0; core.sweep(at, 64); slices++) expect(slices).toBeLessThan(1000);
    const held = [...model.values()].filter(({ deadline }) => deadline > monotonic);
    expect(core.recordCount).toBe(held.length);
    expect(core.size('c')).toBe(held.filter(({ expiresAt }) => expiresAt > at.now).length);
    expect(core.nextSweep).toBeGreaterThan(monotonic);
  }
});
