import { TransportError } from '../errors.js';
import type { Random } from '../random.js';
import type { Timeline } from './timeline.js';

export interface Conditions {
  /** The share of datagrams that vanish, from 0 to 1. */
  loss?: number;
  /** The share of datagrams that arrive twice, from 0 to 1. */
  duplication?: number;
  /** The one-way delay of datagrams and links: fixed, or drawn evenly from `[least, most]`. */
  delayMs?: number | readonly [number, number];
  /** What links carry from one host to another. The default is `Infinity`. */
  linkBytesPerSecond?: number;
}

export type Carriage = 'datagrams' | 'links';

/** Times are multiples of a power of two, so that sums and differences of them are exact. */
const STEPS_PER_MS = 1024;

/** What lies between hosts: delay, loss and cuts. Cuts name addresses, so they outlast a crash. */
export class Wire {
  readonly timeline: Timeline;
  readonly random: Random;
  #loss = 0;
  #duplication = 0;
  #delayMs: readonly [number, number] = [1, 3];
  #linkBytesPerSecond = Infinity;
  /** By pair of hosts: when all that their links have been given will have left. */
  readonly #busyUntilMs = new Map<string, number>();
  readonly #cuts: Record<Carriage, Map<string, Set<string>>> = {
    datagrams: new Map(),
    links: new Map(),
  };
  readonly #waitingForHeal: (() => void)[] = [];

  constructor(timeline: Timeline, random: Random) {
    this.timeline = timeline;
    this.random = random;
  }

  configure(conditions: Conditions): void {
    const { loss = this.#loss, duplication = this.#duplication } = conditions;
    const { delayMs = this.#delayMs, linkBytesPerSecond = this.#linkBytesPerSecond } = conditions;
    const [least, most] = typeof delayMs === 'number' ? [delayMs, delayMs] : delayMs;
    requireRange('loss', loss, 0, 1);
    requireRange('duplication', duplication, 0, 1);
    requireRange('delayMs', least, 0);
    requireRange('The upper bound of delayMs', most, least);
    if (linkBytesPerSecond !== Infinity) requireRange('linkBytesPerSecond', linkBytesPerSecond, 1);
    this.#linkBytesPerSecond = linkBytesPerSecond;
    this.#loss = loss;
    this.#duplication = duplication;
    this.#delayMs = [least, most];
  }

  /** When something that is sent now arrives. */
  drawArrivalMs(): number {
    const [least, most] = this.#delayMs;
    const delayMs = least + this.random.fraction() * (most - least);
    return this.timeline.nowMs + Math.round(delayMs * STEPS_PER_MS) / STEPS_PER_MS;
  }

  /** How many times a datagram arrives. */
  drawCopies(): number {
    if (this.random.fraction() < this.#loss) return 0;
    return this.random.fraction() < this.#duplication ? 2 : 1;
  }

  /** Carries a signal of a link: it is never lost, but waits out a cut. */
  carry(from: string, to: string, arrive: () => void, bytes = 0): void {
    this.timeline.at(this.drawArrivalMs() + this.#sendingMs(from, to, bytes), () => {
      if (!this.isCut('links', from, to)) arrive();
      else this.#waitingForHeal.push(() => this.carry(from, to, arrive));
    });
  }

  isCut(carriage: Carriage, from: string, to: string): boolean {
    return this.#cuts[carriage].get(from)?.has(to) ?? false;
  }

  cut(carriage: Carriage, from: string, to: string): void {
    const cuts = this.#cuts[carriage];
    cuts.set(from, (cuts.get(from) ?? new Set<string>()).add(to));
  }

  heal(matches: (from: string, to: string) => boolean): void {
    for (const cuts of Object.values(this.#cuts)) {
      for (const [from, targets] of cuts) {
        for (const to of targets) if (matches(from, to)) targets.delete(to);
      }
    }
    for (const retry of this.#waitingForHeal.splice(0)) retry();
  }

  /** How long until these bytes have left, behind those before them. */
  #sendingMs(from: string, to: string, bytes: number): number {
    if (this.#linkBytesPerSecond === Infinity) return 0;
    const { nowMs } = this.timeline;
    const pair = `${from} ${to}`;
    const waitMs = Math.max(0, (this.#busyUntilMs.get(pair) ?? 0) - nowMs);
    const steps = Math.ceil((bytes / this.#linkBytesPerSecond) * 1000 * STEPS_PER_MS);
    this.#busyUntilMs.set(pair, nowMs + waitMs + steps / STEPS_PER_MS);
    return waitMs + steps / STEPS_PER_MS;
  }
}

export function requireRange(name: string, value: number, least: number, most = Infinity): void {
  if (Number.isFinite(value) && value >= least && value <= most) return;
  const range = most === Infinity ? `of at least ${least}` : `from ${least} to ${most}`;
  throw new TransportError('INVALID_OPTION', `${name} must be a number ${range}, not ${value}.`);
}
