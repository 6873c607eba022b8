import assert from 'node:assert/strict';
import { CounterMap, ORMap, ORSet, TwoPhaseMap, TwoPhaseSet } from '@uncorded/crdt';
import { type Target, takesAllOrNone } from '../target.js';

const types = [ORMap, ORSet, TwoPhaseSet, TwoPhaseMap, CounterMap];
const create = (Type, replica: string) => new Type({ replica, now: () => 1000 });

function filled(Type, replica: string) {
  const crdt = create(Type, replica);
  for (const key of ['a', 'b', 'c', 'a']) write(crdt, key);
  (crdt.reset ?? crdt.delete).call(crdt, 'b');
  return crdt;
}

function write(crdt, key: string) {
  if (crdt instanceof CounterMap) crdt.increment(key, 3);
  else (crdt.set ?? crdt.add).call(crdt, key, { n: [1] });
}

function deltaOf(Type) {
  const crdt = filled(Type, 'one');
  crdt.merge(filled(Type, 'two').delta());
  return crdt.delta();
}

/** What `JSON.parse` refuses never reaches a CRDT, which then gets the bare text. */
function parse(input: Buffer) {
  try {
    return JSON.parse(input.toString());
  } catch {
    return input.toString();
  }
}

const jsonOf = (value) => Buffer.from(JSON.stringify(value));
const stateOf = (crdt) => ({ summary: crdt.summary(), keys: [...crdt.keys()].sort() });

export const crdtTargets: Target[] = [
  {
    name: 'CRDT deltas',
    quickCases: 800,
    isText: true,
    prepare: () => ({
      samples: types.map(deltaOf).map(jsonOf),
      feed(input, { sample }) {
        const crdt = filled(types[sample], 'two');
        const merge = () => crdt.merge(parse(input));
        if (!takesAllOrNone(merge, ['MALFORMED_DELTA'], () => stateOf(crdt))) return false;
        const merged = stateOf(crdt);
        merge();
        assert.deepEqual(stateOf(crdt), merged, 'A second merge changed the state.');
        takesAllOrNone(() => write(crdt, 'a'), ['REPLICA_EXHAUSTED']);
        const copy = create(types[sample], 'three');
        copy.merge(crdt.delta(copy.summary()));
        assert.deepEqual(stateOf(copy).keys, stateOf(crdt).keys, 'Its copy differs.');
        return true;
      },
    }),
  },
  {
    name: 'CRDT summaries',
    quickCases: 300,
    isText: true,
    prepare() {
      const crdt = create(ORMap, 'three');
      crdt.merge(deltaOf(ORMap));
      return {
        samples: [crdt.summary(), filled(ORMap, 'one').summary()].map(jsonOf),
        feed: (input) =>
          takesAllOrNone(
            () => create(ORMap, 'four').merge(crdt.delta(parse(input))),
            ['MALFORMED_SUMMARY'],
          ),
      };
    },
  },
];
