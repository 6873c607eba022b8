import { TransportError } from '../errors.js';
import { seededRandom } from '../random.js';
import { Datagrams } from './datagrams.js';
import type { HostReference, SimulatedHost } from './host.js';
import { Links } from './links.js';
import { SimulatedProcess } from './process.js';
import { Timeline } from './timeline.js';
import { type Carriage, type Conditions, requireRange, Wire } from './wire.js';

export interface SimulatedNetworkOptions extends Conditions {
  /** The same seed and the same calls give the same run. */
  seed: number | string;
  maxDatagramBytes?: number;
}

const DEFAULT_LIMIT_MS = 10 * 60_000;

/** Hosts, the faults between them, and the time that they share. */
export class SimulatedNetwork {
  readonly seed: number | string;
  readonly #timeline = new Timeline();
  readonly #wire: Wire;
  readonly #datagrams: Datagrams;
  readonly #links: Links;
  readonly #runs = new Map<string, { host: SimulatedHost; process: SimulatedProcess }>();
  #runCount = 0;
  #addressCount = 0;

  constructor({ seed, maxDatagramBytes = 1400, ...conditions }: SimulatedNetworkOptions) {
    requireRange('maxDatagramBytes', maxDatagramBytes, 1);
    this.seed = seed;
    this.#wire = new Wire(this.#timeline, seededRandom(`${seed}/wire`));
    this.#wire.configure(conditions);
    this.#datagrams = new Datagrams(this.#wire, maxDatagramBytes);
    this.#links = new Links(this.#wire);
  }

  get elapsedMs(): number {
    return this.#timeline.nowMs;
  }

  /** The host that runs on `address`. If none does, or it has crashed, a new run starts there. */
  host(reference: HostReference = this.#freeAddress()): SimulatedHost {
    const address = addressOf(reference);
    const latest = this.#runs.get(address);
    if (latest && !latest.process.crashed) return latest.host;

    const process = new SimulatedProcess(address, this.#timeline);
    const host: SimulatedHost = {
      address,
      clock: process.clock,
      random: seededRandom(`${this.seed}/run/${this.#runCount++}`),
      datagram: this.#datagrams.transportFor(process),
      link: this.#links.transportFor(process),
      traffic: process.traffic,
      setClockOffset(offsetMs) {
        process.clockOffsetMs = offsetMs;
      },
    };
    this.#runs.set(address, { host, process });
    return host;
  }

  /** Changes the conditions that are given, and keeps the others. */
  configure(conditions: Conditions): void {
    this.#wire.configure(conditions);
  }

  /** One way. Datagrams vanish; a link's bytes and dials wait until the cut is healed. */
  cut(from: HostReference, to: HostReference, { only }: { only?: Carriage } = {}): void {
    for (const carriage of only ? [only] : (['datagrams', 'links'] as const)) {
      this.#wire.cut(carriage, addressOf(from), addressOf(to));
    }
  }

  partition(groupA: readonly HostReference[], groupB: readonly HostReference[]): void {
    for (const a of groupA) {
      for (const b of groupB) {
        this.cut(a, b);
        this.cut(b, a);
      }
    }
  }

  /** Heals one way between two hosts, all cuts to and from one host, or with no host, every cut. */
  heal(from?: HostReference, to?: HostReference): void {
    const named = [from, to].filter((host) => host !== undefined).map(addressOf);
    this.#wire.heal((source, target) =>
      named.length === 2
        ? source === named[0] && target === named[1]
        : named.every((address) => address === source || address === target),
    );
  }

  /** As SIGSTOP: timers and deliveries wait, then run late, timers first. Dials still connect. */
  pause(host: HostReference, durationMs: number): void {
    requireRange('The length of a pause', durationMs, 0);
    this.#processOf(host).pause(durationMs);
  }

  /** As a machine that sleeps: a pause that its wall clock counts, and its timers and monotonic clock do not. */
  suspend(host: HostReference, durationMs: number): void {
    requireRange('The length of a suspension', durationMs, 0);
    this.#processOf(host).suspend(durationMs);
  }

  /** As kill -9: none of its code runs again, its links close, and dials to it are refused. */
  crash(host: HostReference): void {
    const process = this.#processOf(host);
    process.crashed = true;
    this.#links.crash(process.address);
  }

  /** Fails the open links between two hosts at both ends. Bytes on their way are lost. */
  resetLinks(a: HostReference, b: HostReference): void {
    this.#links.reset(addressOf(a), addressOf(b));
  }

  /** Lets `durationMs` pass. Rejects with whatever a timer or a receiver throws. */
  async run(durationMs: number): Promise<void> {
    requireRange('The length of a run', durationMs, 0);
    await this.#timeline.advance(durationMs, () => false);
  }

  /** Runs until `condition`, which is asked after every event. Resolves with the time it took. */
  async until(condition: () => boolean, limitMs = DEFAULT_LIMIT_MS): Promise<number> {
    const startMs = this.elapsedMs;
    await this.#runUntil(condition, limitMs, `${condition} was still false`);
    return this.elapsedMs - startMs;
  }

  /** Runs until `promise` settles, and settles as it did. */
  async settle<T>(promise: T | PromiseLike<T>, limitMs = DEFAULT_LIMIT_MS): Promise<T> {
    let settled = false;
    const onSettled = () => {
      settled = true;
    };
    const outcome = Promise.resolve(promise);
    outcome.then(onSettled, onSettled);
    await this.#runUntil(() => settled, limitMs, 'The promise was still pending');
    return outcome;
  }

  async #runUntil(condition: () => boolean, limitMs: number, failure: string): Promise<void> {
    requireRange('limitMs', limitMs, 0);
    if (await this.#timeline.advance(limitMs, condition)) return;
    const message = `${failure} after ${limitMs} simulated ms. Replay it with seed ${this.seed}.`;
    throw new TransportError('TIMEOUT', message);
  }

  #processOf(host: HostReference): SimulatedProcess {
    const address = addressOf(host);
    const run = this.#runs.get(address);
    if (run) return run.process;
    throw new TransportError('UNKNOWN_HOST', `No host is on ${address}. Make it with host().`);
  }

  #freeAddress(): string {
    for (;;) {
      const index = this.#addressCount++;
      const address = `127.0.${Math.floor(index / 254)}.${(index % 254) + 1}:8199`;
      if (!this.#runs.has(address)) return address;
    }
  }
}

function addressOf(host: HostReference): string {
  return typeof host === 'string' ? host : host.address;
}
