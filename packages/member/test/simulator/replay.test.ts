import { expect, test } from 'vitest';
import { simulateSeed } from './simulation.js';

test('a seed replays exactly, whatever ran before it', async () => {
  const seeds = [1, 2, 3, 4, 5];
  const traces = new Map();
  for (const seed of seeds) traces.set(seed, (await simulateSeed(seed)).trace);
  for (const seed of seeds.toReversed()) {
    expect((await simulateSeed(seed)).trace).toEqual(traces.get(seed));
  }
  expect(new Set(Array.from(traces.values(), String)).size).toBe(seeds.length);
});
