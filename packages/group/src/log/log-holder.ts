import { type Output, Raft, type Seats } from '@uncorded/raft';
import { defaultTuning, membersOf } from '@uncorded/raft/internal';
import type { Random } from '@uncorded/transport';
import type { Batch } from '../state/calls.js';
import type { GroupEvent } from '../state/kind.js';
import type { Applied } from '../state/machine.js';
import { type Chunk, restoreChunk, sizeOfChunk, snapshotOf } from '../state/snapshot.js';
import { State } from '../state/state.js';
import type { TurnEnd } from '../turn-end.js';
import type { RaftMessage } from '../wire/raft-messages.js';
import { Announcer } from './announcer.js';
import { CatchUp } from './catch-up.js';
import type { Disk } from './disk.js';
import type { Start } from './disk-format.js';
import { GroupClock, type GroupClockOptions } from './group-clock.js';
import {
  type IndexRequest,
  Leadership,
  type LeadershipOptions,
  type Office,
  type Request,
  refuse,
} from './leadership.js';

export const TICK_MS = 50;
/** One to two seconds, so that an application's pauses of some hundred milliseconds depose nobody. */
export const ELECTION_TICKS = 20;
const HEARTBEAT_TICKS = 2;
/** A reply to more than this goes at once, so that the leader applies the entries while our callers go on. */
const HELD_REPLY_BYTES = 2048;
/** With a step for each entry too, so that writers cannot outrun it. */
const SWEEP_STEPS_PER_TICK = 64;

export interface LogHolderOptions extends LeadershipOptions, GroupClockOptions {
  readonly random: Random;
  readonly turnEnd: TurnEnd;
  readonly disk: Disk | undefined;
  /** Of entries that wait for a majority, and of those that are kept for a slow follower. */
  readonly maxLogBytes: number;
  send(message: RaftMessage): void;
  mayLeaveJoint(seats: Seats): boolean;
  /** Another member has this voter's id, and the two could each give its vote. */
  isCloned(): boolean;
  /** Its term, leader, seats or level are no longer the same. Called before the messages that say so. */
  changed(): void;
  applied(events: readonly GroupEvent[]): void;
  /** Unless it leads: an entry's calls, and their results. */
  followed(callers: Batch['callers'], results: Applied['results']): void;
}

/** A voter's or a learner's copy of the log and the state. It does what Raft's outputs ask. */
export class LogHolder implements Office {
  /** To be called after a call on `raft`. What one turn brings shares an output. */
  readonly wake: () => void;
  readonly raft: Raft<Batch, Chunk>;
  state: State;
  /** The highest level in its log. It is above the state's until that entry is applied. */
  level = 1;
  readonly catchUp: CatchUp;
  readonly announcer: Announcer;
  readonly #options: LogHolderOptions;
  readonly #groupClock: GroupClock;
  #leadership: Leadership | undefined;
  /** A leader's snapshot that is coming in. */
  #restoring: { state: State; term: number } | undefined;
  #reported = '';
  /** With no disk to wait for, they wait for the turn's end, and share a write with its calls. */
  readonly #replies: RaftMessage[] = [];
  readonly #replySoon: () => void;
  /** Of the entries that the log has gained since the last output. */
  #newBytes = 0;
  #isStopped = false;

