import { type Finding, fault, warning } from '../findings.js';
import type { Evidence } from '../observation.js';

export function* readiness(evidence: Evidence): Generator<Finding> {
  const { id, ready, isClosing, peers, nameOf } = evidence;
  if (ready) return;
  const isLinked = peers.some((peer) => peer.isLinked);
  const why = isLinked ? 'is linked, and has not caught up yet' : 'has reached no peer';
  yield fault('NOT_READY', [id], `${nameOf(id)} ${isClosing ? 'is closing' : why}.`);
}

export function* absences({ id, members, deaths, isCutOff, nameOf }: Evidence): Generator<Finding> {
  const alive = members.filter(({ status }) => status === 'alive');
  // A member that restarts quickly is back before its former run is declared dead.
  const inUse = new Set(alive.map(({ address }) => address));
  const suspects = members.filter((it) => it.status === 'suspect' && !inUse.has(it.address));
  const missing = suspects.length + deaths.length;
  if (isCutOff) {
    const message = `${nameOf(id)} reaches fewer than half of the members, so it refuses sessions and confirms no write.`;
    yield fault('CUT_OFF', [id], message);
    // Of two members, either is as likely to be the one at fault.
  } else if (missing > 1 && alive.every((it) => it.id === id)) {
    const message = `${nameOf(id)} reaches none of its ${missing} peers: it is cut off, or they are all down.`;
    yield warning('CUT_OFF', [id], message);
  }
  for (const { id } of deaths) {
    yield warning('MEMBER_DOWN', [id], `${nameOf(id)} is dead: it crashed, froze or was cut off.`);
  }
  for (const { id } of suspects) {
    yield warning('MEMBER_DOWN', [id], `${nameOf(id)} is suspect: it has stopped answering.`);
  }
}
