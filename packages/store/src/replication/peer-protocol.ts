import type { Moment } from '@uncorded/crdt';
import type { Clock } from '../environment.js';
import { malformed, StoreError } from '../error.js';
import type { StoreLimits } from '../limits.js';
import type { Replica } from '../replica/replica.js';
import type { WhenStored } from '../storage/storage.js';
import type { Channel, Peer } from './channel.js';
import { Coverage, type Sequence } from './coverage.js';
import { type ControlFrame, type Frame, FrameType, readFrame, writeFrame } from './frames.js';
import { Outbox } from './outbox.js';
import { RequestReader, repairFrames, requestFrames } from './repair.js';
import type { RepairQueue } from './repair-queue.js';
import type { ReplicationCounters } from './stats.js';

/** Silence is counted in our own ticks of a second, so a pause of ours is not held against a peer. */
const MAX_SILENT_TICKS = 30;
/** A sender's own question waits behind its data. So a member that only receives says that it does. */
const TICKS_PER_HEARTBEAT = 5;
/** A push of nothing, which every release takes. */
const HEARTBEAT = Uint8Array.of(FrameType.push);
/** A peer that keeps asking and never reads is cut off here. */
const MAX_QUEUED_REPLIES = 100_000;

export type TakeFrame = ControlFrame<'owns' | 'take' | 'taken' | 'bequeath' | 'inherited'>;

/** A peer, as the parts above replication see it. */
export interface Correspondent {
  readonly id: string;
  /** It has applied and stored every change that was made before this point in the sequence. */
  readonly confirmedUpTo: number;
  send(frame: TakeFrame): void;
}

export interface PeerContext {
  readonly sequence: Sequence;
  readonly whenStored: WhenStored;
  readonly replica: Replica;
  readonly clock: Clock;
  readonly limits: StoreLimits;
  readonly counters: ReplicationCounters;
  readonly repairs: RepairQueue;
  isReady(): boolean;
  /** Queues the writes that are waiting for the end of this turn. */
  pushNow(): void;
  clockMeasured(peer: PeerProtocol, skewMs: number): void;
  /** The point up to which somebody is waiting for peers to confirm. */
  wantedUpTo(): number;
  confirmed(peer: PeerProtocol): void;
  received(peer: PeerProtocol, frame: TakeFrame): void;
  closed(peer: PeerProtocol): void;
}

/** The protocol with one peer, for the life of one channel. */
export class PeerProtocol implements Peer, Correspondent {
  readonly outbox: Outbox;
  /** The last comparison found the states equal. */
  agrees = false;
  /** The monotonic time at which the states were last found equal, or a repair ended. */
  agreedAtMs: number | undefined;
  readonly #channel: Channel;
  readonly #context: PeerContext;
  readonly #request = new RequestReader();
  readonly #coverage: Coverage;
  /** The comparison that awaits its answer. A repair that ends meanwhile overtakes it. */
  #comparison: { at: Moment; point: number; isOvertaken: boolean } | undefined;
  /** The point of the snapshot that is being sent as a repair. */
  #answerPoint = 0;
  /** The peer's hash in its last question, until we have asked one of our own. */
  #theirHash: number | undefined;
  /** What that was at our last request. */
  #requestedHash: number | undefined;
  #owesConfirmation = false;
  #mustCompareAgain = false;
  #awaitsRepair = false;
  #silentTicks = 0;
  #hasHeardThisTick = false;
  /** The ticks in which something came, since the last frame was sent. */
  #unansweredTicks = 0;
  #isClosed = false;

  constructor(channel: Channel, context: PeerContext) {
    const { counters } = context;
    this.#channel = channel;
    this.#context = context;
    this.#coverage = new Coverage(context.sequence);
    this.outbox = new Outbox(context.clock, context.limits.maxQueueBytes, {
      send: (frame) => {
        this.#unansweredTicks = 0;
        counters.framesSent++;
        counters.bytesSent += frame.length;
        return channel.send(frame);
      },
      overflowed: () => counters.queuesDropped++,
      lost: () => this.#coverage.lost(),
      answered: () => this.#synced(this.#answerPoint),
      recovered: () => this.compare(),
    });
  }

  get id(): string {
    return this.#channel.id;
  }

  get awaitsRepair(): boolean {
    return this.#awaitsRepair;
  }

  get confirmedUpTo(): number {
    return this.#coverage.confirmedUpTo;
  }

