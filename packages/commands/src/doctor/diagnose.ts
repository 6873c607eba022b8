import type { MemberInfo } from '@uncorded/client';
import { type Finding, fault, healthOf, warning } from '@uncorded/health';
import { isLive, labelOf, seconds } from '@uncorded/health/internal';
import { type Answered, type Examination, latest, SETTLE_MS } from './examination.js';

/** The doctor may run on a laptop, whose clock matters less than a member's. */
const MAX_OWN_SKEW_MS = 5_000;
/** The member is not at the address. With any other error it is, and only its API is shut. */
const NOT_THERE = new Set(['UNREACHABLE', 'WRONG_MEMBER']);

interface Evidence extends Examination {
  nameOf(id: string): string;
}

/** What the members' health says, and what takes several answers or a view from outside. */
export function diagnose(examination: Examination): Finding[] {
  const known = knownMembers(examination);
  const evidence = { ...examination, nameOf: (id: string) => labelOf(id, known.get(id)) };
  const told = examination.answered.map(({ health }) =>
    health.findings.map((it) => withCause(evidence, it)),
  );
  const own = [splits, ownClock, stillStates, silentMembers].map((check) => [...check(evidence)]);
  return healthOf(withoutRepeats([...told, ...own])).findings;
}

/** Whether a link is missing or states differ, which a few more seconds of samples may settle. */
export function isInDoubt({ answered }: Examination): boolean {
  return answered.some((member) => {
    const { peers } = latest(member);
    return peers.some(({ id, isLinked, agrees }) => {
      const other = answered.find((it) => idOf(it) === id);
      return !isLinked || (other ? hashOf(other) !== hashOf(member) : !agrees);
    });
  });
}

export function knownMembers({ answered }: Examination): Map<string, MemberInfo> {
  return new Map(answered.flatMap(({ members }) => members.map((it) => [it.id, it] as const)));
}

const idOf = (member: Answered) => latest(member).id ?? '';
const hashOf = (member: Answered) => latest(member).store.stateHash;

/** Several members find the same thing, each with its own figures. The first to tell it is shown. */
function withoutRepeats(sources: Finding[][]): Finding[] {
  const subjectOf = ({ code, severity, members }: Finding) =>
    [code, severity, ...members.toSorted()].join();
  const shown: Finding[] = [];
  for (const findings of sources) {
    const subjects = new Set(shown.map(subjectOf));
    shown.push(...findings.filter((it) => !subjects.has(subjectOf(it))));
  }
  return shown;
}

/** To a member, a peer's wrong address looks like blocked UDP. The doctor can try that address. */
function withCause(evidence: Evidence, finding: Finding): Finding {
  const [, peer] = finding.members;
  if (finding.code !== 'UDP_BLOCKED' || !peer || !isMisaddressed(evidence, peer)) return finding;
  const message = `${evidence.nameOf(peer)} answers neither its peers' datagrams nor the doctor at that address.`;
  return fault('ADDRESS_UNREACHABLE', [peer], message);
}

/** Whether TCP to its address fails too, given that the doctor can reach other members' addresses. */
function isMisaddressed(evidence: Evidence, id: string): boolean {
  const known = knownMembers(evidence);
  const isInside = evidence.answered.some(
    (member) => member.url === `http://${known.get(idOf(member))?.address}`,
  );
  return isInside && evidence.silent.some((it) => it.id === id && NOT_THERE.has(it.code));
}

function* splits({ answered, nameOf }: Evidence): Generator<Finding> {
  const sees = (a: Answered, b: Answered) =>
    a.members.some((it) => it.id === idOf(b) && isLive(it));
  const sides: Answered[] = [];
  for (const member of answered) {
    if (sides.some((side) => sees(side, member) || sees(member, side))) continue;
    if (sides[0]) {
      const ids = [sides[0], member].map(idOf);
      const message = `${ids.map(nameOf).join(' and ')} do not list each other as live members.`;
      yield fault('SPLIT', ids, message);
    }
    sides.push(member);
  }
}

function* ownClock({ answered, nameOf }: Evidence): Generator<Finding> {
  for (const member of answered) {
    const { stats, askedAt, answeredAt } = member.samples.at(-1)!;
    const skewMs = stats.now - Math.min(Math.max(stats.now, askedAt), answeredAt);
    if (Math.abs(skewMs) < MAX_OWN_SKEW_MS) continue;
    const how = `${seconds(skewMs)} ${skewMs > 0 ? 'ahead of' : 'behind'}`;
    const id = idOf(member);
    yield warning('CLOCK_SKEW', [id], `The clock of ${nameOf(id)} is ${how} this machine's.`);
  }
}

function* stillStates({ answered, nameOf }: Evidence): Generator<Finding> {
  const isStill = ({ samples }: Answered) =>
    samples.at(-1)!.askedAt - samples[0]!.answeredAt >= SETTLE_MS &&
    samples.every(({ stats }) => stats.store.stateHash === samples[0]!.stats.store.stateHash);
  const lists = (a: Answered, b: Answered) => latest(a).peers.some(({ id }) => id === idOf(b));
  const still = answered.filter((it) => latest(it).ready && isStill(it));
  for (const [at, a] of still.entries()) {
    for (const b of still.slice(at + 1)) {
      if (hashOf(a) === hashOf(b) || !(lists(a, b) || lists(b, a))) continue;
      const ids = [a, b].map(idOf);
      const message = `${ids.map(nameOf).sort().join(' and ')} hold different data, and neither changed in ${seconds(SETTLE_MS)}.`;
      yield fault('STATES_DIFFER', ids, message);
    }
  }
}

function* silentMembers({ answered, silent, nameOf }: Evidence): Generator<Finding> {
  for (const { url, id, message } of silent) {
    if (answered.some((member) => idOf(member) === id)) continue;
    // An embedded member serves no API by default, so only a URL that was named must answer.
    yield id === undefined
      ? fault('API_UNREACHABLE', [], `${url}: ${message}`)
      : warning('API_UNREACHABLE', [id], `${nameOf(id)}: ${message}`);
  }
}
