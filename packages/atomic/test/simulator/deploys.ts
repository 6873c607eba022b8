import { strike } from './faults.js';
import { awaitHealth, demand, demandSuccess } from './health.js';

const READY_MS = 30_000;
/** What a recovery must keep, if it is this old and new members were ready. */
const KEPT_AGE_MS = 1000;

/** The deploys that the manual promises. */
export const deploys = {
  /** It starts first, and never pauses. */
  'rolling deploy': {
    weight: 6,
    settings: (dice) => ({ voters: 3, size: dice.pick([3, 3, 4]) }),
    async play(world) {
      const ending = world.dice.pick(['close', 'retire', 'crash']);
      for (const { run } of [...world.machines]) {
        if (!(await addReady(world, 1))) return;
        remove(world, run, ending);
        if (ending === 'retire' && world.dice.chance(0.5))
          world.after(world.dice.pick([1, 100]), () => strike(world, run, 'close'));
      }
    },
  },

  'all old members close together': {
    weight: 3,
    settings: (dice) => ({ voters: 3, size: 3, hasBallast: dice.chance(0.15) }),
    async play(world) {
      const old = world.running;
      if (!(await addReady(world, 3))) return;
      const spreadMs = world.dice.pick([1, 20, 200]);
      for (const run of old)
        world.after(world.dice.between(0, spreadMs), () => remove(world, run, 'close'));
      await world.pass(spreadMs + 1);
    },
  },

  'all old members are killed together': {
    weight: 1,
    mayLoseGroup: true,
    settings: () => ({ voters: 3, size: 3, recoverAfterMs: 1000 }),
    async play(world) {
      const { history, groups } = world;
      const old = world.running;
      if (!(await addReady(world, 3))) return;
      await world.pass(KEPT_AGE_MS);
      const counts = history.calls
        .filter((it) => it.key === 'count' && it.endMs < history.nowMs - KEPT_AGE_MS)
        .map(({ result }) => result?.count ?? 0);
      for (const run of old) remove(world, run, 'crash');
      if (!(await awaitHealth(world))) return;
      const [, heir] = groups.all;
      if (heir && (heir.initial.count.value ?? 0) < Math.max(0, ...counts))
        history.fail('a recovery keeps what is a second old', JSON.stringify(heir.initial));
    },
  },

  /** Members close while others still start, and only one that is ready is sure to stay. */
  'closes and starts in quick succession': {
    weight: 5,
    settings: (dice) => ({
      voters: 3,
      size: dice.between(3, 5),
      diskShare: dice.pick([0, 0, 0.5]),
    }),
    async play(world) {
      const { dice } = world;
      const gapMs = dice.pick([2, 10, 40]) * world.delayMs;
      world.downMs = dice.pick([1, 100]);
      for (let count = dice.between(4, 9); count > 0; count--) {
        const up = world.running.filter(({ state, isEnding }) => state === 'up' && !isEnding);
        const victim = dice.pick(up);
        if (up.some((it) => it !== victim && it.isReady)) {
          victim.isEnding = true;
          strike(world, victim, 'close');
        }
        await world.pass(dice.between(0, gapMs));
      }
    },
  },

  'closes until one is left': {
    weight: 5,
    settings: (dice) => ({ size: dice.between(5, 6), diskShare: dice.pick([0, 0, 0, 0.5]) }),
    async play(world) {
      const { dice, workload } = world;
      const gapMs = dice.pick([0, 5, 20, 20, 100, 400]);
      const last = dice.pick(world.running);
      world.downMs = Infinity;
      for (const run of world.running.filter((it) => it !== last)) {
        strike(world, run, 'close');
        await world.pass(dice.between(0, 2 * gapMs));
      }
      if (!(await demand(world, 'a close ends', () => world.running.length === 1, 60_000))) return;
      // A voter with a disk keeps its seat if nobody takes it.
      if (world.diskShare > 0) return;
      await demandSuccess(world, 'the last one serves', [workload.call(last, 'increment', {})]);
    },
  },
};

export async function addReady(world, count, settings) {
  const machines = Array.from({ length: count }, () => world.addMachine(settings));
  for (const machine of machines) world.start(machine);
  const areReady = () => machines.every(({ run }) => run.isReady);
  return demand(world, 'a newcomer becomes ready', areReady, READY_MS);
}

/** Nothing starts on its machine again. */
function remove(world, run, fault) {
  world.machines = world.machines.filter((it) => it !== run.machine);
  strike(world, run, fault);
}
