import { type Finding, fault, warning } from '../findings.js';
import { type Evidence, type ObservedGroup, type Outage, seconds } from '../observation.js';

function reachOf({ voters, seats, size }: ObservedGroup, suspects: ReadonlySet<string>) {
  // The group counts a silent voter until its link closes, which takes some seconds more.
  const reached = voters.filter((it) => !suspects.has(it)).length;
  const isShortWithout = (lost: number) => reached < voters.length && reached - lost <= seats / 2;
  return { reached, size: Math.max(size, seats), isShortWithout };
}

/** An election is no outage: it ends by itself, and calls wait for it. */
export function outageOf(atomic: ObservedGroup, suspects: ReadonlySet<string>): Outage | undefined {
  const { reached, size, isShortWithout } = reachOf(atomic, suspects);
  const isFounded = atomic.group !== undefined;
  if (isFounded && atomic.state !== 'lost' && !isShortWithout(0)) return undefined;
  return { isFounded, reached, size, goneForGood: [...(atomic.goneForGood ?? [])] };
}

/** This member's own, or else those that its peers have told it of. */
export function* outages(evidence: Evidence): Generator<Finding> {
  const { id, atomic, outages = [], suspects } = evidence;
  const all = atomic ? [[id, outageOf(atomic, suspects)] as const] : [...outages];
  for (const [id, outage] of all) {
    if (outage && !suspects.has(id)) yield findingOf(evidence, id, outage);
  }
}

function findingOf(evidence: Evidence, id: string, outage: Outage): Finding {
  const { isFounded, reached, size, goneForGood } = outage;
  const name = evidence.nameOf(id);
  if (!isFounded) {
    const message = `${name} waits for a group of ${size} to be founded, so its atomic calls fail.`;
    return fault('QUORUM_WAITING', [id], message);
  }
  const message = `${name} has no majority: it reaches ${reached} of ${size} voters, so its atomic calls fail.`;
  const finding = fault('QUORUM_LOST', [id], message);
  let { advice } = finding;
  if (goneForGood.length > 0) {
    const names = goneForGood.map((address) => formerVoterAt(evidence, address)).sort();
    advice = `These voters crashed with no "dataDir", so they cannot return, and a restart does not help: ${names.join(', ')}. Run "uncorded recover --url ADDRESS" on the host of the member at that address. It first says what may be lost.`;
  }
  const address = evidence.members.find((it) => it.id === id)?.address;
  return { ...finding, advice: advice.replace('ADDRESS', (blank) => address || blank) };
}

/** A seat records only an address, at which another member may run by now. */
function formerVoterAt({ id, deaths, members, peers, nameOf }: Evidence, address: string): string {
  const isRunning = (other: string) =>
    other === id || peers.some((it) => it.id === other && it.isLinked);
  const there = [...deaths, ...members].filter((it) => it.address === address);
  const ended = there.find((it) => !isRunning(it.id));
  if (ended) return nameOf(ended.id);
  return there[0] ? `the predecessor of ${nameOf(there[0].id)}` : address;
}

export function* quorum({ id, atomic, peers, suspects, nameOf }: Evidence): Generator<Finding> {
  if (!atomic) return;
  const both = (other: string) => [nameOf(id), nameOf(other)].sort().join(' and ');
  for (const other of atomic.inOtherGroups) {
    yield fault('RIVAL_GROUP', [id, other], `${both(other)} are in different groups of voters.`);
  }
  for (const other of atomic.disagreeing) {
    yield warning('VOTERS_DIFFER', [id, other], `${both(other)} differ in their "voters" option.`);
  }
  if (atomic.leaseWaitMs) {
    const message = `Leases from before a recovery, or from another group, may still be in use. They are refused for up to ${seconds(atomic.leaseWaitMs)} more.`;
    yield warning('LEASES_WAITED_OUT', [], message);
  }
  // One voter with no peer is a single process, whose owner expects nothing to outlive it.
  const isSingle = atomic.size === 1 && peers.length === 0;
  const { reached, size, isShortWithout } = reachOf(atomic, suspects);
  const isAtRisk = (atomic.isOneCrashFromLost && !isSingle) || isShortWithout(1);
  if (isAtRisk && !outageOf(atomic, suspects)) {
    const message = `One more crash would stop the atomic tier. Voters within reach: ${reached} of ${size}.`;
    yield warning('QUORUM_AT_RISK', [], message);
  }
}
