import { EventEmitter } from 'node:events';
import { isError } from '@uncorded/error/internal';
import { type Clock, systemClock, type Timer } from '@uncorded/transport';
import { Backoff } from '@uncorded/transport/internal';
import type { Discovery } from './contract.js';
import { DiscoveryError, invalidOption } from './errors.js';
import { wholeNumber } from './options.js';

const DEFAULT_INTERVAL_MS = 5_000;
const DEFAULT_TIMEOUT_MS = 15_000;
/** Short enough that a member waiting to be ready notices soon that an outage has ended. */
const MAX_BACK_OFF_MS = 30_000;
/** Members that started together must not keep asking together. */
const JITTER = [0.8, 1.2] as const;
const MAX_PEERS = 10_000;
export const MAX_DELAY_MS = 24 * 60 * 60 * 1_000;

export interface PollingClock extends Pick<Clock, 'after'> {}

export interface PollingOptions {
  /** Resolves to every peer's URL, or rejects. Never resolve to a part of the list. */
  poll(signal: AbortSignal): readonly string[] | Promise<readonly string[]>;
  /** What is asked, as errors should name it. */
  source?: string;
  /** Milliseconds from the end of a good poll to the next. Default 5,000. */
  interval?: number;
  /** Milliseconds after which a poll is aborted and has failed. Default 15,000. */
  timeout?: number;
  /** Properties that every emitted error gets. */
  errorFields?(): object;
  clock?: PollingClock;
  /** From 0 up to 1, like `Math.random`. */
  random?(): number;
}

/** Turns a function that lists peers into events. It polls while `peer-added` has a listener. */
export class PollingDiscovery extends EventEmitter implements Discovery {
  readonly #options: PollingOptions;
  readonly #source: string;
  readonly #waits: Backoff;
  readonly #timeoutMs: number;
  readonly #clock: PollingClock;
  readonly #peers = new Set<string>();
  #hasAnswered = false;
  /** The wait for the next poll, or the poll in flight. Undefined while nobody listens. */
  #pending: Timer | undefined;

  constructor(options: PollingOptions) {
    super();
    if (typeof options?.poll !== 'function') throw invalidOption('poll', 'give a function.');
    const { interval, timeout } = options;
    this.#options = options;
    this.#source = options.source ?? 'the source of peers';
    const intervalMs = wholeNumber('interval', interval ?? DEFAULT_INTERVAL_MS, MAX_DELAY_MS);
    const random = { fraction: options.random ?? Math.random };
    this.#waits = new Backoff(random, intervalMs, Math.max(intervalMs, MAX_BACK_OFF_MS), JITTER);
    this.#timeoutMs = wholeNumber('timeout', timeout ?? DEFAULT_TIMEOUT_MS, MAX_DELAY_MS);
    this.#clock = options.clock ?? systemClock;
    this.#watchListeners();
  }

  get hasAnswered(): boolean {
    return this.#hasAnswered;
  }

  peers(): string[] {
    return [...this.#peers];
  }

  override removeAllListeners(...event: [event?: string | symbol]): this {
    super.removeAllListeners(...event);
    this.#watchListeners();
    return this;
  }

  #watchListeners(): void {
    this.off('newListener', this.#start).on('newListener', this.#start);
    this.off('removeListener', this.#stop).on('removeListener', this.#stop);
  }

  readonly #start = (event: string | symbol): void => {
    if (event !== 'peer-added' || this.#pending) return;
    // The first poll does without its wait. If it fails, the wait is doubled as after any other.
    this.#waits.reset();
    this.#waits.nextMs();
    this.#pollAfter(0);
  };

  /** Forgets the list, so that the next listener hears of every peer. */
  readonly #stop = (): void => {
    if (this.listenerCount('peer-added') > 0) return;
    this.#pending?.cancel();
    this.#pending = undefined;
    this.#peers.clear();
    this.#hasAnswered = false;
  };

  #pollAfter(delayMs: number): void {
    // Only the first poll has no delay. A program that only listens must live to see it.
    this.#pending = this.#clock.after(delayMs, () => this.#poll(), { keepAlive: delayMs === 0 });
  }

  #poll(): void {
    const controller = new AbortController();
    const deadline = this.#clock.after(this.#timeoutMs, () =>
      settle(() => this.#fail(this.#timedOut())),
    );
    const end = () => {
      deadline.cancel();
      controller.abort();
    };
    // A poll may ignore its signal, so what comes after the end is dropped here.
    const settle = (outcome: () => void) => {
      if (controller.signal.aborted) return;
      end();
      outcome();
    };
    this.#pending = { cancel: end };
    this.#ask(controller.signal).then(
      (peers) => settle(() => this.#succeed(peers)),
      (error) => settle(() => this.#fail(error)),
    );
  }

  async #ask(signal: AbortSignal): Promise<Set<string>> {
    const peers: unknown = await this.#options.poll(signal);
    if (!Array.isArray(peers) || peers.some((peer) => typeof peer !== 'string')) {
      const message = `The poll of ${this.#source} gave no list. Return an array of URLs.`;
      throw new DiscoveryError('INVALID_ANSWER', message);
    }
    if (peers.length > MAX_PEERS) {
      const message = `The poll of ${this.#source} gave over ${MAX_PEERS} peers. List only members.`;
      throw new DiscoveryError('INVALID_ANSWER', message);
    }
    return new Set(peers);
  }

  #succeed(peers: Set<string>): void {
    this.#waits.reset();
    // Scheduled first, so that a listener that throws does not end the polling.
    this.#pollAfter(Math.round(this.#waits.nextMs()));
    const next = this.#pending;
    const wasStopped = () => this.#pending !== next;
    for (const peer of peers) {
      if (this.#peers.has(peer)) continue;
      this.#peers.add(peer);
      this.emit('peer-added', peer);
      if (wasStopped()) return;
    }
    for (const peer of this.#peers) {
      if (peers.has(peer)) continue;
      this.#peers.delete(peer);
      this.emit('peer-removed', peer);
      if (wasStopped()) return;
    }
    this.#hasAnswered = true;
    this.emit('answer');
  }

  #fail(cause: unknown): void {
    this.#pollAfter(Math.round(this.#waits.nextMs()));
    // Node throws an `error` that has no listener, and an outage must not end the process.
    if (this.listenerCount('error') === 0) return;
    const error = isError(cause)
      ? cause
      : new DiscoveryError('DISCOVERY_FAILED', `Could not ask ${this.#source}.`, { cause });
    this.emit('error', Object.assign(error, this.#options.errorFields?.()));
  }

  #timedOut(): DiscoveryError {
    return new DiscoveryError(
      'DISCOVERY_TIMEOUT',
      `No answer for ${this.#source} within ${this.#timeoutMs} ms. Check the network path to it.`,
    );
  }
}
