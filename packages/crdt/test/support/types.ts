import { CounterMap, ORMap, ORSet, TwoPhaseMap, TwoPhaseSet } from '@uncorded/crdt';

/** The types that hold values, behind one face. `read` gives all that can be read of a key. */
export const TYPES = [
  {
    name: 'ORMap',
    create: (options?) => new ORMap(options),
    put: (map, key, value) => map.set(key, value),
    read: (map, key) => ({ has: map.has(key), value: map.get(key), siblings: map.siblings(key) }),
  },
  {
    name: 'ORSet',
    create: (options?) => new ORSet(options),
    put: (set, key, _value?) => set.add(key),
    read: (set, key) => ({ has: set.has(key) }),
  },
  {
    name: 'TwoPhaseSet',
    create: (options?) => new TwoPhaseSet(options),
    put: (set, key, value) => set.add(key, value),
    read: (set, key) => ({ has: set.has(key), value: set.get(key), removed: set.isRemoved(key) }),
  },
];

/** With the types whose rules the naive model does not know. `remove` defaults to `delete`. */
export const ALL_TYPES = [
  ...TYPES,
  {
    name: 'TwoPhaseMap',
    create: (options?) => new TwoPhaseMap(options),
    put: (map, key, value) => map.set(key, value),
  },
  {
    name: 'CounterMap',
    create: (options?) => new CounterMap(options),
    put: (counters, key, value) => counters.increment(key, value - 5),
    remove: (counters, key) => counters.reset(key),
  },
];

export const viaJson = (value) => JSON.parse(JSON.stringify(value));

/** The whole state, in an order that does not depend on how it came about. */
export const stateOf = (crdt) => crdt.delta().replicas.toSorted((a, b) => (a.id < b.id ? -1 : 1));

export const withCode = (code: string) => ({ name: 'CrdtError', code });

export function thrownBy(action: () => unknown) {
  try {
    action();
  } catch (error) {
    return error;
  }
}
