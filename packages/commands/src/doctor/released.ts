import { diagnose, type Health, isLive } from '@uncorded/health';
import { type Answered, latest } from './examination.js';

/** For a member with no `/v1/health`: the same rules, on what its stats and its list show. */
export function healthFromSamples(member: Answered): Health {
  const { members, samples } = member;
  const { id = '', ready, hasSecret, refusals, peers, store } = latest(member);
  const inUse = new Set(members.filter(isLive).map(({ address }) => address));
  const wasNeverLinked = (id: string) =>
    samples.every(({ stats }) => stats.peers.some((peer) => peer.id === id && !peer.isLinked));
  return diagnose({
    id,
    ready,
    hasSecret,
    refusals,
    members,
    peers: peers.map((it) => ({ ...it, dialsFailingMs: wasNeverLinked(it.id) ? Infinity : 0 })),
    deaths: members.filter(({ status, address }) => status === 'dead' && !inUse.has(address)),
    conditions: new Map([[id, store.storage?.isFailing ? ['diskFailing'] : []]]),
  });
}
