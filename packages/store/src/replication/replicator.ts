import type { Moment } from '@uncorded/crdt';
import type { Clock, Timer } from '../environment.js';
import type { Replica, StoredRecord } from '../replica/replica.js';
import type { Channel, Peer } from './channel.js';
import { DeltaWriter } from './delta-codec.js';
import { FrameType, TARGET_FRAME_BYTES } from './frames.js';
import { type PeerContext, PeerProtocol } from './peer-protocol.js';
import { RepairQueue } from './repair-queue.js';
import { newReplicationCounters, type ReplicationCounters } from './stats.js';

/** Each tick compares states with one peer, so idle traffic is the same at any cluster size. */
const TICK_MS = 1000;
/** Below this, skew moves an expiry by less than users notice. */
const REPORTED_SKEW_MS = 1000;

export interface ReplicatorOptions {
  readonly replica: Replica;
  readonly clock: Clock;
  readonly maxQueueBytes: number;
  readonly onClockSkew: ((peerId: string, skewMs: number) => void) | undefined;
}

export interface ReplicationStats extends ReplicationCounters {
  peers: number;
  queuedBytes: number;
  /** The largest difference from a peer's wall clock that is certain. */
  clockSkewMs: number;
}

/** Keeps the replica in step with its peers: it pushes each write, and repairs what pushes miss. */
export class Replicator {
  /** In the order of their turns to compare, each with the skew of its clock. */
  readonly #peers = new Map<PeerProtocol, { skewMs: number }>();
  readonly #batch = new DeltaWriter(FrameType.push);
  readonly #context: PeerContext;
  readonly #options: ReplicatorOptions;
  #isPushDue = false;
  #isReady = false;
  #ticker: Timer | undefined;

  constructor(options: ReplicatorOptions) {
    const counters = newReplicationCounters();
    this.#options = options;
    this.#context = {
      ...options,
      counters,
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
    clock.soon(() => peer.compare());
    return peer;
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

  close(): void {
    this.pushNow();
    for (const peer of this.#peers.keys()) peer.close();
  }

  #tick(): void {
    this.#ticker = this.#options.clock.after(TICK_MS, () => this.#tick());
    this.#context.repairs.tick();
    for (const peer of this.#peers.keys()) peer.tick();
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
    if (isNews) this.#options.onClockSkew?.(peer.id, skewMs);
  }

  #remove(peer: PeerProtocol): void {
    this.#peers.delete(peer);
    this.#context.repairs.forget(peer);
    if (this.#peers.size > 0) return;
    this.#ticker?.cancel();
    this.#ticker = undefined;
  }
}
