import type { Moment } from '@uncorded/crdt';
import type { Clock } from '../environment.js';
import { malformed, StoreError } from '../error.js';
import type { Replica } from '../replica/replica.js';
import type { Channel, Peer } from './channel.js';
import { type ControlFrame, type Frame, readFrame, writeFrame } from './frames.js';
import { Outbox } from './outbox.js';
import { RequestReader, repairFrames, requestFrames } from './repair.js';
import type { RepairQueue } from './repair-queue.js';
import type { ReplicationCounters } from './stats.js';

/** Silence is counted in our own ticks of a second, so a pause of ours is not held against a peer. */
const MAX_SILENT_TICKS = 30;
/** A peer that keeps asking and never reads is cut off here. */
const MAX_QUEUED_REPLIES = 100_000;

export interface PeerContext {
  readonly replica: Replica;
  readonly clock: Clock;
  readonly maxQueueBytes: number;
  readonly counters: ReplicationCounters;
  readonly repairs: RepairQueue;
  isReady(): boolean;
  /** Queues the writes that are waiting for the end of this turn. */
  pushNow(): void;
  clockMeasured(peer: PeerProtocol, skewMs: number): void;
  closed(peer: PeerProtocol): void;
}

/** The protocol with one peer, for the life of one channel. */
export class PeerProtocol implements Peer {
  readonly outbox: Outbox;
  readonly #channel: Channel;
  readonly #context: PeerContext;
  readonly #request = new RequestReader();
  /** When the comparison that awaits its answer was sent. */
  #comparedAt: Moment | undefined;
  #mustCompareAgain = false;
  #awaitsRepair = false;
  #silentTicks = 0;
  #isClosed = false;

  constructor(channel: Channel, context: PeerContext) {
    const { counters } = context;
    this.#channel = channel;
    this.#context = context;
    this.outbox = new Outbox(context.clock, context.maxQueueBytes, {
      send(frame) {
        counters.framesSent++;
        counters.bytesSent += frame.length;
        return channel.send(frame);
      },
      overflowed: () => counters.queuesDropped++,
      recovered: () => this.compare(),
    });
  }

  get id(): string {
    return this.#channel.id;
  }

  get awaitsRepair(): boolean {
    return this.#awaitsRepair;
  }

  compare(): void {
    if (this.#isClosed) return;
    this.#mustCompareAgain = this.#comparedAt !== undefined;
    if (this.#mustCompareAgain) return;
    const { replica, isReady, pushNow } = this.#context;
    this.#comparedAt = replica.moment();
    // Otherwise the hash would count writes that the peer gets just after it.
    pushNow();
    this.#send({ type: 'compare', hash: replica.core.hash(), isReady: isReady() });
  }

  requestRepair(): void {
    this.#awaitsRepair = true;
    for (const frame of requestFrames(this.#context.replica.core.summary()))
      this.outbox.control(frame);
  }

  tick(): void {
    if (!this.#comparedAt && !this.#awaitsRepair) return;
    if (++this.#silentTicks > MAX_SILENT_TICKS)
      this.#giveUp(`has sent nothing for ${MAX_SILENT_TICKS} s`);
  }

  receive(bytes: Uint8Array): void {
    if (this.#isClosed) return;
    const { replica, counters } = this.#context;
    counters.framesReceived++;
    counters.bytesReceived += bytes.length;
    this.#silentTicks = 0;
    const at = replica.moment();
    try {
      this.#handle(readFrame(bytes, at), at);
    } catch (error) {
      if (error instanceof StoreError && error.code === 'MALFORMED_FRAME')
        counters.framesMalformed++;
      throw error;
    }
  }

  drained(): void {
    this.outbox.drained();
  }

  close(): void {
    if (this.#isClosed) return;
    this.#isClosed = true;
    this.outbox.clear();
    this.#context.closed(this);
  }

  #handle(frame: Frame, at: Moment): void {
    const { replica, repairs, counters, isReady } = this.#context;
    switch (frame.type) {
      case 'push':
        replica.merge(frame.delta, 'push', at);
        break;
      case 'compare': {
        const isEqual = frame.hash === replica.core.hash();
        this.#send({ type: 'compared', isEqual, isReady: isReady(), now: at.now });
        this.#learnComparison(isEqual, frame.isReady);
        break;
      }
      case 'compared':
        this.#measureClock(frame.now, at);
        this.#comparedAt = undefined;
        this.#learnComparison(frame.isEqual, frame.isReady);
        if (this.#mustCompareAgain) this.compare();
        break;
      case 'request': {
        const summary = this.#request.add(frame.part, frame.isLast);
        if (!summary) break;
        counters.repairsSent++;
        this.outbox.answer(
          repairFrames(replica.core.snapshot(summary), isReady(), () => replica.moment()),
        );
        break;
      }
      case 'repair':
        this.#expectRepair();
        replica.merge(frame.delta, 'repair', at);
        repairs.progressed(this);
        break;
      case 'repaired':
        this.#expectRepair();
        this.#awaitsRepair = false;
        counters.repairsReceived++;
        this.#channel.caughtUp?.(frame.isReady);
        repairs.finished(this);
        break;
    }
  }

  #learnComparison(isEqual: boolean, peerIsReady: boolean): void {
    if (this.#isClosed) return;
    if (isEqual) this.#channel.caughtUp?.(peerIsReady);
    else this.#context.repairs.want(this);
  }

  /** The peer read its clock at some time between our question and its answer. */
  #measureClock(theirNow: number, at: Moment): void {
    if (!this.#comparedAt) throw malformed('it answers a comparison that was not asked for');
    const earliest = at.now - (at.monotonic - this.#comparedAt.monotonic);
    const skewMs = theirNow > at.now ? theirNow - at.now : Math.min(0, theirNow - earliest);
    this.#context.clockMeasured(this, Math.round(skewMs));
  }

  #expectRepair(): void {
    if (!this.#awaitsRepair) throw malformed('it belongs to a repair that was not asked for');
  }

  #send(frame: ControlFrame): void {
    if (this.#isClosed) return;
    this.outbox.control(writeFrame(frame));
    if (this.outbox.controlCount > MAX_QUEUED_REPLIES)
      this.#giveUp('keeps asking, and reads no answer');
  }

  #giveUp(fault: string): void {
    this.close();
    this.#channel.close(
      new StoreError('PEER_STALLED', `The peer ${fault}, so its channel is given up.`),
    );
  }
}
