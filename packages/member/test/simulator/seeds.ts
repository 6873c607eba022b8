import { expect, test } from 'vitest';
import { scenes } from './scenes.js';
import { simulateSeed } from './simulation.js';

const DEFAULT_SEEDS = 200;
/** With fewer seeds in a half, a rare event may be absent by chance. */
const MIN_SEEDS_FOR_COVERAGE = 100;
const TIMEOUT_PER_SEED_MS = 2000;

/** A batch in which one of these never happened has not tested what it claims to. */
const REQUIRED_EVENTS = [
  ...['set', 'delete', 'remove', 'insert large', 'entry expired', 'entry hidden'],
  ...['flush confirmed', 'flush TIMEOUT', 'flush DISK_FULL', 'flush outlived its writer'],
  ...['take won', 'take lost', 'take ISSUER_UNREACHABLE', 'take won from a successor'],
  ...['hand-over inherited', 'hand-over kept', 'hand-over unclear', 'claim used'],
  ...['take won after a restart', 'retire', 'power cut', 'power cut without fsync'],
  ...['datagram loss', 'partition', 'one-way cut', 'lasting cut', 'link reset'],
  ...['pause', 'wrong clock'],
  ...['crash', 'closed', 'leave', 'join', 'start with disk', 'start without disk', 'disk lost'],
  ...['batch in flight landed', 'batch in flight lost', 'batch failed'],
  ...['hot key', 'cut off', 'siblings compared', ...Object.keys(scenes)],
  ...['save', 'save refused', 'touch', 'log out', 'log out everywhere', 'increment', 'reset'],
  ...['message heard', 'message missed', 'gap', 'track', 'update presence', 'untrack'],
  ...['queue dropped', 'repair whole', 'repair cut'],
];

/**
 * Tests the odd or the even seeds, so that two files can share the work. `SEEDS=n` asks for seeds
 * 1 to n, and `SEED=n` for that one alone, with its trace.
 */
export function testSeeds(half) {
  const only = readCount('SEED');
  const all = only
    ? [only]
    : Array.from({ length: readCount('SEEDS') ?? DEFAULT_SEEDS }, (_, at) => at + 1);
  const seeds = all.filter((seed) => seed % 2 === (half === 'odd' ? 1 : 0));
  const timeout = 60_000 + seeds.length * TIMEOUT_PER_SEED_MS;

  test.runIf(seeds.length > 0)(
    `${seeds.length} ${half} seeds break no rule`,
    { timeout },
    async () => {
      const totals = {};
      for (const seed of seeds) {
        const { violation, trace, tally } = await simulateSeed(seed);
        if (only || violation) console.log(`Seed ${seed}, in simulated ms:\n${trace.join('\n')}`);
        const replay = `Seed ${seed} failed. Replay it with: SEED=${seed} npm run simulate\n`;
        expect(violation, replay).toBeUndefined();
        for (const [event, times] of Object.entries(tally))
          totals[event] = (totals[event] ?? 0) + times;
      }
      if (seeds.length < MIN_SEEDS_FOR_COVERAGE) return;
      const counts = REQUIRED_EVENTS.map((event) => [event, totals[event] ?? 0]);
      if (process.env.SEEDS) console.log(`In the ${half} seeds:`, Object.fromEntries(counts));
      expect(
        counts.filter(([, times]) => times <= 0),
        'events that never happened',
      ).toEqual([]);
    },
  );
}

function readCount(name) {
  const text = process.env[name];
  if (!text) return undefined;
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new Error(`${name} must be a whole number above 0, not ${JSON.stringify(text)}.`);
}
