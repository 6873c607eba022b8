import { rules, type StoreLimits } from '@uncorded/store';
import type { Clock } from '@uncorded/transport';
import { SuspendAwareClock } from '@uncorded/transport/internal';
import { closed } from '../calls/errors.js';

interface Waiter {
  settle(outcome: { count: number } | { thrown: unknown }): void;
}

interface Round {
  readonly startedAtMs: number;
  readonly waiters: Set<Waiter>;
  readonly ending: AbortController;
}

/**
 * Lets many callers share one exchange with peers. A caller gets a round that starts after its call,
 * or with `maxAgeMs`, one that started no longer before it.
 */
export class Rounds {
  readonly #clock: Clock;
  /** What a round has shown grows old while the machine is suspended too. */
  readonly #ageClock: Clock;
  readonly #limits: StoreLimits;
  /** It has no timeout of its own: its signal ends it. */
  readonly #run: (signal: AbortSignal) => Promise<number>;
  #next = new Set<Waiter>();
  #current: Round | undefined;
  #lastStartedAtMs = -Infinity;
  #isClosed = false;

  constructor(clock: Clock, limits: StoreLimits, run: (signal: AbortSignal) => Promise<number>) {
    this.#clock = clock;
    this.#ageClock = new SuspendAwareClock(clock);
    this.#limits = limits;
    this.#run = run;
  }

  async wait(timeoutMs: number, timedOut: () => Error, maxAgeMs = 0): Promise<number> {
    if (this.#isClosed) throw closed();
    const ageMs = this.#ageClock.monotonic() - this.#lastStartedAtMs;
    if (ageMs >= maxAgeMs) return this.#join(timeoutMs, timedOut, maxAgeMs, true);
    // Ahead of need, so that a busy member's callers never wait.
    if (ageMs > maxAgeMs / 2 && !this.#current && this.#next.size === 0) {
      this.#join(timeoutMs, timedOut, 0, false).catch(() => {});
    }
    return 0;
  }

  close(): void {
    this.#isClosed = true;
    for (const waiter of [...this.#next, ...(this.#current?.waiters ?? [])])
      waiter.settle({ thrown: closed() });
  }

  #join(timeoutMs: number, timedOut: () => Error, maxAgeMs: number, keepAlive: boolean) {
    const current = this.#current;
    rules.checkRoom(
      this.#next.size + (current?.waiters.size ?? 0),
      'maxWaitingCalls',
      this.#limits,
    );
    const isRecent = current && this.#ageClock.monotonic() - current.startedAtMs < maxAgeMs;
    const waiters = isRecent ? current.waiters : this.#next;
    return new Promise<number>((resolve, reject) => {
      const waiter: Waiter = {
        settle: (outcome) => {
          waiters.delete(waiter);
          timer.cancel();
          if (this.#current?.waiters.size === 0) this.#end(this.#current);
          if ('thrown' in outcome) reject(outcome.thrown);
          else resolve(outcome.count);
        },
      };
      const timer = this.#clock.after(timeoutMs, () => waiter.settle({ thrown: timedOut() }), {
        keepAlive,
      });
      if (waiters.add(waiter).size === 1 && !current) queueMicrotask(() => this.#begin());
    });
  }

  #begin(): void {
    if (this.#current || this.#next.size === 0 || this.#isClosed) return;
    const round = {
      startedAtMs: this.#ageClock.monotonic(),
      waiters: this.#next,
      ending: new AbortController(),
    };
    const settle = (outcome: Parameters<Waiter['settle']>[0]) => {
      for (const waiter of round.waiters) waiter.settle(outcome);
    };
    this.#current = round;
    this.#next = new Set();
    this.#run(round.ending.signal).then(
      (count) => {
        this.#lastStartedAtMs = Math.max(this.#lastStartedAtMs, round.startedAtMs);
        settle({ count });
      },
      (thrown) => settle({ thrown }),
    );
  }

  #end(round: Round): void {
    this.#current = undefined;
    round.ending.abort(ENDED);
    this.#begin();
  }
}

/** Made once, since a stack for each round would cost more than the round. */
const ENDED = new Error('Nobody waits for this round any more.');
