import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ALL_TYPES, stateOf } from './support/types.js';

const replica = fc.nat(2);
const steps = fc.array(
  fc.record({
    action: fc.constantFrom('put', 'put', 'delete', 'sync'),
    at: replica,
    from: replica,
    key: fc.constantFrom('x', 'y', 'z'),
    now: fc.nat(5),
  }),
  { minLength: 1, maxLength: 40, size: 'max' },
);
const picks = fc.array(fc.nat(), { minLength: 1, maxLength: 6 });

describe.each(ALL_TYPES)('$name', ({ create, put, remove = (crdt, key) => crdt.delete(key) }) => {
  function join(...deltas) {
    const crdt = create();
    for (const delta of deltas) crdt.merge(delta);
    return crdt;
  }

  /** Every kind of delta that a history gives: changes, answers to summaries and whole states. */
  function deltasOf(history) {
    let time = 0;
    const replicas = ['a', 'b', 'c'].map((id) => create({ replica: id, now: () => time }));
    return history.flatMap(({ action, at, from, key, now }, value) => {
      time = now;
      const crdt = replicas[at];
      if (action === 'put') return [put(crdt, key, value)];
      if (action === 'delete') return [remove(crdt, key)];
      const answer = replicas[from].delta(crdt.summary());
      crdt.merge(answer);
      return [answer, crdt.delta()];
    });
  }

  function forAllStates(law) {
    const property = fc.property(steps, picks, picks, picks, (history, ...choices) => {
      const deltas = deltasOf(history);
      law(...choices.map((each) => join(...each.map((n) => deltas[n % deltas.length])).delta()));
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  }

  test('merge is commutative', () => {
    forAllStates((a, b) => expect(stateOf(join(a, b))).toEqual(stateOf(join(b, a))));
  });

  test('merge is associative', () => {
    forAllStates((a, b, c) => {
      expect(stateOf(join(join(a, b).delta(), c))).toEqual(stateOf(join(a, join(b, c).delta())));
    });
  });

  test('merge is idempotent', () => {
    forAllStates((a, b) => {
      const crdt = join(a, b);
      const before = stateOf(crdt);
      expect([crdt.merge(a), crdt.merge(b), crdt.merge(crdt.delta())]).toEqual([[], [], []]);
      expect(stateOf(crdt)).toEqual(before);
    });
  });
});
