import { appendFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { groupFaults, memberFaults } from './faults.js';
import { simulateSeed } from './simulation.js';

const DEFAULT_SEEDS = 60;
const TIMEOUT_PER_SEED_MS = 5000;
/** One fault of the code often fails many seeds, and a few of them are enough. */
const MAX_FAILURES = 20;

/** A batch in which one of these never happened has not tested what it claims to. */
const REQUIRED_EVENTS = [
  ...Object.keys({ ...memberFaults, ...groupFaults }),
  ...['get ok', 'set ok', 'set failed', 'set unknown', 'flush ok', 'sync ok', 'sync failed'],
  ...['lease granted', 'recovery', 'snapshot installed', 'unsynced writes lost'],
  ...['ambush on founding', 'ambush on elected', 'ambush on seats', 'ambush on joint seats'],
];

const only = readCount('SEED');
const first = only ?? readCount('FIRST_SEED') ?? 1;
const count = only ? 1 : (readCount('SEEDS') ?? DEFAULT_SEEDS);
const { HISTORY: historyPath } = process.env;
const timeout = 60_000 + count * TIMEOUT_PER_SEED_MS;

test(`seeds ${first} to ${first + count - 1} break no rule`, { timeout }, async () => {
  const happened = new Set();
  const failures = [];
  if (historyPath) writeFileSync(historyPath, '');
  for (let seed = first; seed < first + count && failures.length < MAX_FAILURES; seed++) {
    const history = await simulateSeed(seed);
    if (historyPath) appendFileSync(historyPath, history.toJsonLines(seed));
    if (only) console.log(`Seed ${seed}, in simulated ms:\n${history.trace.join('\n')}`);
    if (history.violation) failures.push(`Seed ${seed}: ${history.violation}`);
    for (const event of Object.keys(history.tally)) happened.add(event);
  }
  expect(failures, 'Replay one with: SEED=n npm run simulate:atomic').toEqual([]);
  if (count < DEFAULT_SEEDS) return;
  const absent = REQUIRED_EVENTS.filter((event) => !happened.has(event));
  expect(absent, 'events that never happened').toEqual([]);
});

test('a seed replays exactly', async () => {
  const { trace } = await simulateSeed(first);
  expect((await simulateSeed(first)).trace).toEqual(trace);
});

function readCount(name) {
  const text = process.env[name];
  if (!text) return undefined;
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new Error(`${name} must be a whole number above 0, not ${JSON.stringify(text)}.`);
}
