import { expect, test } from 'vitest';
import { ELECTION_TICKS, TICK_MS } from '../../group/src/log/log-holder.js';
import { simulateGroup } from './group.js';

test.for([1, 2, 3])('a new group has a leader before any timeout, with seed %i', async (seed) => {
  const { network } = await simulateGroup({ seed });
  expect(network.elapsedMs).toBeLessThan(ELECTION_TICKS * TICK_MS);
});
