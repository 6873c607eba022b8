import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { copyOf, openStore } from './folders.js';

const fixture = fileURLToPath(new URL('fixtures/format-1', import.meta.url));

test('a folder in format 1 is read whole', async () => {
  const store = await openStore(copyOf(fixture));
  const [values, tokens] = [store.createMap('values'), store.createSet('tokens')];
  expect(Object.fromEntries(values)).toEqual({
    plain: { none: null, yes: true, whole: -7, real: 0.5, text: 'żółw 🐢', list: [1, [2]] },
    bytes: new Uint8Array([0, 1, 255]),
    date: new Date(86_400_000),
    large: 'x'.repeat(5000),
    expiring: 1,
    overwritten: 'new',
  });
  expect(new Map(store.createMap('pages'))).toEqual(
    new Map(Array.from({ length: 100 }, (_, index) => [`key${index}`, index])),
  );
  expect(tokens.size).toBe(2);
  expect(tokens.get('expiring').doc).toEqual({ user: 2 });
  expect(tokens.isRemoved('removed')).toBe(true);
  expect(values.expiresAt('expiring')).toBe(Date.UTC(2200, 0, 1));
  expect(tokens.expiresAt('expiring')).toBe(Date.UTC(2200, 0, 1));
  expect(store.getNote('peers')).toEqual(['127.0.0.1:8199']);
  expect(store.stats().stateHash).toBe('6fce70b4da2b');
  // Only the stored claim lets it answer for the replica that issued this.
  expect(await tokens.take('kept')).toMatchObject({ doc: { user: 1 } });
});
