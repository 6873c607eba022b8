import { countOperations } from './counts.js';
import { calm, faults } from './faults.js';
import { Rule } from './history.js';
import { messageOperations } from './messages.js';
import { plots } from './plots.js';
import { sessionOperations } from './sessions.js';
import { judge } from './verdict.js';
import { flush, operations } from './workload.js';
import { World } from './world.js';

const STEPS = 60;
const FLUSH_SHARE = 0.3;

const OPERATION_WEIGHTS = {
  overwrite: 5,
  hammer: 1,
  put: 3,
  delete: 2,
  insert: 3,
  burst: 1,
  remove: 3,
  issue: 3,
  issueExpiring: 2,
  race: 3,
};

/** One of these goes with each of the above, so that they share its faults and its flush. */
const COMPANION_WEIGHTS = {
  save: 5,
  touch: 5,
  logOut: 1,
  editProfile: 2,
  increment: 4,
  resetCount: 1,
  publish: 4,
};

const FAULT_WEIGHTS = {
  loss: 1,
  partition: 3,
  cutOneWay: 2,
  reset: 2,
  interrupt: 2,
  pause: 2,
  crash: 3,
  crashAll: 0.5,
  close: 3,
  closeAll: 1,
  leave: 2,
  retire: 2,
  failDisk: 2,
  wrongClock: 2,
  spendAndGo: 2,
  spendAndBlackOut: 1,
  restartTwice: 1,
  removeUnheard: 1,
  hammerCutOff: 1,
  flushAndFlood: 0.5,
};

const companions = { ...sessionOperations, ...countOperations, ...messageOperations };
const troubles = { ...faults, ...plots };

/** Runs one seed: a stormy while, then calm, then the verdict. Resolves with its history. */
export async function simulateSeed(seed) {
  const world = new World(seed);
  try {
    await storm(world);
    calm(world);
    await judge(world);
  } catch (error) {
    world.history.fail(Rule.behave, error.stack);
  }
  for (const run of world.runs) countWork(world.history, run);
  return world.history;
}

async function storm(world) {
  const { dice, network, history } = world;
  // Each seed leaves some faults out, so that in some seeds the rare ones meet each other.
  const faultWeights = Object.fromEntries(
    Object.entries(FAULT_WEIGHTS).map(([name, weight]) => [name, weight * dice.pick([0, 1, 3])]),
  );
  const faultShare = dice.pick([0.1, 0.2, 0.3]);
  for (let step = 0; step < STEPS && !history.violation; step++) {
    await network.run(dice.pick([0, 1, world.delayMs, 4 * world.delayMs, 100, 400]));
    const run = dice.pick(world.running);
    if (!run) continue;
    if (dice.chance(faultShare)) troubles[dice.weighted(faultWeights)](world, run);
    else {
      run.perform(() => {
        operations[dice.weighted(OPERATION_WEIGHTS)](world, run);
        companions[dice.weighted(COMPANION_WEIGHTS)](world, run);
        run.online.change(dice);
        run.look();
        if (dice.chance(FLUSH_SHARE)) flush(world, run);
      });
    }
  }
}

function countWork(history, run) {
  const { queuesDropped, repairsSent, repairsReceived, framesMalformed, storage, stateHash } =
    run.member.store.stats();
  history.count('queue dropped', queuesDropped);
  history.count('repair whole', repairsReceived);
  history.count('repair cut', repairsSent - repairsReceived);
  history.count('batch failed', storage?.failures ?? 0);
  if (framesMalformed > 0) history.fail(Rule.behave, `${run.name} got a malformed frame`);
  run.note('final state', `${stateHash}, ${run.host.traffic.linkBytesSent} bytes sent on links`);
}
