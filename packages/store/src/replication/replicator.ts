import type { Moment } from '@uncorded/crdt';
import { DeltaWriter } from '../encoding/delta.js';
import type { Clock, Timer } from '../environment.js';
import type { StoreLimits } from '../limits.js';
import type { Replica, StoredRecord } from '../replica/replica.js';
import type { WhenStored } from '../storage/storage.js';
import type { Channel, Peer } from './channel.js';
import { Sequence } from './coverage.js';
import { FrameType, TARGET_FRAME_BYTES } from './frames.js';
import {
  type Correspondent,
  type PeerContext,
  PeerProtocol,
  type TakeFrame,
} from './peer-protocol.js';
import { RepairQueue } from './repair-queue.js';
import { newReplicationCounters, type ReplicationCounters } from './stats.js';

/** Each tick compares states with one peer, so idle traffic is the same at any cluster size. */
const TICK_MS = 1000;
/** While a mass of records expires, all states differ, and repairs would only add to the work. */
const MAX_TICKS_LEFT_TO_EXPIRY = 10;
/** Below this, skew moves an expiry by less than users notice. */
const REPORTED_SKEW_MS = 1000;

export interface ReplicatorOptions {
  readonly replica: Replica;
  readonly clock: Clock;
  readonly limits: StoreLimits;
  readonly whenStored: WhenStored;
  readonly events: {
    connected(peer: Correspondent): void;
    received(peer: Correspondent, frame: TakeFrame): void;
    confirmed(peer: Correspondent): void;
    closed(peer: Correspondent): void;
    clockSkew(peerId: string, skewMs: number): void;
  };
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

/** Keeps the replica in step with its peers: it pushes each write, and repairs what pushes miss. */
export class Replicator {
  /** In the order of their turns to compare, each with the skew of its clock. */
  readonly #peers = new Map<PeerProtocol, { skewMs: number }>();
  readonly #batch = new DeltaWriter(FrameType.push);
  readonly #context: PeerContext;
  readonly #options: ReplicatorOptions;
  #wantedUpTo = 0;
  #removalsSynced = 0;
  #isAskDue = false;
  #isSyncDue = false;
  #isPushDue = false;
  #isReady = false;
  #ticker: Timer | undefined;
  #ticksBehind = 0;

  constructor(options: ReplicatorOptions) {
    const counters = newReplicationCounters();
    this.#options = options;
    this.#context = {
      ...options,
      counters,
      sequence: new Sequence(),
      wantedUpTo: () => this.#wantedUpTo,
      confirmed: options.events.confirmed,
      received: options.events.received,
      repairs: new RepairQueue(counters),
      isReady: () => this.#isReady,
      pushNow: () => this.pushNow(),
      clockMeasured: (peer, skewMs) => this.#clockMeasured(peer, skewMs),
      closed: (peer) => this.#remove(peer),
    };
  }

