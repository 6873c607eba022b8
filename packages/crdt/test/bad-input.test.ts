import { ORMap, ORSet, TwoPhaseSet } from '@uncorded/crdt';
import { expect, test } from 'vitest';
import { upTo } from './support/random.js';
import { stateOf, thrownBy, viaJson, withCode } from './support/types.js';

const deltaOf = (replicas, type = 'ORMap') => ({ version: 1, type, replicas });
const GOOD = { id: 'a', records: [[1, 'new', 0, 1]], dead: [0, 1] };
const NOT_COUNTS = [-1, 0.5, NaN, Infinity, 2 ** 53, '1', null];
const NOT_RANGES = [null, {}, [1], [2, 1], [1, 1], [0, 2, 2, 3], ...NOT_COUNTS.map((n) => [n, 9])];
const NOT_IDS = [undefined, '', 7, 'x'.repeat(129)];
const cases = (values) => values.map((value) => [value]);

const BAD_PARTS = [
  null,
  ...NOT_IDS.map((id) => ({ id })),
  ...NOT_RANGES.map((dead) => ({ id: 'b', dead })),
  ...[null, {}, [null], [[]], [[0, 1, 0]], [[0, 'k', 0, 1, 2]], new Array(1)].map((records) => ({
    id: 'b',
    records,
  })),
  ...NOT_COUNTS.map((counter) => ({ id: 'b', records: [[counter, 'k', 0]] })),
  ...NOT_COUNTS.map((ts) => ({ id: 'b', records: [[0, 'k', ts]] })),
  { id: 'b', markers: [[0, 'k', 0]] },
];

test.each(
  cases([
    ...[undefined, null, 'text', [], {}, deltaOf({}), deltaOf([GOOD], 'ORSet')],
    { ...deltaOf([GOOD]), version: 2 },
    ...BAD_PARTS.map((part) => deltaOf([GOOD, part])),
  ]),
)('malformed delta %# is refused whole', (delta) => {
  const map = new ORMap({ replica: 'a' });
  map.set('old', 1);
  const before = stateOf(map);
  expect(thrownBy(() => map.merge(delta))).toMatchObject(withCode('MALFORMED_DELTA'));
  expect(stateOf(map)).toEqual(before);
  expect(map.merge(deltaOf([GOOD]))).toEqual(['new', 'old']);
});

test('an element of an ORSet and a marker carry no value', () => {
  const rows = [[0, 'k', 0, 'value']];
  for (const merge of [
    () => new ORSet().merge(deltaOf([{ id: 'a', records: rows }], 'ORSet')),
    () => new TwoPhaseSet().merge(deltaOf([{ id: 'a', markers: rows }], 'TwoPhaseSet')),
  ]) {
    expect(thrownBy(merge)).toMatchObject(withCode('MALFORMED_DELTA'));
  }
});

const summaryOf = (fields) => ({
  replicas: [{ id: 'a', known: [0, 1], blocks: [], ...fields }],
  folded: [],
});

test.each(
  cases([
    ...[null, 7, {}, { replicas: [] }, { replicas: [null], folded: [] }, deltaOf([])],
    ...[[1], [64, 0], [0, 2 ** 48], [1, 0, 1, 0]].map((folded) => ({ replicas: [], folded })),
    ...NOT_IDS.map((id) => summaryOf({ id })),
    ...NOT_RANGES.map((known) => summaryOf({ known })),
    ...NOT_COUNTS.map((block) => summaryOf({ blocks: [block, 0] })),
  ]),
)('malformed summary %# is refused', (summary) => {
  expect(thrownBy(() => new ORMap().delta(summary))).toMatchObject(withCode('MALFORMED_SUMMARY'));
});

// Work for each counter would take years, so these need no stopwatch.
test('a huge dead range costs no more than the records in it', () => {
  const map = new ORMap();
  const records = upTo(1000).map((n) => [n * 2 ** 40, `key${n}`, 0, n]);
  map.merge(deltaOf([{ id: 'far', records }]));
  const stale = new ORMap();
  stale.merge(map.delta());
  expect(map.merge(deltaOf([{ id: 'far', dead: [1, 2 ** 52] }]))).toHaveLength(999);
  stale.merge(viaJson(map.delta(stale.summary())));
  expect([...stale]).toEqual([['key0', 0]]);
});

test('a replica whose counters were all killed refuses to write, and its state stays valid', () => {
  const map = new ORMap({ replica: 'a' });
  map.merge(deltaOf([{ id: 'a', dead: [0, 2 ** 52] }]));
  expect(thrownBy(() => map.set('key', 1))).toMatchObject(withCode('REPLICA_EXHAUSTED'));
  expect(new ORMap().merge(map.delta())).toEqual([]);
});

test('a write over the highest timestamp still makes a valid delta', () => {
  const map = new ORMap();
  map.merge(deltaOf([{ id: 'a', records: [[0, 'key', 2 ** 52 - 1, 'old']] }]));
  expect(new ORMap().merge(map.set('key', 'new'))).toEqual(['key']);
  expect(map.get('key')).toBe('new');
});

test.each([
  ['INVALID_KEY', () => new ORMap().set(1, 1)],
  ['INVALID_KEY', () => new ORSet().delete(null)],
  ['INVALID_KEY', () => new TwoPhaseSet().add(undefined)],
  ['INVALID_OPTION', () => new ORMap({ replica: '' })],
  ['INVALID_OPTION', () => new ORMap({ now: 5 })],
  ['INVALID_OPTION', () => new ORMap({ now: () => NaN }).set('key', 1)],
  ['INVALID_OPTION', () => new ORMap().subscribe()],
])('wrong argument %# throws %s', (code, action) => {
  expect(thrownBy(action)).toMatchObject(withCode(code));
});
