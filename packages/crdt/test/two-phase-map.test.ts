import { readFileSync } from 'node:fs';
import { TwoPhaseMap } from '@uncorded/crdt';
import { expect, test } from 'vitest';

test('a delete beats a concurrent write, a later one, and one that it never saw', () => {
  const [a, b] = [new TwoPhaseMap(), new TwoPhaseMap()];
  b.merge(a.set('seen', 1));
  const writes = [a.set('seen', 2), a.set('unseen', 1), a.set('kept', 1)];
  for (const key of ['seen', 'unseen']) a.merge(b.delete(key));
  for (const delta of [...writes, a.set('seen', 3)]) b.merge(delta);
  for (const map of [a, b])
    expect([[...map], map.isDeleted('unseen')]).toEqual([[['kept', 1]], true]);
});

test('a saved state of format 1 opens', () => {
  const map = new TwoPhaseMap();
  map.merge(JSON.parse(readFileSync(new URL('fixtures/two-phase-map-v1.json', import.meta.url))));
  expect([[...map], map.isDeleted('gone')]).toEqual([[['kept', 'value']], true]);
});
