import { expect, test } from 'vitest';
import { simulateSeed } from './simulation.js';

test('a seed replays exactly', { tags: 'slow' }, async () => {
  const { trace } = await simulateSeed(1);
  expect((await simulateSeed(1)).trace).toEqual(trace);
});
