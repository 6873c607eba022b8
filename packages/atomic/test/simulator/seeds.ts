import { appendFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { groupFaults, memberFaults } from './faults.js';
import { plots } from './plots.js';
import { simulateSeed } from './simulation.js';

const DEFAULT_SEEDS = 100;
/** With fewer seeds in a half, a rare event may be absent by chance. */
const MIN_SEEDS_FOR_RARE_EVENTS = 500;
const TIMEOUT_PER_SEED_MS = 5000;
/** One fault of the code often fails many seeds, and a few of them are enough. */
const MAX_FAILURES = 20;

/** A batch in which one of these never happened has not tested what it claims to. */
const COMMON_EVENTS = [
  ...['get ok', 'set ok', 'set failed', 'flush ok', 'sync ok', 'updateMany ok', 'waitFor ok'],
  ...[
    'job completed',
    'job stalled',
    'lease granted',
    'lease granted after a wait',
    'code expired',
    'code valid',
  ],
  ...['crash', 'close', 'power cut', 'recovery', 'snapshot installed', 'save checked'],
];
const RARE_EVENTS = [
  ...Object.keys({ ...plots, ...memberFaults, ...groupFaults }),
  ...['set unknown', 'sync failed', 'unsynced writes lost', 'took over', 'log set aside'],
  ...['founding', 'recovery', 'elected', 'seats', 'joint seats'].map((it) => `ambush on ${it}`),
];

/** Tests the odd or the even seeds, so that two files can share the work. */
export function testSeeds(half) {
  const only = readCount('SEED');
  const first = only ?? readCount('FIRST_SEED') ?? 1;
  const length = only ? 1 : (readCount('SEEDS') ?? DEFAULT_SEEDS);
  const all = Array.from({ length }, (_, at) => first + at);
  const seeds = all.filter((seed) => seed % 2 === (half === 'odd' ? 1 : 0));
  const historyPath = process.env.HISTORY && `${process.env.HISTORY}.${half}`;
  const timeout = 60_000 + seeds.length * TIMEOUT_PER_SEED_MS;

  const title = `${seeds.length} ${half} seeds break no rule`;
  test.runIf(seeds.length > 0)(title, { timeout }, async () => {
    const happened = new Set();
    const failures = [];
    if (historyPath) writeFileSync(historyPath, '');
    for (const seed of seeds) {
      const history = await simulateSeed(seed);
      if (historyPath) appendFileSync(historyPath, history.toJsonLines(seed));
      if (only) console.log(`Seed ${seed}, in simulated ms:\n${history.trace.join('\n')}`);
      if (history.violation) failures.push(`Seed ${seed}: ${history.violation}`);
      if (failures.length === MAX_FAILURES) break;
      for (const event of Object.keys(history.tally)) happened.add(event);
    }
    expect(failures, 'Replay one with: SEED=n npm run simulate:atomic').toEqual([]);
    const required = [
      ...(length >= DEFAULT_SEEDS ? COMMON_EVENTS : []),
      ...(seeds.length >= MIN_SEEDS_FOR_RARE_EVENTS ? RARE_EVENTS : []),
    ];
    const absent = required.filter((event) => !happened.has(event));
    expect(absent, 'events that never happened').toEqual([]);
  });
}

function readCount(name) {
  const text = process.env[name];
  if (!text) return undefined;
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new Error(`${name} must be a whole number above 0, not ${JSON.stringify(text)}.`);
}
