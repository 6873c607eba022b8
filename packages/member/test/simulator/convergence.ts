import { isDeepStrictEqual } from 'node:util';
import { Rule } from './history.js';

export const LOOK_EVERY_MS = 250;
const CONVERGENCE_LIMIT_MS = 90_000;

/** Runs until all members are up and agree. Resolves with whether every rule has held so far. */
export async function converge(world, { isCut = false } = {}) {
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
    ...run.look(),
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
    if (run.dueActions > 0) return `${run.name} has yet to act`;
    for (const { name } of run.calls) return `${name} on ${run.name} has not settled`;
    const { ready, links, store } = run.member.stats();
    if (!ready) return `${run.name} is not ready`;
    if (!isCut && links.open !== machines.length - 1) return `${run.name} has ${links.open} links`;
    hashes.add(store.stateHash);
  }
  return hashes.size > 1 && `there are ${hashes.size} different states`;
}
