import { expect, test } from 'vitest';
import { parseDuration, parseTime } from '../src/formats/time.js';

test('durations have units, or are milliseconds', () => {
  expect(['0', '250', '500ms', '1.5s', '5m', ' 2H ', '7d'].map(parseDuration)).toEqual([
    0, 250, 500, 1500, 300_000, 7_200_000, 604_800_000,
  ]);
  const wrong = ['', 's', '-1s', '1e3', '5 minutes', '1w', '9'.repeat(30)];
  expect(wrong.filter((text) => parseDuration(text) !== undefined)).toEqual([]);
});

test('a time needs its zone, and a day that exists', () => {
  const times = ['1970-01-01T00:00Z', '1970-01-01T01:00:00.5+01:00', '1972-02-29T00:00:00Z'];
  expect(times.map(parseTime)).toEqual([0, 500, Date.UTC(1972, 1, 29)]);
  const wrong = ['', '2030-01-31', '2030-01-31T12:00:00', '2030-02-30T12:00Z', '2030-01-31T25:00Z'];
  expect(wrong.filter((text) => parseTime(text) !== undefined)).toEqual([]);
});
