import { converge, LOOK_EVERY_MS } from './convergence.js';
import { Rule } from './history.js';
import { checkPresence } from './presence.js';
import { playScene } from './scenes.js';
import { firstLacking, firstUnmet, operations, take } from './workload.js';

/** The checks that are made once the faults have ended. */
export async function judge(world) {
  if (!(await converge(world))) return;
  checkConfirmations(world);
  checkSurvivors(world);
  checkCodes(world);
  await raceForTheRest(world);
  if (!(await converge(world))) return;
  await checkMessages(world);
  await checkPresence(world);
  await playScene(world);
  if (await converge(world)) await convergeThroughAThird(world);
}

/** A healed fault opens a link, and a link opens with a repair. Here only the periodic one helps. */
async function convergeThroughAThird(world) {
  const [a, b, third] = world.running;
  if (!third) return;
  a.note('lasting cut', `from ${b.name}`);
  world.network.partition([a.machine], [b.machine]);
  for (const run of [a, b]) {
    for (const name of ['overwrite', 'insert', 'remove']) operations[name](world, run);
  }
  await converge(world, { isCut: true });
}

/** A flush does not say who confirmed, only that `count` of its witnesses did. */
function checkConfirmations({ history, running }) {
  const { shown } = running[0].observer.view();
  for (const confirmation of history.confirmations) {
    const { run, count, witnesses } = confirmation;
    if (run.isLost && witnesses.filter(({ isLost }) => isLost).length >= count) continue;
    if (run.isLost) history.count('flush outlived its writer');
    const lacking =
      firstLacking(history, confirmation, shown) ?? firstUnmet(confirmation, running[0]);
    if (lacking) history.fail(lacking.rule, `the cluster ${lacking.fault}, flushed by ${run.name}`);
  }
}

/** What a run that is still up has done needs no flush. */
function checkSurvivors({ history, running }) {
  for (const run of running) {
    const unmet = firstUnmet(run, running[0]);
    if (unmet) history.fail(unmet.rule, `the cluster ${unmet.fault}, by ${run.name}`);
  }
}

/** Equal states say nothing of messages, which may still be on their way. */
async function checkMessages({ network, running, runs }) {
  await network.run(LOOK_EVERY_MS);
  for (const { messages } of running) for (const sender of runs) messages.checkHeardAllOf(sender);
}

/** Now that all clocks are right, what a wrong one hid must show again. */
function checkCodes({ history, running }) {
  for (const { id, expiresAt, endsAtMs, mayBeGone, seenBy } of history.codes.values()) {
    const holder = running.find((run) => seenBy.has(run));
    if (!holder || mayBeGone) continue;
    const leftMs = Math.min(expiresAt - holder.host.clock.now(), endsAtMs - history.nowMs);
    if (leftMs > LOOK_EVERY_MS && !holder.codes.has(id)) {
      history.fail(Rule.notEarly, `${id} is gone with ${Math.round(leftMs)} ms to live`);
    }
  }
}

/** If two members each believe that they own a token, both win here. */
async function raceForTheRest(world) {
  const { network, history, running } = world;
  // A win waits for the disk, so an issuer that is still paused lets every take time out.
  await network.run(Math.max(0, ...running.map((run) => run.pausedUntilMs - history.nowMs)));
  // So does one that has yet to try its mended disk again.
  await network.until(() => running.every(({ member }) => !member.store.isStorageFailing));
  const ids = [...running[0].tokens.keys()];
  await network.settle(
    Promise.all(ids.flatMap((id) => running.map((run) => take(world, run, 'tokens', id)))),
  );
  for (const id of ids) {
    const issuer = world.runs.find(({ wrote }) => wrote.includes(id));
    const isClaimed = issuer.hasStoredClaimTo(id);
    if (!history.winners.has(id)) {
      if (issuer.state === 'up' && !issuer.hasLeft) {
        history.fail(Rule.takeOnce, `nobody won ${id}, though ${issuer.name} is there to decide`);
      }
      if (isClaimed)
        history.fail(Rule.takeAfterCrash, `nobody won ${id}, which ${issuer.name} stored`);
    } else if (issuer.state === 'ended') {
      history.count(isClaimed ? 'take won after a restart' : 'take won from a successor');
    }
  }
}
