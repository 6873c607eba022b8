import fc from 'fast-check';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { startMembers } from '../members.js';

const MOST_MEMBERS = 3;

/** Which member serves a step. With one member, and in the reference, all places are the same. */
export const place = fc.nat(MOST_MEMBERS - 1);

/** A step that the harness plays itself: it moves `Date` on by one of these times. */
export const waits = (...times: number[]) => fc.record({ waitMs: fc.constantFrom(...times) });

/** Plays a step, and gives all that the application sees of it. A throw fails the test. */
type Play = (step) => unknown;

interface Comparison {
  /** One step, as plain data. */
  step: fc.Arbitrary<object>;
  /** Starts the application on the framework's own store. `onEnd` takes a clean-up for the sequence. */
  reference(run: { size: number; onEnd; name: string }): Play | Promise<Play>;
  /** Starts it on ours. `dbs` has a member for each place, and `name` is new for each sequence. */
  ours(run: { size: number; onEnd; dbs: unknown[]; name: string }): Play | Promise<Play>;
  needsVoters?: boolean;
  /** Whether `Date` stands still between `waits`, so that both sides read the same times. */
  stopsDate?: boolean;
  /** How far a `Date` that stands still moves before each step, so that no two steps tie. */
  tickMs?: number;
  /** False where shortening a sequence would outlast the test. */
  shrinks?: boolean;
  sequences?: number;
  length?: number;
}

/**
 * Plays the same seeded sequences on the reference and on ours, with one member and with three, and
 * compares each step's outcome. A failure prints its seed and the shortest sequence that shows it.
 * `SEED` chooses other sequences, and `SEEDS` how many.
 */
export function compareWithReference(title: string, comparison: Comparison) {
  const { step, needsVoters, stopsDate, sequences = 10, length = 30 } = comparison;
  describe(title, () => {
    test.for([1, MOST_MEMBERS])('acts as its reference on %i member(s)', async (size) => {
      const members = await startMembers(needsVoters ? { voters: size } : {}, size);
      const dbs = Array.from({ length: MOST_MEMBERS }, (_, at) => members[at % size]);
      if (stopsDate) {
        vi.useFakeTimers({ toFake: ['Date'] });
        onTestFinished(() => void vi.useRealTimers());
      }
      let count = 0;
      const agrees = fc.asyncProperty(fc.array(step, { maxLength: length, size: 'max' }), (steps) =>
        playBoth(comparison, steps, { size, dbs, name: `sequence-${size}-${count++}` }),
      );
      await fc.assert(agrees, {
        seed: Number(process.env.SEED ?? size),
        numRuns: Number(process.env.SEEDS ?? sequences),
        // Or the first sequences would be tiny.
        unbiased: true,
        endOnFailure: comparison.shrinks === false,
      });
    });
  });
}

async function playBoth({ reference, ours, tickMs }: Comparison, steps, run) {
  const endings = [];
  const onEnd = (ending) => void endings.unshift(ending);
  try {
    const playReference = await reference({ size: run.size, name: run.name, onEnd });
    const playOurs = await ours({ ...run, onEnd });
    for (const [at, step] of steps.entries()) {
      if ('waitMs' in step) vi.setSystemTime(Date.now() + step.waitMs);
      else {
        if (tickMs) vi.setSystemTime(Date.now() + tickMs);
        const expected = await playReference(structuredClone(step));
        expect(await playOurs(structuredClone(step)), `step ${at}`).toEqual(expected);
      }
    }
  } finally {
    for (const ending of endings) await ending();
  }
}
