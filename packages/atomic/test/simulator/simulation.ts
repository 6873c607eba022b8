import { isQuorum } from '@uncorded/raft/internal';
import { hasWatchedAll } from './copies.js';
import { join, layAmbush, recover } from './faults.js';
import { awaitHealth, demand, demandSuccess, isWhole } from './health.js';
import { findUnexplained } from './linearizability.js';
import { step } from './model.js';
import { KEYS } from './names.js';
import { plots } from './plots.js';
import { insertProbes } from './probes.js';
import { World } from './world.js';

/** How long an operator looks at a lost majority, with every member back, before recovering. */
const PATIENCE_MS = 2500;

/** Runs whole members through the plot that the seed draws, or the one named, and gives the history. */
export async function simulateSeed(seed, plotName) {
  const world = new World(seed, plots, plotName);
  const removeProbes = insertProbes(world);
  try {
    for (const phase of [
      start,
      world.plot.play,
      heal,
      callEverywhere,
      checkJobs,
      checkCopies,
      checkKeys,
    ]) {
      if (!world.history.violation) await phase(world);
    }
  } catch (error) {
    world.history.fail('nothing throws', error.stack);
  } finally {
    removeProbes();
  }
  return world.history;
}

/** Members race to found the group. Sometimes they are two sides that have never met. */
async function start(world) {
  const { dice, machines, voters, keepsake } = world;
  const { isWild } = world.plot;
  world.areStrangers = isWild && machines.length >= 2 * voters && dice.chance(0.5);
  const sides = world.areStrangers
    ? [machines.slice(0, voters), machines.slice(voters)]
    : [machines];
  const spreadMs = dice.pick([1, 30, 400]);
  for (const side of sides) {
    for (const it of side) world.after(dice.between(1, spreadMs), () => world.start(it, side));
  }
  if (isWild && dice.chance(0.2)) layAmbush(world, 'founding');
  await world.pass(spreadMs + (isWild ? dice.pick([1, 600, 600]) : 1));
  if (isWild || !(await awaitHealth(world))) return;
  await demand(world, 'the first write succeeds', () => keepsake.isServed, 5000);
}

async function heal(world) {
  const { network, history, machines, groups } = world;
  world.isCalm = true;
  history.note('', 'calm');
  network.heal();
  world.cutUntilMs = Math.min(world.cutUntilMs, Math.max(history.nowMs, world.pausedUntilMs));
  network.configure({ loss: 0, duplication: 0 });
  for (const machine of machines) {
    for (const disk of machine.disks) disk.isFailing = false;
    world.start(machine);
  }
  for (const run of world.areStrangers ? world.running : [])
    run.perform(() => run.state === 'up' && join(world, run));
  let lostSinceMs = history.nowMs;
  await awaitHealth(world, () => {
    const isLost = (run) => run.member.quorum().state === 'lost';
    if (!isWhole(world) || !world.running.every(isLost)) lostSinceMs = history.nowMs;
    if (history.nowMs - lostSinceMs < PATIENCE_MS) return;
    lostSinceMs = history.nowMs;
    checkLoss(world);
    recover(world.dice.pick(world.running));
  });
  if (!world.plot.mayLoseGroup && groups.all.length > 1)
    history.fail('the group lives on', `there were ${groups.all.length} groups`);
}

/** All are back, and have no majority. So faults must have destroyed too many of the voters' logs. */
function checkLoss({ plot, running, history, groups, diskShare, wasDiskLost, struckVoters }) {
  if (!plot.mayLoseGroup) history.fail('the group lives on', 'its majority is lost');
  if (diskShare === 1 && !wasDiskLost && groups.all.length === 1)
    history.fail('voters with disks need no operator', 'all are back, and have no majority');
  const isSpared = (id) => !struckVoters.has(id) || groups.runOf(id) !== undefined;
  const known = running.flatMap(({ membership: { roster, holder } }) =>
    holder?.raft.seats.index > 0 ? [roster.seats, holder.raft.seats] : roster.seats,
  );
  if (known.every((seats) => isQuorum(seats, isSpared)))
    history.fail('only a fault loses the group', 'a majority of the voters met with none');
}

/** Once faults have ended every call succeeds. The reads show whether an earlier write was lost. */
async function callEverywhere(world) {
  const { workload, codes, dice } = world;
  workload.isStopped = true;
  const calls = world.running.flatMap((run) => [
    ...KEYS.map((key) => workload.call(run, 'get', {}, key)),
    ...['increment', 'acquireLease', 'flush', 'sync'].map((f) => workload.call(run, f, {})),
  ]);
  for (const code of codes.issued)
    calls.push(workload.call(dice.pick(world.running), 'redeem', { code }));
  await demandSuccess(world, 'all calls succeed in the end', calls);
}

const checkJobs = ({ jobs }) => jobs.check();

async function checkCopies(world) {
  const { running, machines, groups, keepsake, history, plot } = world;
  const isCurrent = (run) =>
    running.every(({ membership }) => hasWatchedAll(run, membership.holder.state));
  await demand(world, 'every watch shows what the log holds', () => running.every(isCurrent), 2000);
  keepsake.check();
  // An operator may recover on members that have no log, while those that have one are away.
  const isRash = ({ survivors }) => survivors?.length < machines.length;
  if (!plot.isWild && !groups.all.some(isRash) && !keepsake.isServed)
    history.fail('only a fault loses data', 'the group has no keepsake');
}

function checkKeys({ groups, history }) {
  for (const { name, initial } of groups.all) {
    for (const key of KEYS) {
      const isIdle = ({ f, result }) =>
        (f === 'get' && !result) || (f === 'waitFor' && result?.value === undefined);
      const calls = history.calls.filter(
        (it) => it.key === key && it.groups.includes(name) && !isIdle(it),
      );
      const unexplained = findUnexplained(calls, initial[key], step);
      if (unexplained) history.fail('linearizable', JSON.stringify(unexplained));
    }
  }
}
