import { type Finding, fault, warning } from '../findings.js';
import { type Evidence, isLive, isLoopback, seconds } from '../observation.js';

/** Longer than the wait between two dials, so a refusal that goes on is never older. */
const CURRENT_REFUSAL_MS = 30_000;
/** By then a peer that crashed is suspect, and a link that only broke is back. */
const LASTING_DIAL_ERROR_MS = 3_000;
const MAX_SKEW_MS = 1_000;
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

const refusalCode = (code: string) => REFUSALS.find((it) => it === code);

/** Suspects are left out: their silence explains whatever else seems wrong with them. */
function* pairs({ id, peers, suspects, nameOf }: Evidence) {
  for (const peer of peers) {
    if (suspects.has(peer.id)) continue;
    yield { peer, ids: [id, peer.id], both: [nameOf(id), nameOf(peer.id)].sort().join(' and ') };
  }
}

export function* refusals({ id, hasSecret, refusals, nameOf }: Evidence): Generator<Finding> {
  for (const { address, code: given, agoMs } of refusals) {
    const code = refusalCode(given);
    if (!code) continue;
    const secret = code === 'WRONG_SECRET' && !hasSecret ? ', which has no secret,' : '';
    const message = `A link between ${nameOf(id)}${secret} and ${address} was refused ${seconds(agoMs)} ago.`;
    yield (agoMs <= CURRENT_REFUSAL_MS ? fault : warning)(code, [id], message);
  }
}

export function* addresses(evidence: Evidence): Generator<Finding> {
  const { id, members, nameOf } = evidence;
  for (const { peer, ids } of pairs(evidence)) {
    const { lastDialError: error, dialsFailingMs = 0 } = peer;
    if (!error || PASSING_DIAL_ERRORS.has(error.code)) continue;
    if (dialsFailingMs < LASTING_DIAL_ERROR_MS) continue;
    const message = `${nameOf(id)} cannot link to ${nameOf(peer.id)}: ${error.message}`;
    yield fault(refusalCode(error.code) ?? 'ADDRESS_UNREACHABLE', ids, message);
  }
  // Such a member may have dialled every link itself, so that no dial fails.
  const live = members.filter(isLive);
  const local = live.filter(({ address }) => isLoopback(address));
  for (const { id } of local.length < live.length ? local : []) {
    const message = `${nameOf(id)} advertises loopback, which peers on other hosts cannot reach.`;
    yield warning('ADDRESS_UNREACHABLE', [id], message);
  }
}

export function* datagrams(evidence: Evidence): Generator<Finding> {
  for (const { peer, ids, both } of pairs(evidence)) {
    if (!peer.isOnSideChannel) continue;
    yield fault('UDP_BLOCKED', ids, `Datagrams between ${both} get no answer.`);
  }
}

export function* clocks(evidence: Evidence): Generator<Finding> {
  for (const { peer, ids } of pairs(evidence)) {
    if (Math.abs(peer.clockSkewMs) < MAX_SKEW_MS) continue;
    const [behind, ahead] = (peer.clockSkewMs > 0 ? ids : ids.toReversed()).map(evidence.nameOf);
    const message = `The clock of ${ahead} is ${seconds(peer.clockSkewMs)} ahead of ${behind}.`;
    yield fault('CLOCK_SKEW', ids, message);
  }
}

export function* states(evidence: Evidence): Generator<Finding> {
  if (!evidence.ready) return;
  const limitMs = Math.max(UNREPAIRED_MS.least, UNREPAIRED_MS.perPeer * evidence.peers.length);
  for (const { peer, ids, both } of pairs(evidence)) {
    const { isLinked, agrees, agreedAgoMs = 0 } = peer;
    if (!isLinked || agrees || agreedAgoMs <= limitMs) continue;
    const message = `${both} last agreed or finished a repair ${seconds(agreedAgoMs)} ago.`;
    yield fault('STATES_DIFFER', ids, message);
  }
}