  constructor({ saved, state }: Start, options: LogHolderOptions) {
    this.state = state;
    this.#options = options;
    this.wake = options.turnEnd.once('log', () => this.#run());
    this.#replySoon = options.turnEnd.once('replies', () => this.#deliver(this.#replies.splice(0)));
    this.announcer = new Announcer(options.clock, () => {
      this.raft.announce();
      this.wake();
    });
    this.#groupClock = new GroupClock(options);
    this.catchUp = new CatchUp(options.clock);
    this.raft = new Raft({
      id: options.id,
      saved,
      isInMemory: !options.disk,
      electionTicks: ELECTION_TICKS,
      heartbeatTicks: HEARTBEAT_TICKS,
      random: () => options.random.fraction(),
      maxUncommittedBytes: Math.min(defaultTuning.maxUncommittedBytes, options.maxLogBytes),
      maxKeptBytes: Math.min(defaultTuning.maxKeptBytes, options.maxLogBytes),
      sizeOf: ({ callers }) => {
        const bytes = callers.reduce((sum, it) => sum + options.machine.bytesOfCalls(it), 0);
        this.#newBytes += bytes;
        return bytes;
      },
      snapshot: () => snapshotOf(this.state),
      sizeOfChunk,
      mayLeaveJoint: options.mayLeaveJoint,
    });
    this.#findLevel();
  }

  /** While its disk fails or has a clone it takes no part, as if it had crashed, and so owes nobody anything. */
  get isWorking(): boolean {
    return !this.#isStopped && !this.#options.disk?.isFailing && !this.#options.isCloned();
  }

  tick(): void {
    if (!this.isWorking) return;
    this.raft.tick();
    this.#currentLeadership()?.tick();
    this.state.sweep(SWEEP_STEPS_PER_TICK);
    this.#options.disk?.compactIfDue(this.raft.applied, this.state);
    this.#run();
  }

  step(message: RaftMessage): void {
    if (!this.isWorking) return;
    this.raft.step(message);
    if (message.type === 'append' && message.from === this.raft.leader) {
      this.catchUp.heardOfCommit(message.commit);
      // At once, so that the callers whom it answers can make their next calls in this turn.
      this.#run();
    } else if (message.type === 'snapshot' && message.chunk === undefined) {
      // Its end has moved `raft.applied`, by which reads and the disk judge the state.
      this.#run();
    } else this.wake();
  }

  serve(request: Request): void {
    const leadership = this.isWorking ? this.#currentLeadership() : undefined;
    if (leadership) leadership.add(request);
    else refuse(request);
    this.wake();
  }

  serveIndex(request: IndexRequest): void {
    const leadership = this.isWorking ? this.#currentLeadership() : undefined;
    if (leadership) leadership.addIndexRequest(request);
    else request.answer();
    this.wake();
  }

  /** Returns whether it could propose that. */
  raiseLevel(level: number): boolean {
    this.wake();
    return this.#currentLeadership()?.raiseLevel(level) ?? false;
  }

  /** Stops, and gives the state with every entry of the log applied, committed or not. */
  stopWithAllApplied(): State {
    this.#run();
    this.stop();
    const { machine } = this.#options;
    for (const { command } of this.raft.unapplied())
      if (command) machine.apply(this.state, command);
    return this.state;
  }

  stop(): void {
    this.#isStopped = true;
    this.announcer.stop();
    this.#leadership?.end();
  }

  #currentLeadership(): Leadership | undefined {
    const { raft } = this;
    const term = raft.role === 'leader' ? raft.term : undefined;
    if (this.#leadership?.term === term) return this.#leadership;
    const ended = this.#leadership;
    this.#leadership = term ? new Leadership(this, this.#groupClock, this.#options) : undefined;
    ended?.end();
    return this.#leadership;
  }

  #run(): void {
    if (this.#isStopped) return;
    const { disk, machine, send, applied, followed } = this.#options;
    const leadership = this.#currentLeadership();
    leadership?.flush();
    const output = this.raft.takeOutput();
    disk?.save(output, () => queueMicrotask(() => this.#deliver(output.afterSaving)));
    this.#restore(output);
    if (output.entries.some(({ command }) => command)) this.#groupClock.heard();
    let isUrgent = false;
    for (const { index, command, seats } of output.committed) {
      isUrgent ||= seats !== undefined;
      if (!command) continue;
      const outcome = machine.apply(this.state, command);
      isUrgent ||= outcome.isUrgent;
      this.state.sweep(1);
      if (leadership) leadership.applied(index, outcome.results);
      else followed(command.callers, outcome.results);
      applied(outcome.events);
    }
    this.#noteProgress(output);
    if (leadership && output.committed.length > 0) this.announcer.addNews();
    if (leadership && isUrgent) this.announcer.hurry();
    const isRaised = output.entries.some(({ command }) => command?.level);
    if (isRaised || this.level !== this.state.level) this.#findLevel();
    this.#reportChanges();
    for (const message of output.messages) send(message);
    // After the messages, which bring a reader's copy as far as its answer will ask.
    for (const confirmed of output.reads) (confirmed as () => void)();
    if (!disk) this.#reply(output.afterSaving);
  }

  #reply(messages: readonly RaftMessage[]): void {
    const isLarge = this.#newBytes > HELD_REPLY_BYTES;
    this.#newBytes = 0;
    if (messages.length === 0) return;
    for (const message of messages) this.#replies.push(message);
    if (isLarge) this.#deliver(this.#replies.splice(0));
    else this.#replySoon();
  }

  #deliver(messages: readonly RaftMessage[]): void {
    for (const message of this.#isStopped ? [] : messages) {
      if (message.to === this.raft.id) this.step(message);
      else this.#options.send(message);
    }
  }

  #noteProgress({ restore, committed }: Output<Batch, Chunk>): void {
    const { raft, state, catchUp } = this;
    const stamped = committed.findLast(({ command }) => command);
    if (stamped || restore.at(-1)?.type === 'end') {
      this.#options.anchor.applied(state.time + state.skippedMs, stamped?.term === raft.term);
    }
    if (catchUp.steps === undefined) return;
    if (raft.role === 'leader') catchUp.heardOfCommit(raft.applied.index);
    catchUp.advanced(restore.length + committed.length, raft.applied.index);
  }

  #restore({ restore }: Output<Batch, Chunk>): void {
    for (const step of restore) {
      if (step.type === 'begin')
        this.#restoring = { state: new State(this.state.kinds), term: this.raft.term };
      else if (step.type === 'chunk') restoreChunk(this.#restoring!.state, step.chunk);
      else {
        this.state = this.#restoring!.state;
        this.#restoring = undefined;
        this.#groupClock.heard();
        this.#options.applied([{ type: 'restored' }]);
      }
    }
    if (!this.#restoring || this.#restoring.term === this.raft.term) return;
    this.#restoring = undefined;
    this.#options.disk?.abandonRestore();
  }

  #findLevel(): void {
    this.level = this.raft
      .unapplied()
      .reduce((most, { command }) => Math.max(most, command?.level ?? 1), this.state.level);
    this.#options.disk?.saveLevel(this.level);
  }

  #reportChanges(): void {
    const { term, leader, seats, applied } = this.raft;
    const present = `${term} ${leader} ${seats.term} ${seats.index} ${applied.seats.index} ${this.state.level} ${this.catchUp.steps === undefined}`;
    if (present === this.#reported) return;
    this.#reported = present;
    this.#options.disk?.saveSeated(
      [seats, applied.seats].some((it) => membersOf(it).includes(this.raft.id)),
    );
    this.#options.changed();
  }
}
