import { setMaxListeners } from 'node:events';
import { UncordedError } from '@uncorded/error';
import { rules, type Store } from '@uncorded/store';
import type { Clock, Timer } from '@uncorded/transport';
import { cutOff } from '../calls/errors.js';
import { Rounds } from './rounds.js';

export interface SyncOptions {
  /** How old the state may be, in milliseconds. The default is 0. */
  maxAge?: number;
  /** Milliseconds. The default is 2000. */
  timeout?: number;
  /**
   * `'all'` catches up with every live peer instead, and so waits for one that is silent. `'half'`
   * catches up with so many that they and this member are half of the cluster.
   */
  peers?: 'all' | 'half';
}

export const DEFAULT_SYNC_TIMEOUT_MS = 2000;
const RETRY_MS = 20;

export function checkSyncOptions(options: SyncOptions | undefined) {
  const {
    maxAge = 0,
    timeout,
    peers,
  } = rules.checkOptions(options, ['maxAge', 'timeout', 'peers']);
  if (peers !== undefined && peers !== 'all' && peers !== 'half') {
    throw rules.invalidOption('peers', "'all' or 'half'");
  }
  if (typeof maxAge !== 'number' || !(maxAge >= 0)) {
    throw rules.invalidOption('maxAge', 'a number of milliseconds, 0 or more');
  }
  return { maxAgeMs: maxAge, timeoutMs: rules.checkTimeout(timeout ?? DEFAULT_SYNC_TIMEOUT_MS) };
}

export interface Surroundings {
  /** `undefined` until it is known who they are. */
  livePeers(): readonly string[] | undefined;
  /** How many peers make half of the cluster with this member. */
  peersNeeded(): number;
  isCutOff(): boolean;
}

type Goal = 'any' | NonNullable<SyncOptions['peers']>;

/** `sync` with no voters in it: it catches up with the first ready peer that answers, or with more. */
export class PeerSync {
  readonly #clock: Clock;
  readonly #store: Store;
  readonly #surroundings: Surroundings;
  readonly #rounds: Record<Goal, Rounds>;

  constructor(clock: Clock, store: Store, surroundings: Surroundings) {
    this.#clock = clock;
    this.#store = store;
    this.#surroundings = surroundings;
    const roundsFor = (goal: Goal) =>
      new Rounds(clock, store.limits, (signal) => this.#run(goal, signal));
    this.#rounds = { any: roundsFor('any'), half: roundsFor('half'), all: roundsFor('all') };
  }

  async sync(options?: SyncOptions): Promise<void> {
    const { maxAgeMs, timeoutMs } = checkSyncOptions(options);
    const goal = options?.peers ?? 'any';
    const timedOut = () => {
      if (goal === 'half' || this.#surroundings.isCutOff()) return cutOff();
      const who = goal === 'all' ? 'Not every live peer' : 'No ready peer';
      const message = `${who} answered in ${timeoutMs} ms, so this member's data may be old.`;
      return new UncordedError('TIMEOUT', message);
    };
    await this.#rounds[goal].wait(timeoutMs, timedOut, maxAgeMs);
  }

  close(): void {
    for (const rounds of Object.values(this.#rounds)) rounds.close();
  }

  #run(goal: Goal, signal: AbortSignal): Promise<number> {
    const { livePeers, peersNeeded, isCutOff } = this.#surroundings;
    // There is one for each peer that is asked.
    setMaxListeners(0, signal);
    return new Promise((resolve, reject) => {
      const asked = new Set<string>();
      const answered = new Set<string>();
      const askedAt = new Map<string, number>();
      let turn = 0;
      let hasReadyAnswer = false;
      let timer: Timer;
      const isMet = (live: readonly string[]) =>
        (goal === 'any' && hasReadyAnswer) ||
        (goal === 'half' && answered.size >= peersNeeded()) ||
        // Even where nobody is ready, there is nothing more to learn than what each holds.
        live.every((id) => answered.has(id));
      const check = () => {
        const live = livePeers();
        if (!live || !isMet(live)) return false;
        if (isCutOff()) reject(cutOff());
        else resolve(answered.size);
        return true;
      };
      const ask = (id: string) => {
        asked.add(id);
        askedAt.set(id, ++turn);
        this.#store.catchUpWith(id, signal).then(
          (isReady) => {
            answered.add(id);
            hasReadyAnswer ||= isReady;
            check();
          },
          () => asked.delete(id),
        );
      };
      const askMore = () => {
        timer = this.#clock.after(RETRY_MS, askMore);
        if (check()) return;
        // Those that failed go last, and no more are asked than would do if all answered.
        const rest = (livePeers() ?? []).filter((id) => !asked.has(id));
        rest.sort((a, b) => (askedAt.get(a) ?? 0) - (askedAt.get(b) ?? 0));
        const wanted = { any: 1, half: peersNeeded() - answered.size, all: Infinity }[goal];
        for (const id of rest.slice(0, wanted)) ask(id);
      };
      signal.addEventListener('abort', () => timer.cancel());
      askMore();
    });
  }
}
