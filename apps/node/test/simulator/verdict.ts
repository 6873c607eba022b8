import { isDeepStrictEqual } from 'node:util';
import { Rule } from './history.js';
import { firstLacking, operations, take } from './workload.js';

const LOOK_EVERY_MS = 250;
const CONVERGENCE_LIMIT_MS = 90_000;

/** The checks that are made once the faults have ended. */
export async function judge(world) {
  if (!(await converge(world))) return;
  checkConfirmations(world);
  checkCodes(world);
  await raceForTheRest(world);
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

async function converge(world, { isCut = false } = {}) {
  const { network, history } = world;
  const unsettled = () => whatIsUnsettled(world, isCut);
  for (let waitedMs = 0; unsettled(); waitedMs += LOOK_EVERY_MS) {
    if (waitedMs >= CONVERGENCE_LIMIT_MS) history.fail(Rule.converge, unsettled());
    if (history.violation) return false;
    await network.run(LOOK_EVERY_MS);
  }
  // Equal hashes are only the members' own word for it.
  const [first, ...others] = world.running;
  const expected = contentsOf(first, history);
  const odd = others.find((run) => !isDeepStrictEqual(contentsOf(run, history), expected));
  if (odd) history.fail(Rule.converge, `${first.name} and ${odd.name} show different data`);
  return !history.violation;
}

function contentsOf(run, { codes, nowMs }) {
  return {
    writes: run.observer.view().shown,
    lastWriters: new Map([...run.overwritten, ...run.churned]),
    // Each member erases for itself, so they may differ over an entry whose lifetime is over.
    codes: new Set([...run.codes.keys()].filter((id) => codes.get(id).endsAtMs > nowMs)),
  };
}

function whatIsUnsettled({ machines }, isCut) {
  const hashes = new Set();
  for (const { run } of machines) {
    if (run.state !== 'up') return `${run.name} is ${run.state}`;
    for (const { name } of run.calls) return `${name} on ${run.name} has not settled`;
    const { ready, links, store } = run.member.stats();
    if (!ready) return `${run.name} is not ready`;
    if (!isCut && links.open !== machines.length - 1) return `${run.name} has ${links.open} links`;
    hashes.add(store.stateHash);
  }
  return hashes.size > 1 && `there are ${hashes.size} different states`;
}

/** A flush does not say who confirmed, only that `count` of its witnesses did. */
function checkConfirmations({ history, running }) {
  const { shown } = running[0].observer.view();
  for (const confirmation of history.confirmations) {
    const { run, count, witnesses } = confirmation;
    if (run.isLost && witnesses.filter(({ isLost }) => isLost).length >= count) continue;
    if (run.isLost) history.count('flush outlived its writer');
    const lacking = firstLacking(history, confirmation, shown);
    if (lacking) history.fail(lacking.rule, `the cluster ${lacking.fault}, flushed by ${run.name}`);
  }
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
  const ids = [...running[0].tokens.keys()];
  await network.settle(
    Promise.all(ids.flatMap((id) => running.map((run) => take(world, run, 'tokens', id)))),
  );
  for (const id of ids) {
    const issuer = world.runs.find(({ wrote }) => wrote.includes(id));
    if (!history.winners.has(id)) {
      if (issuer.state === 'up' && !issuer.hasLeft) {
        history.fail(Rule.takeOnce, `nobody won ${id}, though ${issuer.name} is there to decide`);
      }
    } else if (issuer.state === 'ended') history.count('take won from an heir');
  }
}
