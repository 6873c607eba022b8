import { Backoff, sleep } from '@uncorded/transport/internal';
import { type AtomicCallOptions, checkWait, type HandleContext } from '../handle.js';
import { DEFAULT_MAJORITY_MS } from '../table/fields.js';
import type { Rider } from './merged-write.js';

const MAX_BACKOFF_MS = 50;
/** A call that begins near the deadline gets this share of the timeout, so that its outcome is known. */
const LEAST_CALL_SHARE = 1 / 5;
/** An update whose time ran out while another wrote for it looks this often whether that has failed. */
const RIDE_CHECK_MS = 10;

export interface Steps<Present, Next, Result> {
  read(options: AtomicCallOptions): Promise<Present>;
  change(present: Present): Next | PromiseLike<Next>;
  /** `undefined` if another write has come between. */
  write(
    present: Present,
    next: Next,
    options: AtomicCallOptions,
    waiting: Iterable<Rider | undefined>,
  ): Promise<Result | undefined>;
  readonly rider?: Rider | undefined;
}

/** The updates of one key. */
interface Line {
  /** Resolves once all that have joined it have ended. */
  last: Promise<unknown>;
  /** When a write last succeeded. */
  movedAtMs: number;
  /** The update at its head is waiting for the group. */
  isAsking: boolean;
  /** Those behind its head, in order. */
  readonly waiting: Map<object, Rider | undefined>;
}

/** Runs updates. Those of one key wait in line, since all but one would lose a race. */
class Updates {
  readonly #context: HandleContext;
  readonly #lines = new Map<string, Line>();
  #count = 0;

  constructor(context: HandleContext) {
    this.#context = context;
  }

  async run<Present, Next, Result>(
    map: string,
    keys: readonly string[],
    { timeout, signal }: AtomicCallOptions,
    steps: Steps<Present, Next, Result>,
  ): Promise<Result> {
    const { clock, random, Failure, limits } = this.#context;
    const timeoutMs = checkWait('timeout', timeout ?? DEFAULT_MAJORITY_MS, Failure);
    if (this.#count >= (limits?.maxWaitingCalls ?? Infinity)) {
      throw new Failure(
        'TOO_MANY_WAITING_CALLS',
        `${this.#count} updates are waiting already. Wait until there are fewer, or raise limits.maxWaitingCalls.`,
      );
    }
    const startedAtMs = clock.monotonic();
    const { lines, ahead, leave } = this.#join(keys.map((key) => `${map.length}:${map}${key}`));
    // Only a timeout that the caller gave runs on while the line is moving.
    const leftMs = () => {
      const moves = timeout == null ? lines.map(({ movedAtMs }) => movedAtMs) : [];
      return moves.reduce((a, b) => Math.max(a, b), startedAtMs) + timeoutMs - clock.monotonic();
    };
    const timedOut = (why: string) =>
      new Failure('TIMEOUT', `${why} in ${timeoutMs} ms, and nothing was changed.`);
    const ask = async <T>(call: (options: AtomicCallOptions) => Promise<T>) => {
      for (const line of lines) line.isAsking = true;
      try {
        return await call({
          signal,
          timeout: Math.ceil(Math.max(leftMs(), timeoutMs * LEAST_CALL_SHARE)),
        });
      } finally {
        for (const line of lines) line.isAsking = false;
      }
    };
    const { rider } = steps;
    const turn =
      ahead &&
      new Promise<Result | undefined>((resolve) => {
        if (rider) rider.settle = resolve as Rider['settle'];
        void ahead.then(() => resolve(undefined));
      });
    const leftToWaitMs = () => (rider?.isRiding ? Math.max(leftMs(), RIDE_CHECK_MS) : leftMs());
    const stopWaiting = () => {
      for (const { waiting } of lines) waiting.delete(steps);
    };
    for (const { waiting } of lines) waiting.set(steps, rider);
    this.#count++;
    try {
      const merged = await this.#within(turn, leftToWaitMs, signal, () =>
        lines.some(({ isAsking, movedAtMs }) => isAsking && movedAtMs < startedAtMs)
          ? new Failure(
              'NO_QUORUM',
              `No majority of the voters answered in ${timeoutMs} ms, and nothing was changed.`,
            )
          : timedOut('The earlier updates of this key did not end'),
      );
      if (merged) return merged;
      stopWaiting();
      // With jitter, or the caller nearest to the leader would always win.
      const backoff = new Backoff(random, 1, MAX_BACKOFF_MS, [0, 1]);
      for (;;) {
        const present = await ask(steps.read);
        const next = await this.#within(steps.change(present), leftMs, signal, () =>
          timedOut("The update's function did not return"),
        );
        const result = await ask((options) =>
          steps.write(present, next, options, lines[0]?.waiting.values() ?? []),
        );
        if (result !== undefined) {
          for (const line of lines) line.movedAtMs = clock.monotonic();
          return result;
        }
        const waitMs = backoff.nextMs();
        if (waitMs >= leftMs()) throw timedOut('Other writes left this update no turn');
        if (waitMs >= 1) await sleep(clock, waitMs);
      }
    } finally {
      this.#count--;
      stopWaiting();
      leave();
    }
  }

  /** An update joins all its lines at once, so no two can wait for each other. */
  #join(places: readonly string[]) {
    const earlier = places.flatMap((place) => this.#lines.get(place)?.last ?? []);
    const ahead = earlier.length > 0 ? Promise.all(earlier) : undefined;
    let leave!: () => void;
    const last = new Promise<unknown>((resolve) => {
      leave = () => resolve(ahead?.then(() => {}));
    });
    const lines = places.map((place) => {
      const line = this.#lines.get(place) ?? {
        last,
        movedAtMs: -Infinity,
        isAsking: false,
        waiting: new Map(),
      };
      line.last = last;
      this.#lines.set(place, line);
      return line;
    });
    void last.then(() => {
      for (const place of places)
        if (this.#lines.get(place)?.last === last) this.#lines.delete(place);
    });
    return { lines, ahead, leave };
  }

  /** Awaits `work` until the signal aborts or no time is left. */
  #within<T>(
    work: T | PromiseLike<T>,
    leftMs: () => number,
    signal: AbortSignal | undefined,
    late: () => Error,
  ): T | Promise<T> {
    signal?.throwIfAborted();
    if (typeof (work as PromiseLike<T>)?.then !== 'function') return work as T;
    let end!: () => void;
    return new Promise<T>((resolve, reject) => {
      const arm = () =>
        this.#context.clock.after(Math.max(0, leftMs()), check, { keepAlive: true });
      const check = () => {
        if (leftMs() >= 1) timer = arm();
        else reject(late());
      };
      const abort = () => reject(signal!.reason);
      let timer = arm();
      signal?.addEventListener('abort', abort);
      end = () => {
        timer.cancel();
        signal?.removeEventListener('abort', abort);
      };
      (work as PromiseLike<T>).then(resolve, reject);
    }).finally(() => end());
  }
}

const updates = new WeakMap<HandleContext, Updates>();

/** All the handles of a member, or of a client, share their lines. */
export function updatesOf(context: HandleContext): Updates {
  if (!updates.has(context)) updates.set(context, new Updates(context));
  return updates.get(context)!;
}
