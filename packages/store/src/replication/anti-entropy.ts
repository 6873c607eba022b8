import type { Moment } from '@uncorded/crdt/internal';
import { malformed } from '../error.js';
import type { StoreLimits } from '../limits.js';
import type { Delta } from '../replica/records.js';
import type { Replica } from '../replica/replica.js';
import type { Channel } from './channel.js';
import type { Confirmations } from './confirmations.js';
import type { ControlFrame } from './frames.js';
import type { Outbox } from './outbox.js';
import { RequestReader, repairFrames, requestFrames } from './repair.js';
import type { RepairQueue } from './repair-queue.js';
import type { ReplicationCounters } from './stats.js';
import { Waits } from './waits.js';

/** Below this, skew moves an expiry by less than users notice. */
const REPORTED_SKEW_MS = 1000;

export interface AntiEntropyOptions {
  readonly replica: Replica;
  readonly limits: StoreLimits;
  readonly counters: ReplicationCounters;
  readonly repairs: RepairQueue;
  readonly isEncrypted: boolean;
  isReady(): boolean;
  onClockSkew(peerId: string, skewMs: number): void;
}

/** Compares this member's state with one peer's, and repairs whichever lacks something. */
export class AntiEntropy {
  /** The last comparison found the states equal. */
  agrees = false;
  /** The monotonic time at which the states were last found equal, or a repair ended. */
  agreedAtMs: number | undefined;
  /** How far the peer's wall clock is certainly ahead (above 0) or behind. */
  clockSkewMs = 0;
  awaitsRepair = false;
  /** By the first question that will do. Each gets whether the peer is ready. */
  readonly catchUps = new Waits<boolean>();
  readonly #channel: Channel;
  readonly #outbox: Outbox;
  readonly #confirmations: Confirmations;
  readonly #options: AntiEntropyOptions;
  readonly #request = new RequestReader();
  /** The comparison that awaits its answer. A repair that ends meanwhile overtakes it. */
  #comparison: { at: Moment; point: number; question: number; isOvertaken: boolean } | undefined;
  /** Numbers the comparisons and requests that this member sends. */
  #questionCount = 0;
  #requestQuestion = 0;
  #mustCompareAgain = false;
  /** The point of the snapshot that is being sent as a repair. */
  #repairPoint = 0;
  /** The peer's hash in its last question, until we have asked one of our own. */
  #theirHash: number | undefined;
  /** What that was at our last request. */
  #requestedHash: number | undefined;

  constructor(
    channel: Channel,
    outbox: Outbox,
    confirmations: Confirmations,
    options: AntiEntropyOptions,
  ) {
    this.#channel = channel;
    this.#outbox = outbox;
    this.#confirmations = confirmations;
    this.#options = options;
  }

  get isAnswerDue(): boolean {
    return this.#comparison !== undefined || this.awaitsRepair;
  }

