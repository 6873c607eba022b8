import { expect, test } from 'vitest';
import { count } from '../src/harness/figure.js';
import { flat, formatGrowthTable, growsAs } from '../src/harness/growth-table.js';
import { runBenchmarks } from '../src/harness/run.js';

const sizes = [10, 100, 1000];
const linear = growsAs({ name: 'n', at: (size) => size }, 2);
const tableOf = (values, bound) => ({
  subject: 'Keys',
  sizes,
  rows: [{ work: 'a', figures: values.map((value) => count(value)), bound }],
});

test('every size is held to the first, by what its own job needs', () => {
  expect(linear.isMet([1, 20, 200], sizes)).toBe(true);
  expect(linear.isMet([1, 20, 201], sizes)).toBe(false);
  expect(linear.isMet([1, 21, 100], sizes)).toBe(false);
});

test('a cost that was never counted keeps no bound', () => {
  expect(linear.isMet([0, 0, 0], sizes)).toBe(false);
  expect(linear.isMet([1, Number.NaN, 1], sizes)).toBe(false);
});

test('a table has a column for each size, the growth, the bound and the result', () => {
  expect(formatGrowthTable(tableOf([2, 20, 500], linear)).split('\n')).toEqual([
    '| Keys | 10 | 100 | 1,000 | Last ÷ first | Bound            | Result |',
    '| ---- | -- | --- | ----- | ------------ | ---------------- | ------ |',
    '| a    | 2  | 20  | 500   | 250 ×        | n: at most 200 × | MISSED |',
  ]);
});

test('a missed bound in any table fails the run', async () => {
  const exitCodeOf = (...columns) => {
    const run = async () => columns.map((values) => tableOf(values, growsAs(flat, 2)));
    const benchmark = { name: 'a', summary: '', isDefault: true, programs: [], run };
    return runBenchmarks([benchmark], [], { result() {}, note() {} });
  };
  expect(await exitCodeOf([1, 1, 2], [1, 2, 1])).toBe(0);
  expect(await exitCodeOf([1, 1, 2], [1, 3, 1])).toBe(1);
});
