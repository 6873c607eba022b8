import { UncordedError } from '@uncorded/error';
import { rules, type Store } from '@uncorded/store';
import type { Clock, Timer } from '@uncorded/transport';
import { Rounds } from './rounds.js';

export interface SyncOptions {
  /** How old the state may be, in milliseconds. The default is 0. */
  maxAge?: number;
  /** Milliseconds. The default is 2000. */
  timeout?: number;
}

export const DEFAULT_SYNC_TIMEOUT_MS = 2000;
const RETRY_MS = 20;

export function checkSyncOptions(options: SyncOptions | undefined) {
  const { maxAge = 0, timeout } = rules.checkOptions(options, ['maxAge', 'timeout']);
  if (typeof maxAge !== 'number' || !(maxAge >= 0)) {
    throw rules.invalidOption('maxAge', 'a number of milliseconds, 0 or more');
  }
  return { maxAgeMs: maxAge, timeoutMs: rules.checkTimeout(timeout ?? DEFAULT_SYNC_TIMEOUT_MS) };
}

/** `sync` for a member without voters: it catches up with the first ready peer that answers. */
export class PeerSync {
  readonly #rounds: Rounds;

  /** `livePeers` gives `undefined` until it is known who they are. */
  constructor(clock: Clock, store: Store, livePeers: () => readonly string[] | undefined) {
    const run = (signal: AbortSignal) =>
      new Promise<number>((resolve) => {
        const asked = new Set<string>();
        const unready = new Set<string>();
        let timer: Timer;
        const askAll = () => {
          const live = livePeers();
          // Where nobody is ready, there is nothing more to learn than what each holds.
          if (live?.every((id) => unready.has(id))) resolve(0);
          for (const id of live?.filter((it) => !asked.has(it)) ?? []) {
            asked.add(id);
            store.catchUpWith(id, signal).then(
              (isReady) => (isReady ? resolve(1) : unready.add(id)),
              () => asked.delete(id),
            );
            // One at a time is enough while peers answer.
            break;
          }
          timer = clock.after(RETRY_MS, askAll);
        };
        signal.addEventListener('abort', () => timer.cancel());
        askAll();
      });
    this.#rounds = new Rounds(clock, store.limits, run);
  }

  async sync(options?: SyncOptions): Promise<void> {
    const { maxAgeMs, timeoutMs } = checkSyncOptions(options);
    const timedOut = () =>
      new UncordedError(
        'TIMEOUT',
        `No ready peer answered in ${timeoutMs} ms, so this member's data may be old.`,
      );
    await this.#rounds.wait(timeoutMs, timedOut, maxAgeMs);
  }

  close(): void {
    this.#rounds.close();
  }
}
