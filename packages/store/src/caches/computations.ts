import type { Moment } from '@uncorded/crdt/internal';
import type { Clock } from '@uncorded/transport';
import { oncePerTurn } from '@uncorded/transport/internal';
import { closedError, StoreError } from '../error.js';
import { checkRoom, type StoreLimits } from '../limits.js';
import { nameOf, placeOf } from '../replica/collection-id.js';
import type { Replica } from '../replica/replica.js';
import type { CacheContents } from './contents.js';
import type { CachePeers, Turn } from './peers.js';
import type { Seen } from './stamps.js';
import { WaitingLines } from './waiting-lines.js';

/** One call of `fetch` that has missed. */
export interface Miss {
  readonly contents: CacheContents;
  readonly key: string;
  readonly tags: readonly string[];
  readonly timeoutMs: number;
  readonly signal: AbortSignal | undefined;
  compute(context: { signal: AbortSignal }): unknown;
  /** Takes what `compute` gave, and returns what the callers get. With `began` it keeps it too. */
  accept(value: unknown, began: Beginning | undefined): () => unknown;
}

export interface Beginning {
  readonly seen: Seen;
  readonly at: Moment;
}

/** Gives each caller its value. `undefined` if there is none, and the next caller must try. */
type Outcome = (() => unknown) | undefined;

/** The one caller of this member that waits for a key's turn, or has it. */
interface Computation {
  readonly miss: Miss;
  began?: Beginning;
  turn?: Turn | undefined;
}

export interface ComputationsOptions {
  readonly replica: Replica;
  readonly clock: Clock;
  readonly limits: StoreLimits;
  readonly peers: CachePeers;
  onError(error: unknown): void;
}

/** Lets one caller compute a missing key, while the others wait. Each computes in its own context. */
export class Computations {
  readonly invalidated: () => void;
  readonly #byPlace = new Map<string, Computation>();
  readonly #waiting = new WaitingLines<Outcome>();
  readonly #calls = new Set<AbortController>();
  readonly #options: ComputationsOptions;

  constructor(options: ComputationsOptions) {
    const checkSoon = oncePerTurn(options.clock, () => {
      for (const place of [...this.#byPlace.keys()]) this.#unbeaten(place);
    });
    this.#options = options;
    this.invalidated = () => this.#byPlace.size > 0 && checkSoon();
  }

  /** Calls that wait or compute. */
  get count(): number {
    return this.#calls.size;
  }

  async fetch(miss: Miss): Promise<unknown> {
    const { replica, clock, limits } = this.#options;
    const { contents, key, timeoutMs, signal: callers } = miss;
    replica.checkOpen();
    checkRoom(this.count, 'maxWaitingCalls', limits);
    const controller = new AbortController();
    const { signal } = controller;
    const abort = () => controller.abort(callers?.reason);
    const expire = () => controller.abort(timeoutError(timeoutMs));
    const timer = clock.after(timeoutMs, expire, { keepAlive: true });
    const place = placeOf(contents.collection, key);
    callers?.addEventListener('abort', abort);
    this.#calls.add(controller);
    try {
      for (;;) {
        const outcome = await (this.#unbeaten(place)
          ? this.#waiting.wait(place, signal)
          : this.#lead(place, miss, signal));
        if (outcome) return outcome();
        signal.throwIfAborted();
        const hit = contents.read(key);
        if (hit) return hit.value;
      }
    } finally {
      this.#calls.delete(controller);
      if (!this.#byPlace.has(place)) this.#waiting.wakeFirst(place);
      timer.cancel();
      callers?.removeEventListener('abort', abort);
    }
  }

  /** Computes a stale key again, unless that is under way. Nobody waits for it. */
  refresh(miss: Miss): void {
    if (this.#unbeaten(placeOf(miss.contents.collection, miss.key))) return;
    const { replica, onError } = this.#options;
    this.fetch({ ...miss, signal: undefined }).catch((error) => replica.isClosed || onError(error));
  }

  close(): void {
    for (const controller of this.#calls) controller.abort(closedError());
  }

  async #lead(place: string, miss: Miss, signal: AbortSignal): Promise<Outcome> {
    const computation: Computation = { miss };
    let outcome: Outcome;
    this.#byPlace.set(place, computation);
    try {
      outcome = await new Promise<Outcome>((resolve, reject) => {
        signal.addEventListener('abort', () => reject(signal.reason));
        this.#compute(place, computation, signal).then(resolve, reject);
      });
      return outcome;
    } finally {
      this.#end(place, computation, outcome);
    }
  }

  async #compute(place: string, computation: Computation, signal: AbortSignal): Promise<Outcome> {
    const { replica, peers } = this.#options;
    const { contents, key, tags, timeoutMs, compute, accept } = computation.miss;
    const isNeeded = () => !signal.aborted && !contents.peek(key);
    const cache = nameOf(contents.collection);
    const turn = await peers.takeTurn({ cache, key, timeoutMs, isNeeded });
    if (!turn || !isNeeded()) {
      turn?.end();
      return undefined;
    }
    const began = { seen: contents.markers.seen, at: replica.moment() };
    const old = contents.current(key);
    Object.assign(computation, { turn, began });
    const value = await compute({ signal });
    if (signal.aborted) return undefined;
    // A value that was set meanwhile is newer than this one.
    const isOutdated = (contents.current(key) ?? old) !== old;
    const isKept = !isOutdated && !contents.markers.beat(began.seen, key, tags);
    if (!isKept) this.#unbeaten(place);
    return accept(value, isKept ? began : undefined);
  }

  /** A computation that a delete has beaten goes on for its own caller. Others need not wait for it. */
  #unbeaten(place: string): Computation | undefined {
    const computation = this.#byPlace.get(place);
    if (!computation?.began) return computation;
    const { contents, key, tags } = computation.miss;
    if (!contents.markers.beat(computation.began.seen, key, tags)) return computation;
    this.#end(place, computation, undefined);
    return undefined;
  }

  #end(place: string, computation: Computation, outcome: Outcome): void {
    if (this.#byPlace.get(place) !== computation) return;
    this.#byPlace.delete(place);
    computation.turn?.end();
    if (outcome) this.#waiting.wakeAll(place, outcome);
    // Only one can try next. Waking all for each failure would take the square of their number.
    else this.#waiting.wakeFirst(place);
  }
}

function timeoutError(timeoutMs: number): StoreError {
  const message = `The value was not computed within ${timeoutMs} ms. If it takes longer, raise the timeout of fetch.`;
  return new StoreError('TIMEOUT', message);
}
