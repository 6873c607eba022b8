import type { Clock } from '../environment.js';
import type { Correspondent } from '../replication/peer-protocol.js';
import type { Ownership } from './ownership.js';
import type { Takes } from './takes.js';

/** `kept`: every peer refused, or there was none. `unclear`: the heir that was asked did not say. */
export type HandOverOutcome = 'inherited' | 'kept' | 'unclear';

export interface HandOverContext {
  readonly clock: Clock;
  readonly ownership: Ownership;
  readonly takes: Takes;
  peers(): Iterable<Correspondent>;
  /** Asks every peer to confirm that it holds this member's whole state, and returns that point. */
  syncPeers(): number;
}

/** What a member does before it leaves: finds one heir, ends its takes, and sees its changes safe. */
export class HandOver {
  readonly #context: HandOverContext;
  #heir: { peer: Correspondent; isAccepted?: boolean } | undefined;
  /** Looks again at what the hand-over is waiting for. */
  #recheck = () => {};

  constructor(context: HandOverContext) {
    this.#context = context;
  }

  /** Never rejects, and takes at most twice `timeoutMs`. */
  async run(timeoutMs: number): Promise<HandOverOutcome> {
    const { ownership, takes, syncPeers } = this.#context;
    ownership.stopAnswering();
    // The heir must hold every removal that this member granted, so this comes after the stop.
    const point = syncPeers();
    const outcome = await this.#within(timeoutMs, (until) => this.#findHeir(point, until));
    if (outcome === 'kept') ownership.answerAgain();
    await this.#within(timeoutMs, async (until) => {
      let areTakesFinished = false;
      void takes.finished().then(() => {
        areTakesFinished = true;
        this.#recheck();
      });
      await until(() => areTakesFinished);
      const last = syncPeers();
      await until(() => this.#peers().every((peer) => peer.confirmedUpTo >= last));
    });
    return outcome;
  }

  /** A peer has confirmed something, or has gone. */
  peersChanged(): void {
    this.#recheck();
  }

  answered(peer: Correspondent, isAccepted: boolean): void {
    if (this.#heir?.peer !== peer) return;
    this.#heir.isAccepted ??= isAccepted;
    this.#recheck();
  }

  async #findHeir(point: number, until: Until): Promise<HandOverOutcome> {
    const { ownership } = this.#context;
    const asked = new Set<string>();
    const candidates = () => this.#peers().filter(({ id }) => !asked.has(id));
    const synced = () => candidates().find(({ confirmedUpTo }) => confirmedUpTo >= point);
    for (;;) {
      const isInTime = await until(() => candidates().length === 0 || synced() !== undefined);
      const peer = synced();
      if (!isInTime || !peer) return 'kept';
      asked.add(peer.id);
      const replicas = ownership.release();
      const heir: { peer: Correspondent; isAccepted?: boolean } = { peer };
      this.#heir = heir;
      peer.send({ type: 'bequeath', replicas });
      await until(() => heir.isAccepted !== undefined || !this.#peers().includes(peer));
      this.#heir = undefined;
      // It may have accepted, and two owners could each give one entry away.
      if (heir.isAccepted === undefined) return 'unclear';
      if (heir.isAccepted) return 'inherited';
      ownership.adopt(replicas);
    }
  }

  #peers(): Correspondent[] {
    return [...this.#context.peers()];
  }

  async #within<T>(timeoutMs: number, steps: (until: Until) => Promise<T>): Promise<T> {
    let isLate = false;
    const giveUp = () => {
      isLate = true;
      this.#recheck();
    };
    const timer = this.#context.clock.after(timeoutMs, giveUp, { keepAlive: true });
    try {
      return await steps(
        (condition) =>
          new Promise((resolve) => {
            this.#recheck = () => (isLate || condition()) && resolve(!isLate);
            this.#recheck();
          }),
      );
    } finally {
      timer.cancel();
      this.#recheck = () => {};
    }
  }
}

/** Waits for a condition. Resolves with false if time ran out. */
type Until = (condition: () => boolean) => Promise<boolean>;
