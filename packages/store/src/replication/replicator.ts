import type { Clock, Timer } from '@uncorded/transport';
import { oncePerTurn } from '@uncorded/transport/internal';
import type { StoreLimits } from '../limits.js';
import type { Replica } from '../replica/replica.js';
import type { WhenStored } from '../storage/storage.js';
import type { Channel, Peer } from './channel.js';
import {
  type PeerContext,
  PeerProtocol,
  type RemotePeer,
  type TakeFrame,
} from './peer-protocol.js';
import type { Pushes } from './pushes.js';
import { RepairQueue } from './repair-queue.js';
import { newReplicationCounters, type ReplicationCounters } from './stats.js';
import { noChannel } from './waits.js';

/** Each tick compares states with one peer, so idle traffic is the same at any cluster size. */
const TICK_MS = 1000;
/** While a mass of records expires, all states differ, and repairs would only add to the work. */
const MAX_TICKS_LEFT_TO_EXPIRY = 10;

export interface ReplicatorOptions {
  readonly replica: Replica;
  readonly pushes: Pushes;
  readonly clock: Clock;
  readonly limits: StoreLimits;
  readonly whenStored: WhenStored;
  readonly isEncrypted: boolean;
  onClockSkew(peerId: string, skewMs: number): void;
  connected(peer: RemotePeer): void;
  received(peer: RemotePeer, frame: TakeFrame): void;
  confirmed(peer: RemotePeer): void;
  closed(peer: RemotePeer): void;
}

export interface ReplicationStats extends ReplicationCounters {
  peers: number;
  queuedBytes: number;
  /** The largest difference from a peer's wall clock that is certain. */
  clockSkewMs: number;
}

export interface PeerAgreement {
  id: string;
  /** The last comparison found the states equal. Writes on their way make one differ. */
  agrees: boolean;
  /** Since the states were last found equal or repaired. `undefined` if never on this channel. */
  agreedAgoMs: number | undefined;
  /** How far its wall clock is certainly ahead (above 0) or behind. */
  clockSkewMs: number;
}

/** The connected peers: it has each compare states in turn, and asks them all to confirm. */
export class Replicator {
  /** In the order of their turns to compare. */
  readonly #peers = new Set<PeerProtocol>();
  readonly #context: PeerContext;
  readonly #options: ReplicatorOptions;
  readonly #askSoon: () => void;
  #isCompareDue = false;
  #isReady = false;
  #ticker: Timer | undefined;
  #ticksBehind = 0;

  constructor(options: ReplicatorOptions) {
    const counters = newReplicationCounters();
    this.#options = options;
    this.#askSoon = oncePerTurn(options.clock, () => this.#ask());
    this.#context = {
      ...options,
      counters,
      sequence: options.pushes.sequence,
      repairs: new RepairQueue(counters),
      isReady: () => this.#isReady,
      closed: (peer) => this.#remove(peer),
    };
  }

  get isReady(): boolean {
    return this.#isReady;
  }

  get hasUnsharedChanges(): boolean {
    return this.#context.sequence.hasUnsharedChanges;
  }

  framesToNewcomers(): number | undefined {
    const filling = [...this.#peers].filter((peer) => peer.confirmations.coverage.isFilling);
    if (filling.length === 0) return undefined;
    return filling.reduce((sum, { outbox }) => sum + outbox.sentCount, 0);
  }

  connect(channel: Channel): Peer {
    const { clock, pushes } = this.#options;
    const peer = new PeerProtocol(channel, this.#context);
    this.#peers.add(peer);
    pushes.outboxes.add(peer.outbox);
    this.#ticker ??= clock.after(TICK_MS, () => this.#tick());
    // Not yet: the caller cannot hand us the answer before it has the peer.
    clock.soon(() => {
      this.#options.connected(peer);
      peer.antiEntropy.compare();
    });
    return peer;
  }

  peers(): Iterable<RemotePeer> {
    return this.#peers.values();
  }

  /**
   * Asks every peer to confirm the changes so far, and returns their point in the sequence. With
   * `wholeState`, or if the changes need it, a peer confirms only once it holds all that this member does.
   */
  askPeers(wholeState = false): number {
    const { replica, sequence } = this.#context;
    sequence.wanted = sequence.next();
    if (replica.takeNeedForWholeState() || wholeState) {
      this.#isCompareDue = true;
      for (const peer of this.#peers) peer.confirmations.coverage.needsSync(sequence.wanted);
    }
    // The calls of one turn share their question.
    this.#askSoon();
    return sequence.wanted;
  }

  async confirmWith(peerId: string, signal: AbortSignal): Promise<void> {
    return this.#peer(peerId).confirmations.waits.add(this.askPeers(), signal);
  }

  async catchUpWith(peerId: string, signal: AbortSignal): Promise<boolean> {
    return this.#peer(peerId).antiEntropy.catchUp(signal);
  }

  /** Peers that wait for a ready member learn of it at once. */
  setReady(isReady: boolean): void {
    const isNews = isReady && !this.#isReady;
    this.#isReady = isReady;
    if (isNews) for (const peer of [...this.#peers]) peer.antiEntropy.compare();
  }

  stats(): ReplicationStats {
    let queuedBytes = 0;
    let clockSkewMs = 0;
    for (const { outbox, antiEntropy } of this.#peers) {
      queuedBytes += outbox.bytes;
      clockSkewMs = Math.max(clockSkewMs, Math.abs(antiEntropy.clockSkewMs));
    }
    return { peers: this.#peers.size, queuedBytes, clockSkewMs, ...this.#context.counters };
  }

  agreements(): PeerAgreement[] {
    const nowMs = this.#options.clock.monotonic();
    return Array.from(this.#peers, ({ id, antiEntropy: { agrees, agreedAtMs, clockSkewMs } }) => ({
      id,
      agrees,
      agreedAgoMs: agreedAtMs === undefined ? undefined : Math.round(nowMs - agreedAtMs),
      clockSkewMs,
    }));
  }

  close(): void {
    this.#options.pushes.sendNow();
    for (const peer of this.#peers) peer.close();
  }

  #peer(id: string): PeerProtocol {
    for (const peer of this.#peers) if (peer.id === id) return peer;
    throw noChannel();
  }

  #ask(): void {
    const isCompareDue = this.#isCompareDue;
    this.#isCompareDue = false;
    for (const { antiEntropy, confirmations } of [...this.#peers]) {
      if (isCompareDue) antiEntropy.compare();
      confirmations.ask();
    }
  }

  #tick(): void {
    this.#ticker = this.#options.clock.after(TICK_MS, () => this.#tick());
    this.#context.repairs.tick();
    for (const peer of this.#peers) peer.tick();
    const { isBehindOnExpiry } = this.#options.replica;
    this.#ticksBehind = isBehindOnExpiry ? this.#ticksBehind + 1 : 0;
    if (isBehindOnExpiry && this.#ticksBehind <= MAX_TICKS_LEFT_TO_EXPIRY) return;
    const [next] = this.#peers;
    if (!next) return;
    this.#peers.delete(next);
    this.#peers.add(next);
    next.antiEntropy.compare();
  }

  #remove(peer: PeerProtocol): void {
    this.#peers.delete(peer);
    this.#options.pushes.outboxes.delete(peer.outbox);
    this.#context.repairs.forget(peer.antiEntropy);
    this.#options.closed(peer);
    if (this.#peers.size > 0) return;
    this.#ticker?.cancel();
    this.#ticker = undefined;
  }
}