  connect(channel: Channel): Peer {
    const { clock } = this.#options;
    const peer = new PeerProtocol(channel, this.#context);
    this.#peers.set(peer, { skewMs: 0 });
    this.#ticker ??= clock.after(TICK_MS, () => this.#tick());
    // Not yet: the caller cannot hand us the answer before it has the peer.
    clock.soon(() => {
      this.#options.events.connected(peer);
      peer.compare();
    });
    return peer;
  }

  peers(): Iterable<Correspondent> {
    return this.#peers.keys();
  }

  /**
   * Asks every peer to confirm the changes so far, and returns their point in the sequence.
   *
   * A removal kills only what this member holds. A peer that missed an earlier write or removal by a
   * third member would confirm it, and go on showing an older value. So after a removal, or with
   * `wholeState`, a peer confirms only once it holds all that this member does.
   */
  askPeers(wholeState = false): number {
    const { replica, clock } = this.#options;
    this.#wantedUpTo = this.#context.sequence.next();
    if (wholeState || replica.removalsAsked !== this.#removalsSynced) {
      this.#removalsSynced = replica.removalsAsked;
      this.#isSyncDue = true;
      for (const peer of this.#peers.keys()) peer.needsSync(this.#wantedUpTo);
    }
    // The calls of one turn share their question.
    if (!this.#isAskDue) clock.soon(() => this.#ask());
    this.#isAskDue = true;
    return this.#wantedUpTo;
  }

  /** Peers that wait for a ready member learn of it at once. */
  setReady(isReady: boolean): void {
    const isNews = isReady && !this.#isReady;
    this.#isReady = isReady;
    if (isNews) for (const peer of [...this.#peers.keys()]) peer.compare();
  }

  /** The writes of one turn share a frame, encoded once for all peers. A write is never split. */
  wrote(record: StoredRecord | undefined, killed: readonly StoredRecord[], at: Moment): void {
    if (this.#peers.size === 0) return;
    if (record) this.#batch.record(record, at);
    for (const { replica, counter } of killed) this.#batch.dead(replica, counter, counter + 1);
    if (this.#batch.length >= TARGET_FRAME_BYTES) {
      this.pushNow();
    } else if (!this.#isPushDue) {
      this.#isPushDue = true;
      this.#options.clock.soon(() => {
        this.#isPushDue = false;
        this.pushNow();
      });
    }
  }

  pushNow(): void {
    if (this.#batch.length === 0) return;
    const frame = this.#batch.take();
    for (const peer of this.#peers.keys()) peer.outbox.push(frame);
  }

  stats(): ReplicationStats {
    let queuedBytes = 0;
    let clockSkewMs = 0;
    for (const [peer, { skewMs }] of this.#peers) {
      queuedBytes += peer.outbox.bytes;
      clockSkewMs = Math.max(clockSkewMs, Math.abs(skewMs));
    }
    return { peers: this.#peers.size, queuedBytes, clockSkewMs, ...this.#context.counters };
  }

  agreements(): PeerAgreement[] {
    const nowMs = this.#options.clock.monotonic();
    return Array.from(this.#peers, ([{ id, agrees, agreedAtMs }, { skewMs }]) => ({
      id,
      agrees,
      agreedAgoMs: agreedAtMs === undefined ? undefined : Math.round(nowMs - agreedAtMs),
      clockSkewMs: skewMs,
    }));
  }

  close(): void {
    this.pushNow();
    for (const peer of this.#peers.keys()) peer.close();
  }

  #ask(): void {
    const isSyncDue = this.#isSyncDue;
    this.#isAskDue = this.#isSyncDue = false;
    for (const peer of [...this.#peers.keys()]) {
      if (isSyncDue) peer.compare();
      peer.askToConfirm();
    }
  }

  #tick(): void {
    this.#ticker = this.#options.clock.after(TICK_MS, () => this.#tick());
    this.#context.repairs.tick();
    for (const peer of this.#peers.keys()) peer.tick();
    const { isBehindOnExpiry } = this.#options.replica;
    this.#ticksBehind = isBehindOnExpiry ? this.#ticksBehind + 1 : 0;
    if (isBehindOnExpiry && this.#ticksBehind <= MAX_TICKS_LEFT_TO_EXPIRY) return;
    const [next] = this.#peers;
    if (!next) return;
    this.#peers.delete(next[0]);
    this.#peers.set(...next);
    next[0].compare();
  }

  #clockMeasured(peer: PeerProtocol, skewMs: number): void {
    const known = this.#peers.get(peer);
    if (!known) return;
    const isNews =
      Math.abs(skewMs) >= REPORTED_SKEW_MS && Math.abs(skewMs - known.skewMs) >= REPORTED_SKEW_MS;
    known.skewMs = skewMs;
    if (isNews) this.#options.events.clockSkew(peer.id, skewMs);
  }

  #remove(peer: PeerProtocol): void {
    this.#peers.delete(peer);
    this.#context.repairs.forget(peer);
    this.#options.events.closed(peer);
    if (this.#peers.size > 0) return;
    this.#ticker?.cancel();
    this.#ticker = undefined;
  }
}
