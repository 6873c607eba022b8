import { expect, test } from 'vitest';
import { createStore } from '../src/index.js';

test('a store is full from a refused write until there is room for it, and that write is then forgotten', () => {
  const store = createStore({ limits: { maxBytes: 10_000 } });
  const map = store.createMap('c');
  map.set('a', 'x'.repeat(7000));
  expect(store.isFull).toBe(false);
  expect(() => map.set('b', 'x'.repeat(4000))).toThrow(
    expect.objectContaining({ code: 'STORE_FULL' }),
  );
  expect(store.isFull).toBe(true);
  map.delete('a');
  expect(store.isFull).toBe(false);
  map.set('a', 'x'.repeat(7000));
  expect(store.isFull).toBe(false);
});