  compare(): void {
    if (this.#isClosed) return;
    this.#theirHash = undefined;
    this.#mustCompareAgain = this.#comparison !== undefined;
    if (this.#mustCompareAgain) return;
    const { replica, isReady } = this.#context;
    this.#comparison = { at: replica.moment(), point: this.#presentPoint(), isOvertaken: false };
    this.send({ type: 'compare', hash: replica.core.hash(), isReady: isReady() });
  }

  /** Pushes alone will not do for confirmations from here on: the states must be compared. */
  needsSync(point: number): void {
    this.#coverage.needsSync(point);
  }

  askToConfirm(): void {
    const wanted = this.#context.wantedUpTo();
    if (this.#isClosed || wanted <= this.confirmedUpTo) return;
    this.#context.pushNow();
    if (this.#coverage.beginAsking(wanted)) this.send({ type: 'confirm' });
  }

  /** A hash costs a few bytes, and a request thousands. So a state that has come since is only compared. */
  compareIfCaughtUp(): boolean {
    const theirs = this.#theirHash;
    if (theirs === undefined) return false;
    if (theirs !== this.#requestedHash && theirs !== this.#context.replica.core.hash())
      return false;
    this.#requestedHash = undefined;
    this.compare();
    return true;
  }

  requestRepair(): void {
    this.#awaitsRepair = true;
    this.#requestedHash = this.#theirHash;
    const { replica, limits } = this.#context;
    for (const frame of requestFrames(replica.core.summary(), limits)) this.outbox.control(frame);
  }

  tick(): void {
    if (this.#hasHeardThisTick && ++this.#unansweredTicks === TICKS_PER_HEARTBEAT) {
      this.outbox.control(HEARTBEAT);
    }
    this.#hasHeardThisTick = false;
    if (!this.#comparison && !this.#awaitsRepair) return;
    if (++this.#silentTicks > MAX_SILENT_TICKS)
      this.#giveUp(`has sent nothing for ${MAX_SILENT_TICKS} s`);
  }

  receive(bytes: Uint8Array): void {
    if (this.#isClosed) return;
    const { replica, counters } = this.#context;
    counters.framesReceived++;
    counters.bytesReceived += bytes.length;
    this.#heard();
    const at = replica.moment();
    try {
      this.#handle(readFrame(bytes, at, this.#context.limits), at);
    } catch (error) {
      if (error instanceof StoreError && error.code === 'MALFORMED_FRAME')
        counters.framesMalformed++;
      throw error;
    }
  }

  receiving(): void {
    this.#heard();
    this.#context.repairs.progressed(this);
  }

  send(frame: ControlFrame): void {
    if (this.#isClosed) return;
    this.outbox.control(writeFrame(frame));
    if (this.outbox.controlCount > MAX_QUEUED_REPLIES)
      this.#giveUp('keeps asking, and reads no answer');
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
        this.#theirHash = frame.hash;
        this.send({ type: 'compared', isEqual, isReady: isReady(), now: at.now });
        if (isEqual) this.#synced(this.#presentPoint());
        this.#learnComparison(isEqual, frame.isReady);
        // Even beside a repair under way: the peer may await one that is newer than its question.
        if (!isEqual && !this.#isClosed) repairs.want(this);
        break;
      }
      case 'compared': {
        const comparison = this.#comparison;
        if (!comparison) throw malformed('it answers a comparison that was not asked for');
        this.#comparison = undefined;
        this.#context.clockMeasured(this, certainSkewMs(comparison.at, frame.now, at));
        if (frame.isEqual) this.#synced(comparison.point);
        this.#learnComparison(frame.isEqual, frame.isReady);
        const isBeingMended = this.#awaitsRepair || comparison.isOvertaken;
        if (!frame.isEqual && !isBeingMended && !this.#isClosed) repairs.want(this);
        if (this.#mustCompareAgain) this.compare();
        break;
      }
      case 'request': {
        const summary = this.#request.add(frame.part, frame.isLast);
        if (!summary) break;
        counters.repairsSent++;
        this.#answerPoint = this.#presentPoint();
        this.outbox.answer(
          repairFrames(replica.core.snapshot(summary), isReady(), this.#context.limits, () =>
            replica.moment(),
          ),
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
        if (this.#comparison) this.#comparison.isOvertaken = true;
        replica.trimSiblings(at);
        counters.repairsReceived++;
        this.agreedAtMs = at.monotonic;
        this.#channel.caughtUp?.(frame.isReady);
        repairs.finished(this);
        break;
      case 'confirm':
        if (this.#owesConfirmation) throw malformed('it asks again before it has its answer');
        this.#owesConfirmation = true;
        this.#confirmOnceStored();
        break;
      case 'confirmed':
        if (!this.#coverage.isAsking) throw malformed('it confirms what was not asked for');
        this.#coverage.answered();
        this.#context.confirmed(this);
        this.askToConfirm();
        break;
      default:
        this.#context.received(this, frame);
    }
  }

  #heard(): void {
    this.#silentTicks = 0;
    this.#hasHeardThisTick = true;
  }

  #learnComparison(isEqual: boolean, peerIsReady: boolean): void {
    if (this.#isClosed) return;
    this.agrees = isEqual;
    if (!isEqual) return;
    this.agreedAtMs = this.#context.clock.monotonic();
    this.#channel.caughtUp?.(peerIsReady);
  }

  /** Names the state as it is now. Its writes are queued first, so that no push of them is later. */
  #presentPoint(): number {
    this.#context.pushNow();
    return this.#context.sequence.next();
  }

  #synced(point: number): void {
    this.#coverage.synced(point);
    this.askToConfirm();
  }

  /** While the disk fails, the peer simply gets no answer. */
  #confirmOnceStored(): void {
    this.#context.whenStored((error) => {
      if (this.#isClosed) return;
      if (error) {
        this.#confirmOnceStored();
        return;
      }
      this.#owesConfirmation = false;
      this.send({ type: 'confirmed' });
    });
  }

  #expectRepair(): void {
    if (!this.#awaitsRepair) throw malformed('it belongs to a repair that was not asked for');
  }

  #giveUp(fault: string): void {
    this.close();
    this.#channel.close(
      new StoreError('PEER_STALLED', `The peer ${fault}, so its channel is given up.`),
    );
  }
}

/** The peer read its clock at some time between our question and its answer. */
function certainSkewMs(asked: Moment, theirNow: number, answered: Moment): number {
  const earliest = answered.now - (answered.monotonic - asked.monotonic);
  return Math.round(
    theirNow > answered.now ? theirNow - answered.now : Math.min(0, theirNow - earliest),
  );
}
