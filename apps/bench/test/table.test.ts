import { expect, test } from 'vitest';
import { count, greatest, median } from '../src/harness/figure.js';
import { formatTable, isMet, never, ratioAtMost } from '../src/harness/table.js';

test('a figure shows its median, its range and the number of samples', () => {
  expect(median([10, 9, 12_345.6, 0.1234], 'ms')).toEqual({
    value: 9.5,
    text: '9.5 ms (0.123–12,346, n=4)',
  });
  expect(median([3, 1, 2], 'ms').value).toBe(2);
  expect(greatest([3, 1, 2], 'ms').value).toBe(3);
  expect(() => median([], 'ms')).toThrow('at least one sample');
});

test('a ratio is judged before it is rounded, and is never met without a peer', () => {
  const row = { work: '', target: ratioAtMost(1), peer: count(10_000) };
  expect(isMet({ ...row, ours: count(10_000) })).toBe(true);
  expect(isMet({ ...row, ours: count(10_001) })).toBe(false);
  expect(isMet({ ...row, ours: count(0), peer: undefined })).toBe(false);
});

test('a table gives both sides, the ratio, the target and the result', () => {
  const rows = [
    { work: 'a', ours: count(1), peer: count(4), target: ratioAtMost(0.5) },
    { work: 'b', ours: count(1, 20), peer: count(0, 20), target: never },
  ];
  expect(formatTable({ subject: 'Work', peerName: 'Peer', rows }).split('\n')).toEqual([
    '| Work | Uncorded | Peer    | Ratio  | Target        | Result |',
    '| ---- | -------- | ------- | ------ | ------------- | ------ |',
    '| a    | 1        | 4       | 0.25 × | at most 0.5 × | met    |',
    '| b    | 1 of 20  | 0 of 20 |        | 0             | MISSED |',
  ]);
});
