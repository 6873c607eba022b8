import { expect, onTestFinished, test, vi } from 'vitest';
import { LimiterStates } from '../../../atomic/src/limiters/kind.js';
import { Store } from '../../../store/src/store.js';
import { Conversation } from '../../src/owners/conversation.js';
import { Code } from '../../src/owners/frames.js';
import { simulateLimits } from './limits.js';

// `SEED` chooses the first seed, and `SEEDS` how many.
const first = Number(process.env.SEED ?? 1);
const seeds = Array.from({ length: Number(process.env.SEEDS ?? 10) }, (_, at) => first + at);

test.each(seeds)(
  "a key's owner keeps a limit exact through joins and leaves: seed %i",
  async (seed) => {
    expect(await simulateLimits(seed)).toBeUndefined();
  },
);

test.each(seeds.slice(0, seeds.length / 3))('so do three voters: seed %i', async (seed) => {
  expect(await simulateLimits(seed, 3)).toBeUndefined();
});

/** Until the test ends, calls of that method go to `faulty`, which gets the real one first. */
function plant({ prototype }, name, faulty) {
  const real = prototype[name];
  const spy = vi.spyOn(prototype, name).mockImplementation(function (...args) {
    return faulty(real.bind(this), ...args);
  });
  onTestFinished(() => spy.mockRestore());
}

async function firstViolation(voters?) {
  for (let seed = 1; seed <= 10; seed++) {
    const violation = await simulateLimits(seed, voters);
    if (violation) return violation;
  }
  return 'none';
}

test('the simulator catches an owner that decides before the old one has handed over', async () => {
  plant(Conversation, 'say', (say, step) => {
    if (step[0] !== Code.status) return say(step);
    say(step);
    say([Code.handedOver, false, [], []]);
  });
  plant(Store, 'catchUpWith', async () => true);
  expect(await firstViolation()).toMatch(/^no more than the limit pass/);
});

test('the simulator catches a voter that takes no counts from a snapshot', async () => {
  plant(LimiterStates, 'restore', () => {});
  expect(await firstViolation(3)).toMatch(/^no more than the limit pass/);
});
