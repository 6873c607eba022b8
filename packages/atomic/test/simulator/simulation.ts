import { isJoint } from '@uncorded/raft/internal';
import { groupFaults, join, memberFaults, recover, strike } from './faults.js';
import { findUnexplained } from './linearizability.js';
import { step } from './model.js';
import { insertProbes } from './probes.js';
import { KEYS } from './workload.js';
import { World } from './world.js';

const AMBUSHED_EVENTS = ['elected', 'seats', 'joint seats'];
const HEALING_MS = 60_000;
/** How long an operator looks at a lost majority, with every member back, before recovering. */
const PATIENCE_MS = 2500;
/** Of the calls on members that no fault struck, while a majority is connected. */
const MIN_SUCCESS_SHARE = 0.9;

/** Runs whole members through the faults that the seed draws, and gives the history. */
export async function simulateSeed(seed) {
  const world = new World(seed);
  const removeProbes = insertProbes(world.groups);
  try {
    const faults = world.isGentle ? strikeOneAtATime : strikeAtRandom;
    for (const phase of [start, faults, heal, callEverywhere, checkKeys]) {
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
  const { dice, machines, voters } = world;
  const areStrangers = !world.isGentle && machines.length >= 2 * voters && dice.chance(0.5);
  const sides = areStrangers ? [machines.slice(0, voters), machines.slice(voters)] : [machines];
  const spreadMs = dice.pick([1, 30, 400]);
  for (const side of sides) {
    for (const it of side) world.after(dice.between(1, spreadMs), () => world.start(it, side));
  }
  if (!world.isGentle && dice.chance(0.2)) layAmbush(world, 'founding');
  await world.pass(spreadMs + dice.pick([1, 800, 800]));
}

async function strikeAtRandom(world) {
  const { dice } = world;
  for (let count = dice.between(3, 9); count > 0; count--) {
    if (dice.chance(0.6)) layAmbush(world, dice.pick(AMBUSHED_EVENTS));
    if (world.running.length > 0) strike(world, drawVictim(world), drawFault(world));
    await world.pass(dice.pick([10, 200, 700, 1500, 2500]));
  }
}

/** The group must come through by itself, and serve the other members meanwhile. */
async function strikeOneAtATime(world) {
  const { dice, history } = world;
  const spared = [];
  for (let count = 3; count > 0; count--) {
    if (!(await awaitHealth(world))) return;
    const victim = drawVictim(world);
    const before = history.calls.length;
    strike(world, victim, dice.pick(Object.keys(memberFaults)));
    await world.pass(Math.max(500, (world.cutUntilMs ?? 0) - history.nowMs));
    const isSpared = ({ member }) => !member.startsWith(victim.machine.name);
    const calls = history.calls.slice(before).filter(isSpared);
    await world.until(() => calls.every(({ end }) => end !== undefined), 6000);
    spared.push(...calls);
  }
  const failed = spared.filter(({ outcome }) => outcome !== 'ok');
  if (failed.length > (1 - MIN_SUCCESS_SHARE) * spared.length)
    history.fail('most calls succeed', `${failed.length} of ${spared.length} did not`);
}

async function heal(world) {
  const { network, history, machines, groups } = world;
  world.isCalm = true;
  history.note('', 'calm');
  network.heal();
  network.configure({ loss: 0, duplication: 0 });
  for (const machine of machines) {
    for (const disk of machine.disks) disk.isFailing = false;
    world.start(machine);
  }
  const strangers = world.running.filter((it) => it.seeds.length < machines.length);
  for (const run of strangers) run.perform(() => run.state === 'up' && join(world, run));
  let lostSinceMs = history.nowMs;
  await awaitHealth(world, () => {
    const isLost = (run) => run.member.quorum().state === 'lost';
    if (!isWhole(world) || !world.running.every(isLost)) lostSinceMs = history.nowMs;
    if (history.nowMs - lostSinceMs < PATIENCE_MS) return;
    lostSinceMs = history.nowMs;
    if (world.diskShare === 1 && !world.wasDiskLost && groups.all.length === 1)
      history.fail('voters with disks need no operator', 'all are back, and have no majority');
    recover(world.dice.pick(world.running));
  });
  if (world.isGentle && groups.all.length > 1)
    history.fail('a group outlives a minority', `there were ${groups.all.length} groups`);
}

/** Once faults have ended every call succeeds. The reads show whether an earlier write was lost. */
async function callEverywhere(world) {
  const { workload, history } = world;
  workload.isStopped = true;
  const calls = world.running.flatMap((run) => [
    ...KEYS.map((key) => workload.call(run, 'get', {}, key)),
    ...['increment', 'acquireLease', 'flush', 'sync'].map((f) => workload.call(run, f, {})),
  ]);
  await world.until(() => world.running.every(({ pending }) => pending.size === 0), 10_000);
  const failed = calls.find(({ outcome }) => outcome !== 'ok');
  if (failed) history.fail('all calls succeed in the end', JSON.stringify(failed));
}

function checkKeys({ groups, history }) {
  for (const { name, initial } of groups.all) {
    for (const key of KEYS) {
      const calls = history.calls.filter(
        (it) => it.key === key && it.groups.includes(name) && (it.f !== 'get' || it.result),
      );
      const unexplained = findUnexplained(calls, initial[key], step);
      if (unexplained) history.fail('linearizable', JSON.stringify(unexplained));
    }
  }
}

/** Runs until all members follow one leader, and every seat is filled. */
async function awaitHealth(world, meanwhile) {
  const isHealthy = () => {
    meanwhile?.();
    if (!isWhole(world)) return false;
    if (world.running.some(({ membership: { roster, holder } }) => !isSettled(roster, holder)))
      return false;
    const all = world.running.map(({ member }) => member.atomic.stats());
    const isSeated = ({ leader, seats, voters }) =>
      leader && leader === all[0].leader && seats === world.voters && voters.length === seats;
    const holders = all.filter(({ role }) => role !== 'none');
    return all.every(isSeated) && holders.length === world.voters;
  };
  if (await world.until(isHealthy, HEALING_MS)) return true;
  for (const { note, member, membership, state } of world.running)
    note('is', `${state} ${JSON.stringify([member.quorum(), membership?.status])}`);
  world.history.fail('the group heals', `not in ${HEALING_MS} ms`);
  return false;
}

const isSettled = (roster, holder) =>
  roster && !isJoint(roster.seats) && (!holder || holder.raft.seats.index === roster.seats.index);

/** Every machine runs a member, nothing is cut, frozen or full, and all are linked. */
function isWhole({ machines, history, cutUntilMs = 0 }) {
  const isWell = ({ run, disks }) =>
    run?.state === 'up' &&
    run.membership?.participants().length === machines.length &&
    !run.membership.holder?.isWorking === !run.membership.holder &&
    !disks.some(({ isFailing }) => isFailing);
  return history.nowMs >= cutUntilMs && machines.every(isWell);
}

/** Chance rarely strikes within the few milliseconds of an election or a change of seats. */
function layAmbush(world, event) {
  const spring = (run) => {
    const { dice, running, history } = world;
    history.count(`ambush on ${event}`);
    for (const it of running)
      if (dice.chance(it === run ? 0.6 : 0.25)) strike(world, it, drawFault(world));
    if (world.dice.chance(0.5)) layAmbush(world, world.dice.pick(AMBUSHED_EVENTS));
  };
  world.ambush = { event, strike: spring };
}

function drawVictim({ dice, running }) {
  const leader = running.find(({ membership }) => membership?.holder?.raft.role === 'leader');
  return leader && dice.chance(0.5) ? leader : dice.pick(running);
}

/** Half of the seeds keep to a few kinds of fault, since some trouble needs one kind many times over. */
function drawFault(world) {
  const { dice } = world;
  const all = Object.keys({ ...memberFaults, ...groupFaults });
  world.faults ??= dice.chance(0.5)
    ? all
    : [dice.pick(['crash', 'close', 'power cut']), dice.pick(all), dice.pick(all)];
  return dice.pick(world.faults);
}
