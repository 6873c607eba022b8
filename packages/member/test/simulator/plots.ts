import { crash, cut, faults, POWER_CUT } from './faults.js';
import { drawKey, flush, insertLarge, operations, take } from './workload.js';

/** So many large writes fill the window of a link that nobody reads, so that the next one is queued. */
const WRITES_PER_WINDOW = 5;

/** Sequences that test the promises hardest, and that single random steps would seldom line up. */
export const plots = {
  /** An issuer spends a token just as it leaves, with its queues overflowing. The others want it too. */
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

  /** The power of all fails just as a take is won, so that only a sync can keep its removal. */
  spendAndBlackOut(world, run) {
    run.perform(() => {
      operations.issue(world, run);
      const id = run.wrote.at(-1);
      void run.call('sync', run.member.store.syncStorage(), ['DISK_FULL', 'CLOSED']);
      const taker = world.dice.pick(world.running);
      later(world, taker, 300, async () => {
        await take(world, taker, 'tokens', id);
        if (world.isCalm) return;
        for (const each of world.running) crash(world, each, POWER_CUT);
        // Before a peer that did store the removal can bring it back.
        const next = world.start(run.machine);
        await next.loaded;
        next.perform(() => take(world, next, 'tokens', id));
      });
    });
  },

  /** All close, and keep their claims. Then one that has taken its claim up stops again. */
  restartTwice(world, run) {
    const { dice } = world;
    run.perform(() => operations.issue(world, run));
    faults.closeAll(world);
    world.after(2000, () => {
      const next = run.machine.run;
      later(world, next, 1, () => dice.pick([faults.close, faults.close, crash])(world, next));
    });
  },

  /** One member misses an overwrite, so a third's removal names no record that it holds. */
  removeUnheard(world, writer) {
    const [remover, deaf] = world.running.filter((run) => run !== writer);
    if (!deaf) return;
    const key = drawKey(world, 'churned');
    const stepMs = 2 * world.delayMs;
    writer.perform(() => operations.put(world, writer, key));
    later(world, writer, stepMs, () => {
      writer.note('one-way cut', `to ${deaf.name} for 600 ms`);
      cut(world, writer.machine, deaf.machine, 600);
      operations.put(world, writer, key);
    });
    later(world, remover, 2 * stepMs, () => {
      operations.delete(world, remover, key);
      flush(world, remover, 'all');
    });
  },

  /** One that is cut off overwrites a key faster than its clock ticks. Another writes it later. */
  hammerCutOff(world, run) {
    const other = world.running.find((it) => it !== run);
    if (!other) return;
    const key = drawKey(world, 'overwritten');
    run.note('cut off', 'for 600 ms');
    for (const machine of world.machines.filter((it) => it !== run.machine)) {
      cut(world, run.machine, machine, 600);
    }
    run.perform(() => operations.hammer(world, run, key));
    later(world, other, world.dice.pick([5, 300]), () => operations.overwrite(world, other, key));
  },

  /** A flush's question waits in a queue that is then dropped, with the write ahead of it. */
  flushAndFlood(world, run) {
    const slow = world.running.find((other) => other !== run);
    if (!slow) return;
    faults.pause(world, slow, 200);
    const large = () => insertLarge(world, run);
    const small = () => {
      operations.insert(world, run);
      flush(world, run, 'all');
    };
    const steps = [...Array(WRITES_PER_WINDOW).fill(large), small, large, large];
    for (const [index, step] of steps.entries()) later(world, run, 1 + index, step);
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
