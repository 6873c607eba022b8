import { AsyncResource } from 'node:async_hooks';
import { isAsyncFunction } from 'node:util/types';
import { codeOf } from '@uncorded/error';
import type { Clock } from '@uncorded/transport';
import type { AtomicCallOptions, ExpiryOptions } from '../handle.js';

/** A merged write is closed at any of these, so that its functions do not hold up the event loop. */
export const MAX_MERGED_UPDATES = 1000;
const MAX_MERGED_BYTES = 1024 * 1024;
const MAX_MERGED_MS = 5;

type Options = AtomicCallOptions & ExpiryOptions;
type Written = { value: unknown; version: number };

/** A member's way to write the last value of several updates, for all of them. */
export interface Merger {
  isAvailable(): boolean;
  /** Checks a value as a write does. */
  encode(value: unknown): string;
  decode(text: string): unknown;
  /** Uses up `count` versions, and gives the last, or `undefined` if the key has another than `version`. */
  write(
    write: { name: string; key: string; text: string; version: number; count: number },
    options: Options,
  ): Promise<number | undefined>;
}

/** An update of one key that waits in line. The one at the head may run its function, and write for it. */
export class Rider {
  /** A write that holds its change is under way, so it must not time out. */
  isRiding = false;
  /** What the write before it stored, and any promise that its function has returned for that. */
  headStart: (Written & { next: PromiseLike<unknown> | undefined }) | undefined;
  /** Set while it waits. */
  settle: ((outcome: Written | Promise<never>) => void) | undefined;
  readonly merger: Merger;
  readonly #options: Options;
  readonly #change: (value: never) => unknown;
  readonly #scope = new AsyncResource('Update');

  constructor(merger: Merger, change: (value: never) => unknown, options: Options) {
    this.merger = merger;
    this.#change = change;
    this.#options = options;
  }

  /** An `expiresAt` that has passed removes the key, which the next function would have to see. */
  mayRideWith(head: Rider): boolean {
    const [ours, theirs] = [this.#options, head.#options];
    return (
      this.merger === head.merger &&
      ours.timeout === theirs.timeout &&
      ours.signal === theirs.signal &&
      ours.ttl === theirs.ttl &&
      (ours.expiresAt ?? theirs.expiresAt) == null
    );
  }

  /** It may act on its value, so it must get one that was stored. */
  get isAsync(): boolean {
    return isAsyncFunction(this.#change);
  }

  change(value: unknown): unknown {
    return this.#scope.runInAsyncScope(this.#change as (value: unknown) => unknown, null, value);
  }
}

/**
 * Runs the functions of those that wait behind `head`, each on the value of the one before, and writes
 * the last value. None learns its outcome unless that wins, since what it saw might never have been so.
 */
export async function writeMerged(
  head: Rider,
  waiting: Iterable<Rider | undefined>,
  write: { name: string; key: string; value: unknown; version: number },
  options: Options,
  clock: Clock,
): Promise<Written | undefined> {
  const { merger } = head;
  const { name, key, value, version } = write;
  const texts = [merger.encode(value)];
  const rides: { rider: Rider; at?: number; thrown?: unknown }[] = [];
  let started: { rider: Rider; next?: PromiseLike<unknown> } | undefined;
  let bytes = 0;
  const closesAtMs = clock.monotonic() + MAX_MERGED_MS;
  for (const rider of waiting) {
    const text = texts.at(-1)!;
    bytes += text.length;
    if (rides.length + 1 >= MAX_MERGED_UPDATES || bytes > MAX_MERGED_BYTES) break;
    if (!rider?.mayRideWith(head) || clock.monotonic() > closesAtMs) break;
    if (rider.isAsync) {
      started = { rider };
      break;
    }
    try {
      const next = rider.change(merger.decode(text)) as PromiseLike<unknown> | undefined;
      if (typeof next?.then === 'function') {
        const promise = Promise.resolve(next);
        promise.catch(() => {});
        started = { rider, next: promise };
        break;
      }
      rides.push({ rider, at: texts.push(merger.encode(next)) - 1 });
    } catch (thrown) {
      rides.push({ rider, thrown });
    }
    rider.isRiding = true;
  }
  const count = texts.length;
  try {
    const last = await merger.write({ name, key, text: texts.at(-1)!, version, count }, options);
    if (last === undefined) return undefined;
    const written = (at: number) => ({
      value: merger.decode(texts[at]!),
      version: last - count + 1 + at,
    });
    if (started) started.rider.headStart = { ...written(count - 1), next: started.next };
    for (const { rider, at, thrown } of rides)
      rider.settle!(at === undefined ? Promise.reject(thrown) : written(at));
    return written(0);
  } catch (error) {
    // After any other error nothing was written, and each tries for itself.
    if (codeOf(error) === 'OUTCOME_UNKNOWN')
      for (const { rider } of rides) rider.settle!(Promise.reject(error));
    if (codeOf(error) !== 'STORE_FULL' || count === 1) throw error;
  } finally {
    for (const { rider } of rides) rider.isRiding = false;
  }
  // The head's own value may need no more room.
  const own = await merger.write({ name, key, text: texts[0]!, version, count: 1 }, options);
  return own === undefined ? undefined : { value: merger.decode(texts[0]!), version: own };
}
