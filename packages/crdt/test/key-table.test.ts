import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SEGMENT_COUNT, segmentOf } from '../src/core/key-hash.js';
import { KeyTable } from '../src/core/key-table.js';

/** A table with the methods of a `Map`. Each write gets a handle of its own. */
function mapOnTable() {
  const entries = [];
  const table = new KeyTable((handle, key) => entries[handle].key === key);
  return {
    get size() {
      return table.size;
    },
    get: (key) => entries[table.seek(key)]?.value,
    set(key, value) {
      table.seek(key);
      table.put(entries.push({ key, value }) - 1);
    },
    delete: (key) => table.seek(key) !== undefined && table.delete(),
    *keys() {
      for (const handle of table.handles()) yield entries[handle].key;
    },
  };
}

test.each([8, 100, 3000])(
  'with %i keys it is a Map, down to iterators that outlive changes',
  (keyCount) => {
    const table = mapOnTable();
    const model = new Map();
    let iterators = [table.keys(), model.keys()];
    const steps = fc.sample(fc.tuple(fc.nat(99), fc.nat(keyCount)), {
      seed: keyCount,
      numRuns: 60_000,
      unbiased: true,
    });
    const seen = [[], []];
    for (const [step, [dice, number]] of steps.entries()) {
      const key = 'k'.repeat(number % 3) + (number || '');
      // Long tides of growth and of decline, so that it is rebuilt both ways.
      if (dice < (Math.floor(step / 10_000) % 2 ? 10 : 80)) {
        for (const map of [table, model]) map.set(key, { key, step });
      } else {
        for (const map of [table, model]) map.delete(key);
      }
      for (const [side, map] of [table, model].entries())
        seen[side].push(map.size, map.get(`${number + 1}`)?.step);
      if (dice % 10 === 0) {
        const next = iterators.map((iterator) => iterator.next().value);
        for (const side of [0, 1]) seen[side].push(next[side]);
        if (next[1] === undefined) iterators = [table.keys(), model.keys()];
      }
    }
    expect(seen[0].findIndex((item, index) => item !== seen[1][index])).toBe(-1);
    expect([...table.keys()]).toEqual([...model.keys()]);
  },
);

test('a table that has been split keeps its order as it empties and fills again', () => {
  const [table, model] = [mapOnTable(), new Map()];
  const each = (count, action) => {
    for (const map of [table, model]) for (let key = 0; key < count; key++) action(map, key);
  };
  each(50_000, (map, key) => map.set(`${key}`, key));
  const iterators = [table.keys(), model.keys()];
  for (const iterator of iterators) iterator.next();
  each(50_000, (map, key) => key % 997 !== 996 && map.delete(`${key}`));
  each(3000, (map, key) => map.set(`${key}`, -key));
  expect([...iterators[0]]).toEqual([...iterators[1]]);
  expect([...model.keys()].map(table.get)).toEqual([...model.values()]);
});

test('keys whose hashes are equal stay apart', () => {
  // Among this many, about ten pairs share all 32 bits.
  const keys = Array.from(
    { length: 300_000 },
    (_, index) => `${Math.imul(index, 0x2545f491) >>> 0}:${index}`,
  );
  const table = mapOnTable();
  for (const [index, key] of keys.entries()) table.set(key, index);
  expect(keys.filter((key, index) => table.get(key) !== index)).toEqual([]);
});

test('the segments get shares of the hashes that spread evenly over a factor of two', () => {
  const shares = Array(SEGMENT_COUNT).fill(0);
  for (let hash = -(2 ** 31); hash < 2 ** 31; hash += 2 ** 12) shares[segmentOf(hash)]++;
  expect([segmentOf(0), segmentOf(-1)]).toEqual([0, SEGMENT_COUNT - 1]);
  expect(shares.at(-1) / shares[0]).toBeCloseTo(2, 1);
  const steps = shares.slice(1).map((share, index) => share / shares[index]);
  expect(Math.max(...steps)).toBeLessThan(1.01);
});