  /** Resolves once this member holds all that the peer held at some moment after the call. */
  catchUp(signal: AbortSignal): Promise<boolean> {
    const caughtUp = this.catchUps.add(this.#questionCount + 1, signal);
    this.#pursueCatchUps();
    return caughtUp;
  }

  compare(): void {
    if (this.#outbox.isClosed) return;
    this.#theirHash = undefined;
    this.#mustCompareAgain = this.#comparison !== undefined;
    if (this.#mustCompareAgain) return;
    const { replica, isReady } = this.#options;
    const point = this.#confirmations.presentPoint();
    this.#comparison = {
      at: replica.moment(),
      point,
      question: ++this.#questionCount,
      isOvertaken: false,
    };
    this.#confirmations.coverage.comparing(point);
    this.#outbox.send({ type: 'compare', hash: replica.dots.hash(), isReady: isReady() });
  }

  onCompare({ hash, isReady: peerIsReady }: ControlFrame<'compare'>, at: Moment): void {
    const { replica, isReady } = this.#options;
    const isEqual = hash === replica.dots.hash();
    this.#theirHash = hash;
    this.#outbox.send({ type: 'compared', isEqual, isReady: isReady(), now: at.now });
    if (isEqual) this.#confirmations.agreed(this.#confirmations.presentPoint());
    this.#noteComparison(isEqual, peerIsReady, at);
    // Even beside a repair under way: the peer may await one that is newer than its question.
    if (!isEqual) this.#wantRepair();
  }

  onCompared({ isEqual, isReady, now }: ControlFrame<'compared'>, at: Moment): void {
    const comparison = this.#comparison;
    if (!comparison) throw malformed('it answers a comparison that was not asked for');
    this.#comparison = undefined;
    this.#noteSkew(certainSkewMs(comparison.at, now, at));
    this.#confirmations.coverage.compared(comparison.point, isEqual);
    if (isEqual) this.#confirmations.agreed(comparison.point);
    this.#noteComparison(isEqual, isReady, at);
    if (isEqual) this.catchUps.reach(comparison.question, isReady);
    else if (!this.awaitsRepair && !comparison.isOvertaken) this.#wantRepair();
    if (this.#mustCompareAgain) this.compare();
    else if (isEqual || comparison.isOvertaken) this.#pursueCatchUps();
  }

  /** If we may have the peer's state by now, compares again: a hash is far smaller than a request. */
  compareIfCaughtUp(): boolean {
    const theirs = this.#theirHash;
    if (theirs === undefined) return false;
    if (theirs !== this.#requestedHash && theirs !== this.#options.replica.dots.hash())
      return false;
    this.#requestedHash = undefined;
    this.compare();
    return true;
  }

  requestRepair(): void {
    this.awaitsRepair = true;
    this.#requestQuestion = ++this.#questionCount;
    this.#requestedHash = this.#theirHash;
    const { replica, limits } = this.#options;
    for (const frame of requestFrames(replica.dots.summary(), limits)) this.#outbox.send(frame);
  }

  onRequest({ part, isLast }: ControlFrame<'request'>): void {
    const summary = this.#request.add(part, isLast);
    if (!summary) return;
    const { replica, counters, isReady } = this.#options;
    counters.repairsSent++;
    this.#repairPoint = this.#confirmations.presentPoint();
    const moment = () => replica.moment();
    this.#outbox.answer(
      repairFrames(replica.dots.snapshot(summary), isReady(), this.#options, moment),
    );
  }

  /** The last frame of the answer has gone to the channel. */
  onRepairSent(): void {
    this.#confirmations.synced(this.#repairPoint);
  }

  onRepair(delta: Delta, at: Moment): void {
    this.#expectRepair();
    this.#options.replica.merge(delta, 'repair', at);
    this.#options.repairs.progressed(this);
  }

  onRepaired({ isReady }: ControlFrame<'repaired'>, at: Moment): void {
    const { replica, counters, repairs } = this.#options;
    this.#expectRepair();
    this.awaitsRepair = false;
    if (this.#comparison) this.#comparison.isOvertaken = true;
    replica.trimSiblings();
    counters.repairsReceived++;
    this.agreedAtMs = at.monotonic;
    this.#channel.caughtUp?.(isReady);
    this.catchUps.reach(this.#requestQuestion, isReady);
    repairs.finished(this);
    this.#pursueCatchUps();
  }

  #wantRepair(): void {
    if (this.#outbox.isClosed) return;
    // A waiting `sync` skips the queue, where a frozen peer could hold it up. A newcomer never
    // does, since each peer would send it all the data.
    const isUrgent = !this.catchUps.isEmpty && !this.awaitsRepair && this.#options.isReady();
    if (isUrgent) this.requestRepair();
    else this.#options.repairs.want(this);
  }

  #pursueCatchUps(): void {
    if (!this.catchUps.isEmpty && !this.isAnswerDue) this.compare();
  }

  #expectRepair(): void {
    if (!this.awaitsRepair) throw malformed('it belongs to a repair that was not asked for');
  }

  #noteComparison(isEqual: boolean, peerIsReady: boolean, at: Moment): void {
    if (this.#outbox.isClosed) return;
    this.agrees = isEqual;
    if (!isEqual) return;
    this.agreedAtMs = at.monotonic;
    this.#channel.caughtUp?.(peerIsReady);
  }

  #noteSkew(skewMs: number): void {
    const change = Math.abs(skewMs - this.clockSkewMs);
    this.clockSkewMs = skewMs;
    if (Math.min(Math.abs(skewMs), change) < REPORTED_SKEW_MS) return;
    this.#options.onClockSkew(this.#channel.id, skewMs);
  }
}

/** The peer read its clock at some time between our question and its answer. */
function certainSkewMs(asked: Moment, theirNow: number, answered: Moment): number {
  const earliest = answered.now - (answered.monotonic - asked.monotonic);
  return Math.round(
    theirNow > answered.now ? theirNow - answered.now : Math.min(0, theirNow - earliest),
  );
}
