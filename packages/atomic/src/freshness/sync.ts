import { UncordedError } from '@uncorded/error';
import { rules, type Store } from '@uncorded/store';
import type { Clock, Timer } from '@uncorded/transport';
import { Rounds } from './rounds.js';

export interface SyncOptions {
  /** How old the state may be, in milliseconds. The default is 0. */
  maxAge?: number;
  /** Milliseconds. The default is 2000. */
  timeout?: number;
  /** Catches up with every live peer instead, and so waits for one that is silent. */
  peers?: 'all';
}

export const DEFAULT_SYNC_TIMEOUT_MS = 2000;
const RETRY_MS = 20;

export function checkSyncOptions(options: SyncOptions | undefined) {
  const {
    maxAge = 0,
    timeout,
    peers,
  } = rules.checkOptions(options, ['maxAge', 'timeout', 'peers']);
  if (peers !== undefined && peers !== 'all') throw rules.invalidOption('peers', "'all'");
  if (typeof maxAge !== 'number' || !(maxAge >= 0)) {
    throw rules.invalidOption('maxAge', 'a number of milliseconds, 0 or more');
  }
  return { maxAgeMs: maxAge, timeoutMs: rules.checkTimeout(timeout ?? DEFAULT_SYNC_TIMEOUT_MS) };
}

/** `sync` with no voters in it: it catches up with the first ready peer that answers, or with all. */
export class PeerSync {
  readonly #withAny: Rounds;
  readonly #withAll: Rounds;

  /** `livePeers` gives `undefined` until it is known who they are. */
  constructor(clock: Clock, store: Store, livePeers: () => readonly string[] | undefined) {
    const run = (needsAll: boolean) => (signal: AbortSignal) =>
      new Promise<number>((resolve) => {
        const asked = new Set<string>();
        const answered = new Set<string>();
        let timer: Timer;
        const askAll = () => {
          const live = livePeers();
          // Even where nobody is ready, there is nothing more to learn than what each holds.
          if (live?.every((id) => answered.has(id))) resolve(0);
          for (const id of live?.filter((it) => !asked.has(it)) ?? []) {
            asked.add(id);
            store.catchUpWith(id, signal).then(
              (isReady) => (isReady && !needsAll ? resolve(1) : answered.add(id)),
              () => asked.delete(id),
            );
            // One at a time is enough while peers answer.
            if (!needsAll) break;
          }
          timer = clock.after(RETRY_MS, askAll);
        };
        signal.addEventListener('abort', () => timer.cancel());
        askAll();
      });
    this.#withAny = new Rounds(clock, store.limits, run(false));
    this.#withAll = new Rounds(clock, store.limits, run(true));
  }

  async sync(options?: SyncOptions): Promise<void> {
    const { maxAgeMs, timeoutMs } = checkSyncOptions(options);
    const [rounds, who] = options?.peers
      ? [this.#withAll, 'Not every live peer']
      : [this.#withAny, 'No ready peer'];
    const timedOut = () =>
      new UncordedError(
        'TIMEOUT',
        `${who} answered in ${timeoutMs} ms, so this member's data may be old.`,
      );
    await rounds.wait(timeoutMs, timedOut, maxAgeMs);
  }

  close(): void {
    this.#withAny.close();
    this.#withAll.close();
  }
}
