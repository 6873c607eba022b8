import { test } from 'vitest';
import { timeoutMs } from '../soak/cluster.js';
import { roll, startWithVoters } from '../soak/traffic.js';
import { requireProgram } from '../support/programs.js';

// As in containers, no member can see that another's process is gone.
const under = ['unshare', '--pid', '--fork', '--mount-proc', '--kill-child'];

test('a rolling deploy by SIGKILL loses nothing, with each member in its own process namespace', {
  timeout: timeoutMs,
  repeats: Number(process.env.RUNS ?? 1) - 1,
}, async () => {
  requireProgram('unshare', 'util-linux');
  await roll(await startWithVoters(3, { under }), 'SIGKILL');
});
