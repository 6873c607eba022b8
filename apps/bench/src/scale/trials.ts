import type { Member } from '@uncorded/swim';
import { runUntilQuiet, type SimulatedCluster, type SimulatedMember } from './simulated-cluster.js';

const CALM_LIMIT_MS = 600_000;

export interface StallPattern {
  /** The part of the members that stall. */
  share: number;
  stallMs: number;
  /** How long each runs between two stalls. */
  awakeMs: number;
  durationMs: number;
}

/** The bytes a second that each member sends in `durationMs`. */
export async function idleTraffic(
  { network, members }: SimulatedCluster,
  durationMs: number,
): Promise<number[]> {
  const sent = () => members.map(({ host }) => host.traffic.datagramBytesSent);
  const before = sent();
  await network.run(durationMs);
  return sent().map((bytes, index) => (bytes - before[index]!) / (durationMs / 1000));
}

/** Milliseconds from a change of one member's payload until the last of the others has it. */
export async function timeNews(
  cluster: SimulatedCluster,
  source: SimulatedMember,
): Promise<number> {
  const others = cluster.members.filter((member) => member !== source);
  const payload = Buffer.from(`news at ${cluster.network.elapsedMs}`);
  const unaware = new Set(others);
  const listeners = others.map((other) => {
    const listener = (member: Member) => {
      if (member.id !== source.id || !member.payload) return;
      if (payload.equals(member.payload)) unaware.delete(other);
    };
    other.swim.on('member', listener);
    return { swim: other.swim, listener };
  });
  source.swim.setPayload(payload);
  const elapsedMs = await cluster.network.until(() => unaware.size === 0);
  for (const { swim, listener } of listeners) swim.off('member', listener);
  await runUntilQuiet(cluster);
  return elapsedMs;
}

export async function deathsUnderLoss(
  { network, members }: SimulatedCluster,
  loss: number,
  durationMs: number,
): Promise<number> {
  const deaths = countDeaths(members, members);
  network.configure({ loss });
  await network.run(durationMs);
  return deaths();
}

/** How often a member that never stalls is declared dead, by any member. */
export async function deathsUnderStalls(
  { network, members }: SimulatedCluster,
  { share, stallMs, awakeMs, durationMs }: StallPattern,
): Promise<number> {
  const stalling = members.slice(0, Math.round(members.length * share));
  const deaths = countDeaths(members, members.slice(stalling.length));
  const { clock } = network.host();
  const endMs = network.elapsedMs + durationMs;
  const periodMs = stallMs + awakeMs;
  for (const [index, { host }] of stalling.entries()) {
    const stall = () => {
      if (network.elapsedMs + stallMs > endMs) return;
      network.pause(host, stallMs);
      clock.after(periodMs, stall);
    };
    clock.after((periodMs * index) / stalling.length, stall);
  }
  await network.run(durationMs);
  // A verdict that is merely put off must count too, so every suspicion is followed to its end.
  const isSuspicious = ({ swim }: SimulatedMember) => swim.stats().members.suspect > 0;
  while (members.some(isSuspicious)) {
    if (network.elapsedMs > endMs + CALM_LIMIT_MS) throw new Error('Suspicions never ended.');
    await network.run(1000);
  }
  return deaths();
}

/**
 * Many hear of one death, so a subject has died as often as the observer that saw the most says.
 * The function that is returned gives the total so far.
 */
function countDeaths(observers: SimulatedMember[], subjects: SimulatedMember[]): () => number {
  const deaths = new Map(subjects.map(({ id }) => [id, 0]));
  for (const { swim } of observers) {
    const seen = new Map<string, number>();
    swim.on('member', ({ id, status }) => {
      if (status !== 'dead' || !deaths.has(id)) return;
      const times = (seen.get(id) ?? 0) + 1;
      seen.set(id, times);
      deaths.set(id, Math.max(deaths.get(id)!, times));
    });
  }
  return () => [...deaths.values()].reduce((sum, times) => sum + times, 0);
}
