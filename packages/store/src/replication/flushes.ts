import { hasCode } from '@uncorded/error';
import type { Clock } from '@uncorded/transport';
import { checkOptions, checkTimeout } from '../check-options.js';
import { invalidOption, StoreError } from '../error.js';
import { checkRoom, type StoreLimits } from '../limits.js';
import type { WhenStored } from '../storage/storage.js';

export interface FlushOptions {
  /** How many other members must confirm. `'all'` is those live at the call, less any that go. */
  peers?: number | 'all';
  /** Milliseconds. The default is 2000. */
  timeout?: number;
}

export interface FlushContext {
  readonly clock: Clock;
  readonly limits: StoreLimits;
  readonly hasStorage: boolean;
  readonly whenStored: WhenStored;
  livePeers(): Iterable<string> | undefined;
  isCutOff(): boolean;
  /** Asks every peer to confirm all changes so far, and returns that point in the sequence. */
  askPeers(): number;
}

const DEFAULT_TIMEOUT_MS = 2000;

class Flush {
  isStored = false;
  readonly confirmedBy = new Set<string>();

  constructor(
    readonly point: number,
    /** A count, or the ids of the peers. `Infinity` stands for all, until it is known who they are. */
    public needed: number | Set<string>,
    readonly settle: (error?: unknown) => void,
  ) {}

  get missing(): number {
    if (typeof this.needed === 'number') return Math.max(0, this.needed - this.confirmedBy.size);
    return this.needed.size;
  }

  check(): void {
    if (this.isStored && this.missing === 0) this.settle();
  }
}

/** The calls that wait until the changes before them are safe. */
export class Flushes {
  /** In the order of their points. */
  readonly #pending = new Set<Flush>();
  readonly #context: FlushContext;

  constructor(context: FlushContext) {
    this.#context = context;
  }

  get count(): number {
    return this.#pending.size;
  }

  async flush(options: FlushOptions | undefined): Promise<number> {
    const { clock, whenStored, livePeers, isCutOff, askPeers } = this.#context;
    const { peers = 0, timeout } = checkOptions(options, ['peers', 'timeout']);
    const timeoutMs = checkTimeout(timeout ?? DEFAULT_TIMEOUT_MS);
    if (peers !== 'all' && !(Number.isInteger(peers) && peers >= 0)) {
      throw invalidOption('peers', "a whole number, or 'all'");
    }
    checkRoom(this.count, 'maxWaitingCalls', this.#context.limits);
    if (peers === 0 && !this.#context.hasStorage) return 0;
    return new Promise((resolve, reject) => {
      const live = peers === 'all' && livePeers();
      const needed = live ? new Set(live) : peers === 'all' ? Infinity : peers;
      const flush = new Flush(peers === 0 ? Infinity : askPeers(), needed, (error) => {
        if (!this.#pending.delete(flush)) return;
        timer.cancel();
        const mayBeCutOff = peers === 'all' && (!error || hasCode(error, 'TIMEOUT'));
        if (mayBeCutOff && isCutOff()) reject(cutOff());
        else if (error) reject(error);
        else resolve(flush.confirmedBy.size);
      });
      const giveUp = () => flush.settle(timedOut(flush, timeoutMs));
      const timer = clock.after(timeoutMs, giveUp, { keepAlive: true });
      this.#pending.add(flush);
      whenStored((error) => {
        if (error) return flush.settle(error);
        flush.isStored = true;
        flush.check();
      });
    });
  }

  confirmed(peerId: string, point: number): void {
    for (const flush of this.#pending) {
      if (flush.point > point || flush.missing === 0) continue;
      if (typeof flush.needed !== 'number' && !flush.needed.delete(peerId)) continue;
      flush.confirmedBy.add(peerId);
      flush.check();
    }
  }

  /**
   * A peer that restarts confirms again under a new id, and one copy must not count as two. So
   * towards a count, a confirmation lasts only as long as its channel. The next one asks afresh.
   */
  channelClosed(peerId: string): void {
    for (const flush of this.#pending) {
      if (typeof flush.needed === 'number' && flush.missing > 0) flush.confirmedBy.delete(peerId);
    }
  }

  livePeersChanged(): void {
    const ids = this.#pending.size > 0 && this.#context.livePeers();
    if (!ids) return;
    const live = new Set(ids);
    for (const flush of this.#pending) {
      if (flush.needed === Infinity)
        flush.needed = new Set([...live].filter((id) => !flush.confirmedBy.has(id)));
      if (typeof flush.needed === 'number') continue;
      for (const id of flush.needed) if (!live.has(id)) flush.needed.delete(id);
      flush.check();
    }
  }

  /** No peer will confirm any more. Those that wait only for the disk go on. */
  abandon(reason: StoreError): void {
    for (const flush of this.#pending) if (flush.missing > 0) flush.settle(reason);
  }
}

function cutOff(): StoreError {
  return new StoreError(
    'CUT_OFF',
    'This member is cut off from most of its cluster, so it can confirm nothing: see health(). The changes stand, and spread once it is back.',
  );
}

function timedOut({ isStored, missing, confirmedBy }: Flush, timeoutMs: number): StoreError {
  let fault = `${confirmedBy.size} of ${confirmedBy.size + missing} members confirmed`;
  if (missing === Infinity) fault = 'this member did not learn who its peers are';
  if (!isStored) fault = "this member's disk did not finish";
  return new StoreError(
    'TIMEOUT',
    `In ${timeoutMs} ms ${fault}. The changes stand, and go on spreading.`,
  );
}
