import type { MemberInfo } from '@uncorded/client';
import type { PeerReport } from '@uncorded/client/protocol';
import {
  type Answered,
  type Examination,
  isLive,
  isLoopback,
  latest,
  SETTLE_MS,
} from './examination.js';
import { type Finding, fault, findingKinds, warning } from './findings.js';

/** Longer than the wait between two dials, so a refusal that goes on is never older. */
const CURRENT_REFUSAL_MS = 30_000;
const MAX_SKEW_MS = 1_000;
/** The doctor may run on a laptop, whose clock matters less. */
const MAX_OWN_SKEW_MS = 5_000;
/** A member compares with one peer a second, so each peer adds to the time between two repairs. */
const UNREPAIRED_MS = { least: 30_000, perPeer: 3_000 };
const REFUSALS = [
  'WRONG_SECRET',
  'NOT_ADMITTED',
  'OTHER_CLUSTER',
  'INCOMPATIBLE_VERSION',
  'TOO_MANY_MEMBERS',
] as const;
/** A member that answers so is in reach, and is starting or stopping. */
const PASSING_DIAL_ERRORS = new Set(['LOADING', 'CLOSING', 'LEFT']);
/** The member is not at the address. With any other error it is, and only its API is shut. */
const NOT_THERE = new Set(['UNREACHABLE', 'WRONG_MEMBER']);

interface Evidence extends Examination {
  nameOf(id: string | undefined): string;
}

/** What is wrong, causes before their effects. */
export function diagnose(examination: Examination): Finding[] {
  const known = knownMembers(examination);
  const nameOf = (id: string | undefined) => {
    const { name, address } = known.get(id!) ?? {};
    return name ? `${name} (${address})` : (address ?? `member ${id}`);
  };
  const checks = [refusals, addresses, udp, splits, clocks, states, ownHealth, silentMembers];
  const findings = checks.flatMap((check) => [...check({ ...examination, nameOf })]);
  const order = Object.keys(findingKinds);
  // Both members of a pair report the same thing.
  return [...new Map(findings.map((it) => [it.detail, it])).values()].sort(
    (a, b) => order.indexOf(a.code) - order.indexOf(b.code),
  );
}

/** Whether a link is missing or states differ, which a few more seconds of samples may settle. */
export function isInDoubt({ answered }: Examination): boolean {
  return answered.some((member) => {
    const { peers } = latest(member);
    return peers.some(({ id, isLinked, agrees }) => {
      const other = answered.find((it) => latest(it).id === id);
      return !isLinked || (other ? hashOf(other) !== hashOf(member) : !agrees);
    });
  });
}

export function knownMembers({ answered }: Examination): Map<string, MemberInfo> {
  return new Map(answered.flatMap(({ members }) => members.map((it) => [it.id, it] as const)));
}

const hashOf = (member: Answered) => latest(member).store.stateHash;
const seconds = (ms: number) => `${Number((Math.abs(ms) / 1000).toFixed(1))} s`;
const refusalCode = (code: string | undefined) => REFUSALS.find((it) => it === code);

function* pairs({ answered, nameOf }: Evidence) {
  for (const member of answered) {
    const { id, peers } = latest(member);
    for (const peer of peers) {
      const both = [nameOf(id), nameOf(peer.id)].sort().join(' and ');
      yield { member, id, peer, both };
    }
  }
}

/** Whether `holds` was true of that peer in every sample. */
function always({ samples }: Answered, id: string, holds: (peer: PeerReport) => boolean): boolean {
  return samples.every(({ stats }) => stats.peers.some((peer) => peer.id === id && holds(peer)));
}

function* refusals({ answered, nameOf }: Evidence): Generator<Finding> {
  for (const { id, hasSecret, refusals } of answered.map(latest)) {
    for (const { address, code: given, agoMs } of refusals) {
      const code = refusalCode(given);
      if (!code) continue;
      const secret = code === 'WRONG_SECRET' && !hasSecret ? ', which has no secret,' : '';
      const detail = `A link between ${nameOf(id)}${secret} and ${address} was refused ${seconds(agoMs)} ago.`;
      yield (agoMs <= CURRENT_REFUSAL_MS ? fault : warning)(code, detail);
    }
  }
}

function* addresses(evidence: Evidence): Generator<Finding> {
  for (const { member, id, peer } of pairs(evidence)) {
    const error = peer.lastDialError;
    if (!error || PASSING_DIAL_ERRORS.has(error.code)) continue;
    if (!always(member, peer.id, ({ isLinked }) => !isLinked)) continue;
    const detail = `${evidence.nameOf(id)} cannot link to ${evidence.nameOf(peer.id)}: ${error.message}`;
    yield fault(refusalCode(error.code) ?? 'ADDRESS_UNREACHABLE', detail);
  }
  // Such a member may have dialled every link itself, so that no dial fails.
  const live = [...knownMembers(evidence).values()].filter(isLive);
  const local = live.filter(({ address }) => isLoopback(address));
  for (const { id } of local.length < live.length ? local : []) {
    const detail = `${evidence.nameOf(id)} advertises loopback, which peers on other hosts cannot reach.`;
    yield warning('ADDRESS_UNREACHABLE', detail);
  }
}

