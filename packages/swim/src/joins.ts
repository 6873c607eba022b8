import { attemptFor } from './attempt.js';
import type { Context } from './context.js';
import { SwimError } from './errors.js';
import { type JoinRetries, MAX_SEEDS } from './join-retries.js';
import { isAddress, MAX_ADDRESS_BYTES } from './member.js';

const MAX_SEEDS_IN_ERROR = 5;

interface PendingJoin {
  unanswered: Set<string>;
  settle(error?: SwimError): void;
}

export function checkSeeds(addresses: string | readonly string[]): string[] {
  const seeds = typeof addresses === 'string' ? [addresses] : addresses;
  if (!Array.isArray(seeds) || seeds.length > MAX_SEEDS || ![...seeds].every(isAddress)) {
    throw new SwimError(
      'INVALID_ADDRESS',
      `join() takes up to ${MAX_SEEDS} addresses, such as ['10.0.0.1:7946'], each a printable string of 1 to ${MAX_ADDRESS_BYTES} bytes.`,
    );
  }
  return [...seeds];
}

/** The calls to `join` that wait for a seed to answer. */
export class Joins {
  readonly #context: Context;
  readonly #retries: JoinRetries;
  readonly #pending = new Set<PendingJoin>();

  constructor(context: Context, retries: JoinRetries) {
    this.#context = context;
    this.#retries = retries;
  }

  start(seeds: string[]): Promise<void> {
    if (seeds.length === 0) return Promise.resolve();
    const { joinTimeoutMs } = this.#context.tuning;
    return new Promise((resolve, reject) => {
      const join: PendingJoin = {
        unanswered: new Set(seeds),
        settle: (error) => {
          timer.cancel();
          this.#pending.delete(join);
          if (error) reject(error);
          else resolve();
        },
      };
      const timer = attemptFor(
        this.#context,
        joinTimeoutMs,
        () => {
          for (const seed of join.unanswered) this.#retries.pingSeed(seed);
        },
        () => join.settle(noAnswer([...join.unanswered], joinTimeoutMs)),
      );
      this.#pending.add(join);
    });
  }

  /** A member's answer to itself ends a join only if there is no other seed to wait for. */
  receiveAnswer(seed: string, isSelf: boolean): void {
    for (const join of this.#pending) {
      if (join.unanswered.delete(seed) && (!isSelf || join.unanswered.size === 0)) join.settle();
    }
  }

  /** Gives the seeds that were still awaited. */
  cancel(error: SwimError): string[] {
    const joins = [...this.#pending];
    for (const join of joins) join.settle(error);
    return joins.flatMap((join) => [...join.unanswered]);
  }
}

function noAnswer(seeds: string[], timeoutMs: number): SwimError {
  const named = seeds.slice(0, MAX_SEEDS_IN_ERROR).join(', ');
  const others = seeds.length - MAX_SEEDS_IN_ERROR;
  return new SwimError(
    'JOIN_FAILED',
    `No seed answered within ${timeoutMs} ms: ${named}${others > 0 ? ` and ${others} more` : ''}. Check that one is running, has the same cluster name, and that datagrams reach it. They are still retried in the background.`,
  );
}
