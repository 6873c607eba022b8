import { setTimeout as sleep } from 'node:timers/promises';
import { codeOf, messageOf, UncordedError } from '@uncorded/error';
import type { ThrottledLog } from '@uncorded/log';
import type { Store, StoreError } from '@uncorded/store';
import { systemRandom } from '@uncorded/transport';
import { Backoff } from '@uncorded/transport/internal';
import { parseLine } from '../format.js';
import { legacyLimits } from '../limits.js';
import { canAskFor } from '../set-names.js';
import { LineSplitter } from './line-splitter.js';
import { notAnOriginal, readStream } from './read-stream.js';

const { maxLineBytes, firstLineTimeoutMs, firstRetryMs, maxRetryMs } = legacyLimits;

/** Imports the stream of one original peer, and connects again whenever it breaks. */
export class Follower {
  /** Resolves at the first line. After a rejection it is over. */
  readonly started: Promise<void>;
  readonly #address: string;
  readonly #store: Store;
  readonly #log: ThrottledLog;
  #markStarted = () => {};
  #hasStarted = false;
  #isStopped = false;
  /** Ends the attempt or the wait that is under way. */
  #interrupt = new AbortController();

  constructor(address: string, store: Store, log: ThrottledLog) {
    this.#address = address;
    this.#store = store;
    this.#log = log;
    this.started = new Promise((resolve, reject) => {
      this.#markStarted = () => {
        this.#hasStarted = true;
        resolve();
      };
      this.#run().catch(reject);
    });
  }

  stop(): void {
    this.#isStopped = true;
    this.#interrupt.abort();
  }

  async #run(): Promise<never> {
    // Until the disk has been read, every id would look unknown.
    await this.#store.loaded;
    const unwatch = this.#store.bridge.watch((_, event) => {
      if (event === 'opened') this.#interrupt.abort();
    });
    try {
      const backoff = new Backoff(systemRandom, firstRetryMs, maxRetryMs);
      while (!this.#isStopped) {
        this.#interrupt = new AbortController();
        const { signal } = this.#interrupt;
        const startMs = performance.now();
        await this.#attempt(signal).catch((error) => signal.aborted || this.#failed(error));
        // Only a stream that lasted clears the back-off: one may break as soon as it opens.
        if (performance.now() - startMs > maxRetryMs) backoff.reset();
        if (signal.aborted) continue;
        await sleep(backoff.nextMs(), undefined, { signal, ref: false }).catch(() => {});
      }
      throw new UncordedError('CLOSED', 'This peer is no longer followed.');
    } finally {
      unwatch();
    }
  }

  #failed(error: unknown): void {
    if (!this.#hasStarted) throw error;
    this.#warn(error, 'cannot follow an original peer');
  }

  async #attempt(interrupt: AbortSignal): Promise<void> {
    // It asks even with no set open, since only a line proves that the peer is an original.
    const names = this.#store.bridge.names().filter(canAskFor);
    const attempt = new AbortController();
    interrupt.addEventListener('abort', () => attempt.abort());
    const deadline = setTimeout(
      () => attempt.abort(notAnOriginal(`sent no line in ${firstLineTimeoutMs} ms`)),
      firstLineTimeoutMs,
    ).unref();
    let hasWorked = false;
    const refuse = (error: unknown) => {
      this.#warn(error, 'refused a line from an original peer');
      if (!hasWorked) attempt.abort(error);
    };
    const lines = new LineSplitter(maxLineBytes, {
      line: (text) => {
        if (attempt.signal.aborted) return;
        try {
          this.#import(text, names);
        } catch (error) {
          return refuse(error);
        }
        if (!hasWorked) this.#warnOfSetsLeftOut();
        hasWorked = true;
        clearTimeout(deadline);
        this.#markStarted();
      },
      tooLong: () => refuse(lineTooLong()),
    });
    try {
      await readStream(this.#address, names, attempt.signal, (chunk) => lines.push(chunk));
    } finally {
      clearTimeout(deadline);
    }
  }

  #import(text: string, names: readonly string[]): void {
    for (const [set, state] of parseLine(text, names)) {
      const onSkip = ({ code }: StoreError) =>
        this.#log.warn(
          `${this.#address} ${set} ${code}`,
          { address: this.#address, set, code },
          'skipped an entry from an original peer',
        );
      this.#store.bridge.import(set, state, onSkip, this);
    }
  }

  #warnOfSetsLeftOut(): void {
    const message = 'cannot ask an original peer for a set of this name; rename the set';
    for (const set of this.#store.bridge.names())
      if (!canAskFor(set)) this.#log.warn(set, { set }, message);
  }

  #warn(error: unknown, message: string): void {
    const address = this.#address;
    this.#log.warn(address, { address, code: codeOf(error), reason: messageOf(error) }, message);
  }
}

function lineTooLong(): UncordedError {
  return new UncordedError(
    'LINE_TOO_LONG',
    `A line is over the limit of ${maxLineBytes} bytes, so none of it was used. The peer's sets must shrink.`,
  );
}
