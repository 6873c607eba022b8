import { rules, StoreError } from '@uncorded/store';
import type { GroupOptions } from '../context.js';
import { Rounds } from './rounds.js';
import { checkSyncOptions, DEFAULT_SYNC_TIMEOUT_MS, type SyncOptions } from './sync.js';

/** `flush` and `sync` with a majority of the voters. Their callers share rounds. */
export class MajorityCalls {
  readonly #store: GroupOptions['store'];
  readonly #flushes: Rounds;
  readonly #syncs: Rounds;

  /** `exchange` runs one round, once the member has started. */
  constructor(
    { clock, store }: GroupOptions,
    exchange: (kind: 'read' | 'write', signal: AbortSignal) => Promise<number>,
  ) {
    this.#store = store;
    this.#flushes = new Rounds(clock, store.limits, (signal) => exchange('write', signal));
    this.#syncs = new Rounds(clock, store.limits, (signal) => exchange('read', signal));
  }

  async flush(timeout: number | undefined): Promise<number> {
    const timeoutMs = rules.checkTimeout(timeout ?? DEFAULT_SYNC_TIMEOUT_MS);
    const message = `In ${timeoutMs} ms no majority of the voters confirmed. The changes stand, and go on spreading.`;
    const [count] = await this.#store.onceWritten(() =>
      Promise.all([
        this.#flushes.wait(timeoutMs, () => new StoreError('TIMEOUT', message)),
        this.#store.flush({ timeout: timeoutMs }),
      ]),
    );
    return count;
  }

  async sync(options: SyncOptions | undefined, timedOut: (timeoutMs: number) => Error) {
    const { maxAgeMs, timeoutMs } = checkSyncOptions(options);
    await this.#syncs.wait(timeoutMs, () => timedOut(timeoutMs), maxAgeMs);
  }

  close(): void {
    this.#flushes.close();
    this.#syncs.close();
  }
}
