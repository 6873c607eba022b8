import { expect, test } from 'vitest';
import { dataFolders, isFull, timeoutMs } from './cluster.js';
import { strike } from './faults.js';
import { Workshop } from './workshop.js';

const options = { timeout: timeoutMs };
const SOUND = { lost: [], addedTwice: [], completedTwice: [], otherResult: [] };
const FAULTS = ['kill', 'freeze', 'closeThenStart', 'startThenClose'];

async function run(rounds, kinds, folder?) {
  const workshop = new Workshop(isFull ? 2000 : 200);
  await strike(workshop, rounds, kinds, folder);
  const { faults, stalled } = await workshop.verdict();
  expect(faults).toEqual(SOUND);
  return { stalled, failures: workshop.failures };
}

test('with no disks, each job completes once through kills and freezes', options, async () => {
  const { stalled } = await run(isFull ? 50 : 2, FAULTS);
  expect(stalled, 'faults struck running jobs').toBeGreaterThan(0);
});

test('with disks, each job completes once through kills of all', options, async () => {
  const folderFor = dataFolders();
  let count = 0;
  const { stalled } = await run(isFull ? 50 : 1, ['killAll', ...FAULTS], () => folderFor(count++));
  expect(stalled, 'faults struck running jobs').toBeGreaterThan(0);
});

test('a graceful deploy stalls no job, and fails no call', options, async () => {
  const outcome = await run(isFull ? 10 : 2, ['closeThenStart', 'startThenClose']);
  expect(outcome).toEqual({ stalled: 0, failures: {} });
});
