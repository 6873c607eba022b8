import { addReady } from './deploys.js';
import { layAmbush, loseDisks, recover, setClock, strike } from './faults.js';
import { demand, demandSuccess } from './health.js';

const NIGHT_MS = 8 * 3_600_000;
/** Longer than the group remembers a caller. */
const IDLE_MS = 125_000;
const LARGE_BYTES = 900_000;

/** What faults at random would seldom or never bring about. The costly ones have a low weight. */
export const scenes = {
  'contested elections': {
    weight: 2,
    settings: (dice) => ({ size: 5, voters: dice.pick([3, 5]), diskShare: 1 }),
    async play(world) {
      const { dice } = world;
      for (let count = 3; count > 0; count--) {
        strike(world, world.leader ?? world.running[0], 'timeouts coincide');
        await world.pass(dice.between(1, 6 * world.delayMs));
        strike(world, dice.pick(world.running), dice.pick(['crash', 'links reset']));
        await world.pass(dice.pick([50, 400]));
      }
    },
  },

  'crashes on one host': {
    weight: 3,
    settings: (dice) => ({ voters: dice.pick([2, 3, 3]), diskShare: 0, layout: 'one host' }),
    async play(world) {
      const { dice, workload } = world;
      world.downMs = 5000;
      for (let count = world.running.length - 1; count > 0; count--) {
        strike(world, dice.pick(world.running.filter((it) => it.membership?.isSeated)), 'crash');
        await world.pass(1000);
        if (world.running.some(({ member }) => member.quorum().state === 'lost'))
          return world.history.fail('the group lives on', 'its majority is lost');
      }
      const call = workload.call(world.running[0], 'increment', {});
      await demandSuccess(world, 'the last one serves', [call]);
    },
  },

  'crashes during a recovery': {
    weight: 4,
    mayLoseGroup: true,
    settings: (dice) => ({ voters: 3, size: dice.pick([3, 4, 4]), diskShare: 1 }),
    async play(world) {
      const { dice } = world;
      // So that every disk has the keepsake.
      await world.pass(300);
      const voters = world.running.filter(({ membership }) => membership.isSeated);
      const spared = dice.pick(voters);
      world.downMs = dice.pick([1, 300]);
      for (const run of voters) if (run !== spared) strike(world, run, 'crash that loses the disk');
      world.faults = ['crash', 'power cut'];
      for (let count = dice.between(1, 2); count > 0; count--) {
        await world.pass(dice.pick([200, 600]));
        layAmbush(world, 'recovery');
        for (const run of world.running) if (run === spared || dice.chance(0.4)) recover(run);
        await world.pass(300);
      }
    },
  },

  'stop of all': {
    weight: 3,
    settings: (dice) => ({ voters: dice.pick([1, 3, 3, 3]), diskShare: 1 }),
    async play(world) {
      const { dice } = world;
      await stopOvernight(world);
      const spreadMs = dice.pick([1, 1500]);
      for (const it of world.machines)
        world.after(dice.between(1, spreadMs), () => world.start(it));
      await redeemCodesWhileWaking(world, spreadMs);
    },
  },

  'a recovery after a night': {
    weight: 1,
    mayLoseGroup: true,
    settings: () => ({ voters: 3, size: 3, diskShare: 1, recoverAfterMs: 1000 }),
    async play(world) {
      await world.pass(300);
      await stopOvernight(world);
      for (const machine of world.machines.slice(1)) loseDisks(world, machine);
    },
  },

  'suspension of all': {
    weight: 2,
    async play(world) {
      const { dice, network } = world;
      await issueCodes(world);
      const spreadMs = dice.pick([0, 100, 800, 1500]);
      world.faultCount++;
      for (const { host } of world.running)
        network.suspend(host, NIGHT_MS + dice.between(0, spreadMs));
      await world.skip(NIGHT_MS);
      await redeemCodesWhileWaking(world, spreadMs);
    },
  },

  /** One clock must end no key early, and not even all of them may shorten a lease. */
  'jumping clocks': {
    weight: 2,
    async play(world) {
      const { dice } = world;
      await issueCodes(world);
      const wrong = dice.chance(0.7) ? [dice.pick(world.running)] : world.running;
      for (const { machine } of wrong) setClock(world, machine, NIGHT_MS);
      await world.pass(dice.pick([1, 300]));
      strike(world, world.leader, dice.pick(['crash', 'close', 'links reset', 'suspension']));
      await world.pass(1000);
    },
  },

  'more zones open': {
    weight: 1,
    settings: () => ({ voters: 3, size: 3, diskShare: 0, layout: 'one host' }),
    async play(world) {
      for (const zone of ['east', 'west'])
        if (!(await addReady(world, 1, { host: zone, tags: { zone } }))) return;
      const areApart = () => {
        const seated = world.running.filter(({ membership }) => membership.isSeated);
        return seated.length === 3 && new Set(seated.map((it) => it.machine.tags.zone)).size === 3;
      };
      await demand(world, 'seats move apart', areApart, 10_000);
    },
  },

  'a long idle time': {
    weight: 0.4,
    settings: () => ({ voters: 3, size: 3 }),
    async play(world) {
      const { workload } = world;
      await demandBurst(world, 1, (run) => workload.call(run, 'increment', {}));
      workload.isStopped = true;
      await world.skip(IDLE_MS + world.dice.between(-10_000, 10_000));
      await demandBurst(world, 10, (run) => workload.call(run, 'issue', {}));
    },
  },

  'bursts of large values': {
    weight: 0.4,
    settings: () => ({ voters: 3, size: 3 }),
    async play(world) {
      const { workload, dice } = world;
      const run = dice.pick(world.running);
      const burst = (f) =>
        Array.from({ length: 12 }, (_, at) =>
          workload.call(run, f, { bytes: LARGE_BYTES, timeout: 30_000 }, `large ${at}`),
        );
      await demandSuccess(world, 'a burst succeeds', burst('setLarge'));
      if (dice.chance(0.5) && !(await addReady(world, 1))) return;
      await demandSuccess(world, 'a burst succeeds', burst('takeLarge'));
    },
  },
};

function demandBurst(world, length, call) {
  const calls = world.running.flatMap((run) => Array.from({ length }, () => call(run)));
  return demandSuccess(world, 'a burst succeeds', calls);
}

async function stopOvernight(world) {
  await issueCodes(world);
  const fault = world.dice.pick(['crash', 'close', 'power cut']);
  world.downMs = Infinity;
  for (const run of world.running) strike(world, run, fault);
  await demand(world, 'a close ends', () => world.running.length === 0, 60_000);
  await world.skip(NIGHT_MS);
}

/** Of which some outlast the night. */
function issueCodes(world) {
  const ttlOf = () => world.dice.pick([300_000, 2 * NIGHT_MS]);
  return demandBurst(world, 1, (run) => world.workload.call(run, 'issue', { ttl: ttlOf() }));
}

/** The very first answers must know of the night, too. */
async function redeemCodesWhileWaking(world, spreadMs) {
  const asked = new Set();
  await world.until(() => {
    for (const run of world.running.filter((it) => !asked.has(it))) {
      asked.add(run);
      run.perform(() => {
        for (const code of world.codes.issued.slice(0, 3))
          world.workload.call(run, 'redeem', { code });
      });
    }
    return false;
  }, spreadMs + 100);
}
