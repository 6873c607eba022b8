import { ORMap, ORSet, TwoPhaseSet } from '@uncorded/crdt';
import { expect, test } from 'vitest';

const ordersOf = (items) =>
  items.length === 0
    ? [[]]
    : items.flatMap((item, n) => ordersOf(items.toSpliced(n, 1)).map((rest) => [item, ...rest]));

test('one put outlives two concurrent puts and their delete, in every order of delivery', () => {
  for (const order of ordersOf([0, 1, 2, 3])) {
    const [a, b] = [new ORMap({ now: () => 9 }), new ORMap({ now: () => 1 })];
    const deltas = [a.set('k', 'a1'), a.set('k', 'a2'), a.delete('k'), b.set('k', 'b')];
    for (const map of [a, b, new ORMap()]) {
      for (const index of order) map.merge(deltas[index]);
      expect(map.siblings('k')).toEqual([{ value: 'b', ts: 1 }]);
    }
  }
});

test('siblings sort by time and then replica, and a write from a slow clock replaces all', () => {
  const map = new ORMap({ now: () => 0 });
  for (const [replica, ts] of Object.entries({ a: 5, c: 2, b: 5 })) {
    map.merge(new ORMap({ replica, now: () => ts }).set('k', replica));
  }
  expect(map.siblings('k').map(({ value }) => value)).toEqual(['b', 'a', 'c']);
  map.set('k', 'new');
  expect(map.siblings('k')).toEqual([{ value: 'new', ts: 6 }]);
});

test.each([
  [ORSet, true],
  [TwoPhaseSet, false],
])('an add beside a delete, case %#', (Type, survives) => {
  const [a, b] = [new Type(), new Type()];
  b.merge(a.add('x'));
  const [added, deleted] = [a.add('x'), b.delete('x')];
  a.merge(deleted);
  b.merge(added);
  expect([a.has('x'), b.has('x')]).toEqual([survives, survives]);
});

test('a two-phase set bars an id that was deleted before its add', () => {
  const set = new TwoPhaseSet();
  set.delete('x');
  set.add('x', 1);
  expect([set.has('x'), set.isRemoved('x'), set.size]).toEqual([false, true, 0]);
});
