import { ORMap } from '@uncorded/crdt';
import { expect, test } from 'vitest';
import { reachableBytes } from '../../../test/support/memory.js';
import { createStore } from '../src/index.js';

const COUNT = 32_000;
const keyOf = (index) => `a key of some length ${index}`;
const VALUE = 'v'.repeat(400);

test.each([
  ['a map', () => createStore().createMap('m')],
  ['an ORMap', () => new ORMap()],
])('what a caller keeps of %s does not keep its neighbours in memory', async (_, open) => {
  const map = open();
  const emptyBytes = reachableBytes();
  for (let index = 0; index < COUNT; index++) map.set(keyOf(index), VALUE);
  const isKept = (index) => index % 32 === 0;
  const kept = [...map.entries()].filter((_, index) => isKept(index));
  const note = (key) => isKept(Number(key.split(' ').at(-1))) && kept.push(key);
  map.watch?.(({ key }) => note(key));
  map.subscribe?.(([key]) => note(key));
  const fullBytes = reachableBytes();
  for (let index = 0; index < COUNT; index++) map.delete(keyOf(index));
  await expect.poll(() => kept.length).toBe(COUNT / 16);
  expect(reachableBytes() - emptyBytes).toBeLessThan((fullBytes - emptyBytes) / 5);
});

test.each([
  ['numbered properties', '{"999":0}'],
  ['short arrays', '[0]'],
])('a value of many %s takes about the memory that JSON.parse gives it', (_, item) => {
  const json = `[${Array(50_000).fill(item)}]`;
  const map = createStore().createMap('m');
  map.set('k', JSON.parse(json));
  const kept = [];
  const bytesOf = (read) => {
    const before = reachableBytes();
    kept.push(read());
    return reachableBytes() - before;
  };
  expect(bytesOf(() => map.get('k'))).toBeLessThan(2 * bytesOf(() => JSON.parse(json)));
  expect(kept[0]).toEqual(kept[1]);
});
