import type { Clock } from '@uncorded/transport';
import type { RemotePeer } from '../replication/peer-protocol.js';
import type { Issuer } from './issuer.js';
import type { Takes } from './takes.js';

/** `kept`: every peer refused, or there was none. `unclear`: the successor that was asked did not say. */
export type HandOverOutcome = 'inherited' | 'kept' | 'unclear';

export interface HandOverContext {
  readonly clock: Clock;
  readonly issuer: Issuer;
  readonly takes: Takes;
  peers(): Iterable<RemotePeer>;
  isRetiring(peerId: string): boolean;
  /** Asks every peer to confirm that it holds this member's whole state, and returns that point. */
  syncPeers(): number;
}

/** What a member does before it leaves: finds one successor, ends its takes, and sees its changes safe. */
export class HandOver {
  readonly #context: HandOverContext;
  #successor: { peer: RemotePeer; isAccepted?: boolean } | undefined;
  #refusers = new WeakSet<RemotePeer>();
  #passingOn: Promise<HandOverOutcome> | undefined;
  /** It has taken its claim off the disk at some time, in order to ask a peer. */
  #hasReleased = false;
  /** Looks again at what the hand-over is waiting for. */
  #recheck = () => {};

  constructor(context: HandOverContext) {
    this.#context = context;
  }

  get isPassingOn(): boolean {
    return this.#passingOn !== undefined;
  }

  /** Never rejects, and takes at most twice `timeoutMs`. Peers confirm all that precedes `onLastSync`. */
  async run(timeoutMs: number, onLastSync: () => void): Promise<HandOverOutcome> {
    const { issuer, takes, syncPeers } = this.#context;
    const outcome = await this.passOn(timeoutMs);
    await this.#within(timeoutMs, async (until) => {
      let areTakesFinished = false;
      void takes.finished().then(() => {
        areTakesFinished = true;
        this.#recheck();
      });
      await until(() => areTakesFinished);
      onLastSync();
      const last = syncPeers();
      await until(() => this.#peers().every((peer) => peer.confirmedUpTo >= last));
      // `kept` promises that a restart goes on as the issuer, so the claim must be back on the disk.
      const isTakenBack = outcome === 'kept' && this.#hasReleased;
      if (isTakenBack || issuer.hasUnstoredWins) await this.#sync(until);
    });
    return outcome;
  }

  /** Gives its replicas to one peer, or joins the search that is under way. */
  passOn(timeoutMs: number): Promise<HandOverOutcome> {
    this.#passingOn ??= this.#within(timeoutMs, (until) => this.#findSuccessor(until)).then(
      (outcome) => {
        this.#passingOn = undefined;
        if (outcome === 'kept') this.#context.issuer.answerAgain();
        return outcome;
      },
    );
    return this.#passingOn;
  }

  /** It is not retiring, and has not refused for being about to leave. */
  mayAccept(peer: RemotePeer): boolean {
    return !this.#refusers.has(peer) && !this.#context.isRetiring(peer.id);
  }

  /** They may have resumed since. */
  forgetRefusals(): void {
    this.#refusers = new WeakSet();
  }

  /** A peer has confirmed something, or has gone. */
  peersChanged(): void {
    this.#recheck();
  }

  answered(peer: RemotePeer, isAccepted: boolean): void {
    if (this.#successor?.peer !== peer) return;
    this.#successor.isAccepted ??= isAccepted;
    this.#recheck();
  }

  async #findSuccessor(until: Until): Promise<HandOverOutcome> {
    const { issuer, isRetiring, syncPeers } = this.#context;
    issuer.stopAnswering();
    // The successor must hold every removal that this member granted, so this comes after the stop.
    const point = syncPeers();
    const asked = new Set<string>();
    // One that is retiring may exit before it refuses, and nobody else could be asked then.
    const candidates = () => this.#peers().filter(({ id }) => !asked.has(id) && !isRetiring(id));
    const synced = () => candidates().find(({ confirmedUpTo }) => confirmedUpTo >= point);
    for (;;) {
      const isInTime = await until(() => candidates().length === 0 || synced() !== undefined);
      const peer = synced();
      if (!isInTime || !peer) return 'kept';
      asked.add(peer.id);
      const replicas = issuer.release();
      this.#hasReleased = true;
      // Or a crash would bring the claim back, beside the successor's.
      const isReleased = await this.#sync(until);
      if (!isReleased || !this.#peers().includes(peer)) {
        issuer.adopt(replicas);
        if (!isReleased) return 'kept';
        continue;
      }
      const successor: { peer: RemotePeer; isAccepted?: boolean } = { peer };
      this.#successor = successor;
      peer.send({ type: 'handOver', replicas });
      await until(() => successor.isAccepted !== undefined || !this.#peers().includes(peer));
      this.#successor = undefined;
      // It may have accepted, and two issuers could each give one entry away.
      if (successor.isAccepted === undefined) return 'unclear';
      if (successor.isAccepted) return 'inherited';
      this.#refusers.add(peer);
      issuer.adopt(replicas);
    }
  }

  /** Resolves with whether the disk, if there is one, holds this member's state in time. */
  async #sync(until: Until): Promise<boolean> {
    let result: { error: unknown } | undefined;
    this.#context.issuer.whenSynced((error) => {
      result = { error };
      this.#recheck();
    });
    return (await until(() => result !== undefined)) && !result?.error;
  }

  #peers(): RemotePeer[] {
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
