import { expect, test } from 'vitest';
import { dataFolders, isFull, timeoutMs } from './cluster.js';
import { Contest } from './contest.js';
import { strike } from './faults.js';

const options = { timeout: timeoutMs };
const SOUND = { contradictions: [], lost: [] };

async function run(rounds, kinds, folder?) {
  const contest = new Contest();
  await strike(contest, rounds, kinds, folder);
  expect(await contest.verdict()).toEqual(SOUND);
  return contest;
}

test('with no disks, each key keeps its one winner through kills and freezes', options, () =>
  run(isFull ? 100 : 3, ['kill', 'closeThenStart', 'freeze', 'startThenClose']),
);

test('a graceful deploy fails no atomic call', options, async () => {
  const { failures } = await run(isFull ? 30 : 4, ['closeThenStart', 'startThenClose']);
  expect(failures).toEqual({});
});

test('with disks, each key keeps its one winner through kills of all', options, async () => {
  const folderFor = dataFolders();
  let count = 0;
  const kinds = ['killAll', 'kill', 'closeThenStart', 'startThenClose', 'freeze'];
  await run(isFull ? 100 : 3, kinds, () => folderFor(count++));
});
