import { isJoint } from '@uncorded/raft/internal';

const HEALING_MS = 60_000;

/** Runs until all members follow one leader, and every seat is filled. */
export async function awaitHealth(world, meanwhile) {
  const isHealthy = () => {
    meanwhile?.();
    if (!isWhole(world) || !world.running.every(isSettled)) return false;
    const all = world.running.map(({ member }) => member.atomic.stats());
    const isSeated = ({ leader, seats, voters }) =>
      leader && leader === all[0].leader && seats === world.voters && voters.length === seats;
    return all.every(isSeated) && all.filter(({ role }) => role !== 'none').length === world.voters;
  };
  return demand(world, 'the group heals', isHealthy, HEALING_MS);
}

/** Runs until the condition holds. If it does not in time, that rule is broken. */
export async function demand(world, rule, condition, limitMs) {
  if (await world.until(condition, limitMs)) return true;
  if (world.history.violation) return false;
  for (const { note, member, membership, state } of world.running)
    note('is', `${state} ${JSON.stringify([member.quorum(), membership?.status])}`);
  world.history.fail(rule, `not in ${limitMs} ms`);
  return false;
}

export async function demandSuccess(world, rule, calls) {
  await world.until(() => calls.every(({ end }) => end !== undefined), 30_000);
  const failed = calls.find(({ outcome }) => outcome !== 'ok');
  if (failed) world.history.fail(rule, JSON.stringify(failed));
}

const isSettled = ({ isReady, membership: { roster, holder } }) =>
  isReady && roster && !isJoint(roster.seats) && holder?.raft.seats.index === roster.seats.index;

/** Every machine runs a member, nothing is cut, frozen or full, and all are linked. */
export function isWhole({ machines, running, history, cutUntilMs }) {
  const isWell = ({ run, disks }) =>
    run?.state === 'up' &&
    !run.isEnding &&
    run.membership?.participants().length === machines.length &&
    run.membership.holder?.isWorking !== false &&
    !disks.some(({ isFailing }) => isFailing);
  return (
    history.nowMs >= cutUntilMs && running.length === machines.length && machines.every(isWell)
  );
}
