import { crash, faults } from './faults.js';
import { insertLarge, operations, take } from './workload.js';

/** Sequences that test `take` hardest, and that single random steps would seldom line up. */
export const plots = {
  /** An owner spends a token just as it leaves, with its queues overflowing. The others want it too. */
  spendAndGo(world, run) {
    const { dice, delayMs } = world;
    run.perform(() => {
      operations.issue(world, run);
      const id = run.wrote.at(-1);
      const leavesAtMs = 4 * delayMs;
      const spendsAtMs = leavesAtMs + dice.pick([-1, delayMs]);
      later(world, run, spendsAtMs, () => spendUnheard(world, run, id));
      later(world, run, leavesAtMs, () => dice.pick([faults.leave, faults.close])(world, run));
    });
  },

  /** All close, so claims are stored. Then one that has used its claim stops again. */
  restartTwice(world, run) {
    const { dice } = world;
    run.perform(() => operations.issue(world, run));
    faults.closeAll(world);
    world.after(2000, () => {
      const next = run.machine.run;
      later(world, next, 1, () => dice.pick([faults.close, faults.close, crash])(world, next));
    });
  },
};

/** The first large write fills each link, and the second drops the queue with the removal in it. */
async function spendUnheard(world, run, id) {
  for (const rival of world.running) rival.perform(() => take(world, rival, 'tokens', id));
  // A link drains on the next tick, which comes only after a chain of promises has ended.
  await undefined;
  insertLarge(world, run);
  await take(world, run, 'tokens', id);
  if (run.takesCalls) insertLarge(world, run);
}

function later(world, run, delayMs, action) {
  world.after(delayMs, () => run.perform(() => world.isCalm || action()));
}