function* udp(evidence: Evidence): Generator<Finding> {
  for (const { peer, both } of pairs(evidence)) {
    if (!peer.isOnSideChannel) continue;
    yield isMisaddressed(evidence, peer.id)
      ? fault(
          'ADDRESS_UNREACHABLE',
          `${evidence.nameOf(peer.id)} answers neither its peers' datagrams nor the doctor at that address.`,
        )
      : fault('UDP_BLOCKED', `Datagrams between ${both} get no answer.`);
  }
}

/** Whether TCP to its address fails too, given that the doctor can reach other members' addresses. */
function isMisaddressed(evidence: Evidence, id: string): boolean {
  const known = knownMembers(evidence);
  const isInside = evidence.answered.some(
    (member) => member.url === `http://${known.get(latest(member).id!)?.address}`,
  );
  return isInside && evidence.silent.some((it) => it.id === id && NOT_THERE.has(it.code));
}

function* splits({ answered, nameOf }: Evidence): Generator<Finding> {
  const sees = (a: Answered, b: Answered) =>
    a.members.some((it) => it.id === latest(b).id && isLive(it));
  const sides: Answered[] = [];
  for (const member of answered) {
    if (sides.some((side) => sees(side, member) || sees(member, side))) continue;
    if (sides[0]) {
      const names = [sides[0], member].map((it) => nameOf(latest(it).id));
      yield fault('SPLIT', `${names.join(' and ')} do not list each other as live members.`);
    }
    sides.push(member);
  }
}

function* clocks(evidence: Evidence): Generator<Finding> {
  const { nameOf } = evidence;
  const skews = new Map<string, string>();
  for (const { id, peer, both } of pairs(evidence)) {
    if (Math.abs(peer.clockSkewMs) < MAX_SKEW_MS) continue;
    const [ahead, behind] = peer.clockSkewMs > 0 ? [peer.id, id] : [id, peer.id];
    const by = seconds(peer.clockSkewMs);
    skews.set(both, `The clock of ${nameOf(ahead)} is ${by} ahead of ${nameOf(behind)}.`);
  }
  for (const detail of skews.values()) yield fault('CLOCK_SKEW', detail);
  for (const { samples } of evidence.answered) {
    const { stats, askedAt, answeredAt } = samples.at(-1)!;
    const skewMs = stats.now - Math.min(Math.max(stats.now, askedAt), answeredAt);
    if (Math.abs(skewMs) < MAX_OWN_SKEW_MS) continue;
    const how = `${seconds(skewMs)} ${skewMs > 0 ? 'ahead of' : 'behind'}`;
    yield warning('CLOCK_SKEW', `The clock of ${nameOf(stats.id)} is ${how} this machine's.`);
  }
}

function* states(evidence: Evidence): Generator<Finding> {
  const isStill = ({ samples }: Answered) =>
    samples.at(-1)!.askedAt - samples[0]!.answeredAt >= SETTLE_MS &&
    samples.every(({ stats }) => stats.store.stateHash === samples[0]!.stats.store.stateHash);
  const details = new Map<string, string>();
  for (const { member, peer, both } of pairs(evidence)) {
    const other = evidence.answered.find((candidate) => latest(candidate).id === peer.id);
    if (!latest(member).ready || (other && !latest(other).ready)) continue;
    if (other && hashOf(other) === hashOf(member)) continue;
    const { least, perPeer } = UNREPAIRED_MS;
    const limitMs = Math.max(least, perPeer * latest(member).peers.length);
    const unrepairedMs = peer.isLinked && !peer.agrees ? (peer.agreedAgoMs ?? 0) : 0;
    if (unrepairedMs > limitMs) {
      details.set(both, `${both} last agreed or finished a repair ${seconds(unrepairedMs)} ago.`);
    } else if (other && isStill(member) && isStill(other) && !details.has(both)) {
      details.set(
        both,
        `${both} hold different data, and neither changed in ${seconds(SETTLE_MS)}.`,
      );
    }
  }
  for (const detail of details.values()) yield fault('STATES_DIFFER', detail);
}

function* ownHealth({ answered, nameOf }: Evidence): Generator<Finding> {
  for (const { id, ready, store, links } of answered.map(latest)) {
    if (store.storage?.isFailing) {
      const detail = `${nameOf(id)} cannot store its writes. Failed attempts: ${store.storage.failures}.`;
      yield fault('DISK_FAILING', detail);
    }
    if (ready) continue;
    const why = links.open > 0 ? 'is linked, and has not caught up yet' : 'has reached no peer';
    yield fault('NOT_READY', `${nameOf(id)} ${why}.`);
  }
}

function* silentMembers(evidence: Evidence): Generator<Finding> {
  const listed = evidence.answered.flatMap(({ members }) => members);
  const inUse = new Set(listed.filter(isLive).map(({ address }) => address));
  for (const { id, address, status } of listed) {
    if (status === 'suspect' || (status === 'dead' && !inUse.has(address))) {
      yield warning('MEMBER_DOWN', `${evidence.nameOf(id)} is ${status}.`);
    }
  }
  for (const { url, id, message } of evidence.silent) {
    if (id !== undefined && evidence.answered.some((member) => latest(member).id === id)) continue;
    // An embedded member serves no API by default, so only a URL that was named must answer.
    yield id === undefined
      ? fault('API_UNREACHABLE', `${url}: ${message}`)
      : warning('API_UNREACHABLE', `${evidence.nameOf(id)}: ${message}`);
  }
}
