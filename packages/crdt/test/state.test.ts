import { readFileSync } from 'node:fs';
import { ORMap, ORSet, TwoPhaseSet } from '@uncorded/crdt';
import { expect, test } from 'vitest';
import { stateOf, TYPES, viaJson } from './support/types.js';

test('a million keys, set and deleted, leave under 1 KB of JSON', { tags: 'slow' }, () => {
  const map = new ORMap();
  for (let n = 0; n < 1_000_000; n++) map.set(`key${n}`, n);
  expect(map.size).toBe(1_000_000);
  // A stride with no factor in common with the count visits every key, out of order.
  for (let n = 0; n < 1_000_000; n++) map.delete(`key${(n * 7) % 1_000_000}`);
  expect(map.size).toBe(0);
  expect(JSON.stringify(map.delta()).length).toBeLessThan(1000);
});

test('values come back from JSON as they were, `undefined` included', () => {
  const [map, copy] = [new ORMap(), new ORMap()];
  const values = [undefined, null, false, 0, '', [1], { a: { b: 'é' } }];
  for (const [n, value] of values.entries()) map.set(`key${n}`, value);
  copy.merge(viaJson(map.delta()));
  expect([...copy.values()]).toStrictEqual(values);
});

test.each(TYPES)('$name takes any string as a key or a replica id', ({ create, put }) => {
  const keys = ['__proto__', 'constructor', 'toString', '', '\ud800', '\0'];
  const [crdt, copy] = [create({ replica: '__proto__' }), create()];
  expect(keys.filter((key) => crdt.has(key))).toEqual([]);
  for (const key of keys) put(crdt, key, { polluted: true });
  expect(copy.merge(viaJson(crdt.delta(viaJson(copy.summary()))))).toEqual(keys);
  expect([...copy]).toEqual([...crdt]);
  expect({}.polluted).toBeUndefined();
  copy.merge(viaJson(crdt.delete('__proto__')));
  expect([...copy.keys()]).toEqual(keys.slice(1));
});

/** Users keep such files. Add a fixture for a new format, and never rewrite an old one. */
function load(crdt, name: string) {
  const state = JSON.parse(readFileSync(new URL(`fixtures/${name}.json`, import.meta.url), 'utf8'));
  crdt.merge(state);
  expect(stateOf(crdt)).toEqual(state.replicas);
  return crdt;
}

test('an ORMap saved in format 1 loads', () => {
  const map = load(new ORMap(), 'or-map-v1');
  expect(Object.fromEntries(map)).toEqual({ colour: 'blue', size: { width: 2 } });
  expect(map.siblings('colour').map(({ value }) => value)).toEqual(['blue', 'red']);
});

test('an ORSet saved in format 1 loads', () => {
  expect([...load(new ORSet(), 'or-set-v1')]).toEqual(['colour', 'size']);
});

test('a TwoPhaseSet saved in format 1 loads', () => {
  const set = load(new TwoPhaseSet(), 'two-phase-set-v1');
  expect(Object.fromEntries(set)).toEqual({ colour: 'blue', size: { width: 2 } });
  expect(set.isRemoved('gone')).toBe(true);
});
