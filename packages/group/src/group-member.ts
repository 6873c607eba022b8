import { codeOf, messageOf, UncordedError } from '@uncorded/error';
import type { Receiver, Sender } from '@uncorded/links';
import type { Timer } from '@uncorded/transport';
import { Caller } from './calls/caller.js';
import { cutOff, noQuorum } from './calls/errors.js';
import { raiseVersions } from './calls/raise-versions.js';
import type { Cluster, GroupOptions } from './context.js';
import { MajorityCalls } from './freshness/majority-calls.js';
import type { SyncOptions } from './freshness/sync.js';
import { Disk } from './log/disk.js';
import { type Contents, readContents } from './log/disk-format.js';
import { TICK_MS } from './log/log-holder.js';
import { copyProgress } from './membership/arrival.js';
import { originOf } from './membership/group-id.js';
import type { RecoveryPlan } from './membership/recovery.js';
import { Participation } from './participation.js';
import { describeQuorum, type GroupStats, type Quorum, statsOf } from './quorum.js';
import type { GroupEvent, Kind, Part } from './state/kind.js';
import type { State } from './state/state.js';
import { Transitions } from './transitions.js';
import { Waits } from './waits.js';

const RECOVERY_TIMEOUT_MS = 10_000;

/**
 * One member's share in a group. It takes calls at once, and they wait until there is a group.
 * A subclass adds the handles of its machine's kinds.
 */
export abstract class GroupMember {
  readonly caller: Caller;
  readonly #options: GroupOptions;
  readonly #watchers = new Set<(event: GroupEvent) => void>();
  readonly #waits: Waits;
  readonly #majorityCalls: MajorityCalls;
  #cluster: Cluster | undefined;
  #loading: Promise<Contents> | undefined;
  #disk: Disk | undefined;
  #running: Participation | undefined;
  #transitions: Transitions | undefined;
  #ticker: Timer | undefined;
  #isClosed = false;

  constructor(options: GroupOptions) {
    const { clock, machine, store } = options;
    const { limits } = store;
    this.#options = options;
    this.#waits = new Waits(clock);
    this.caller = new Caller(machine, clock, limits);
    this.#majorityCalls = new MajorityCalls(options, async (exchange, signal) => {
      if (!this.#running) await this.#waits.until(() => signal.aborted || !!this.#running);
      signal.throwIfAborted();
      return this.#running!.majority[exchange](signal);
    });
  }

  /** A value may double in a frame, and shares it with a batch or a page. */
  get maxFrameBytes(): number {
    return 2 * this.#options.store.maxFrameBytes + 8 * 1024 * 1024;
  }

  /** Loads its log. The member must have loaded its own data, and must open no channel before this ends. */
  async start(cluster: Cluster): Promise<void> {
    const { clock, machine, storage, throttled } = this.#options;
    this.#loading = storage && readContents(storage, clock, machine);
    const contents: Contents = this.#loading ? await this.#loading : { garbage: [] };
    if (this.#isClosed) return;
    const failed = (error: unknown) => {
      const fields = { code: codeOf(error), reason: messageOf(error) };
      throttled.error(
        fields.code,
        fields,
        "cannot store the atomic tier's log, so this voter takes no part",
      );
    };
    this.#cluster = cluster;
    this.#disk = storage && new Disk(storage, clock, contents, failed);
    const groupChanged = (version: number | undefined) => this.#groupChanged(version);
    this.#running = new Participation(this.#options, {
      cluster,
      disk: this.#disk,
      contents,
      caller: this.caller,
      groupChanged,
      changed: () => this.#waits.lookAgain(),
      applied: (events) => this.#announce(events),
    });
    this.#transitions = new Transitions(this.#options, this.#running, this.caller, this.#waits);
    this.#tick();
  }

  /** The channel to a peer that has stated `FEATURE`. */
  open(sender: Sender): Receiver {
    return this.#running!.peers.open(sender);
  }

  /**
   * Gives the events of each entry that this member applies, in order, and so none while it has no
   * copy of the log. After `restored`, some were skipped. Returns the way to stop.
   */
  watch(watcher: (event: GroupEvent) => void): () => void {
    this.#watchers.add(watcher);
    return () => void this.#watchers.delete(watcher);
  }

  /** `undefined` until it knows a group. */
  get hasMajority(): boolean | undefined {
    return this.#running?.membership.roster?.hasMajority;
  }

  /** Names its group's log, and lasts through recoveries that keep it. `undefined` until it knows a group. */
  get origin(): string | undefined {
    const group = this.#running?.membership.group;
    return group && originOf(group.id);
  }

  /** The highest that it has heard of. */
  get groupLevel(): number {
    return this.#running?.membership.roster?.level ?? 1;
  }

  quorum(): Quorum {
    return describeQuorum(this.#running?.membership.roster);
  }

  stats(): GroupStats {
    const stats = statsOf(this.#options, this.#running?.membership, this.#disk);
    return { ...stats, waitingCalls: this.caller.count, writes: this.caller.writes };
  }

  /** Resolves once an old member may be killed, or this one closes. `waiting` is told what stands in the way. */
  arrive(waiting: (obstacle: string) => void): Promise<void> {
    return this.#transitions!.arrive(waiting);
  }

  /** While it has a seat and newcomers copy the log, a number that changes as they get on. */
  copyProgress(): number | undefined {
    return this.#running && copyProgress(this.#running.membership);
  }

  /** The state of a group that it has left for another, which may hold writes that no other log does. */
  get setAside(): State | undefined {
    return this.#running?.membership.setAside.loser?.state;
  }

  /** As `origin`, for that group. */
  protected get setAsideOrigin(): string | undefined {
    const group = this.#running?.membership.setAside.loser?.group;
    return group && originOf(group);
  }

  discardSetAside(): void {
    this.#running?.membership.setAside.discard('loser');
  }

  /** What `recover` would do. `undefined` unless the majority is lost. */
  recoveryPlan(): RecoveryPlan | undefined {
    return this.#running?.steward.recovery.plan();
  }

  /** Goes on without the missing voters, and resolves once calls are served again. */
  async recover(): Promise<RecoveryPlan> {
    const plan = this.recoveryPlan();
    if (!plan) {
      throw new UncordedError(
        'QUORUM_NOT_LOST',
        `There is nothing to recover: the atomic tier is "${this.quorum().state}".`,
      );
    }
    this.#running!.steward.recovery.request();
    if (await this.#waits.until(() => this.quorum().state === 'available', RECOVERY_TIMEOUT_MS))
      return plan;
    throw new UncordedError(
      'TIMEOUT',
      `The recovery did not end in ${RECOVERY_TIMEOUT_MS} ms. See quorum(), and try again.`,
    );
  }

  /** Resolves once a majority of the voters holds every local change so far, with how many others do. */
  flush(timeout: number | undefined): Promise<number> {
    return this.#majorityCalls.flush(timeout);
  }

  sync(options?: SyncOptions): Promise<void> {
    return this.#majorityCalls.sync(options, (timeoutMs) =>
      this.#running?.membership.group ? cutOff() : noQuorum(timeoutMs, this.caller.findCause(1)),
    );
  }

  /** Hands its seat over. It never rejects, and ends within `timeoutMs`. */
  async handOver(timeoutMs: number): Promise<void> {
    await this.#transitions?.handOver(timeoutMs);
  }

  /** Passes its seat to a member that is not retiring, and goes on serving every call. */
  retire(): void {
    this.#transitions?.retire();
  }

  /** After `retire`, or after a `handOver` for a member that joins again. */
  resume(): void {
    this.#transitions?.resume();
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    this.#ticker?.cancel();
    this.#waits.close();
    this.holdsEnded('its member has closed');
    this.caller.close();
    this.#majorityCalls.close();
    this.#running?.stop();
    // A storage that is closed during its load would stay open, and keep its lock.
    if (!this.#disk) await this.#loading?.catch(() => {});
    await (this.#disk ?? this.#options.storage)?.close();
  }

  /** To be asked once closing has ended: why its log or its seat is not safe, if it is not. */
  get closeError(): UncordedError | undefined {
    return this.#disk?.closeError ?? this.#transitions?.handOverError;
  }

  /** Empty until it has started. */
  protected get memberId(): string {
    return this.#cluster?.id ?? '';
  }

  /** The least among the members, since all hold the data. */
  protected budgetOf(name: string): number {
    let least = this.#options.budgets[name]!;
    for (const { status } of this.#running?.membership.roster?.members ?? [])
      least = Math.min(least, status.budgets?.[name] ?? least);
    return least;
  }

  /** That kind's state, if this member holds the log. */
  protected partOf<P extends Part>(kind: Kind<P>): P | undefined {
    return this.#running?.membership.holder?.state.partOf(kind);
  }

  /** Whether its copy of the log keeps up with a leader, so that it will see the events to come. */
  protected get isFollowing(): boolean {
    return this.#running?.membership.status.log?.leader !== undefined;
  }

  /** To be called at each grant of a hold, so that a recovery waits it out even if the log loses it. */
  protected heldUnder(durationMs: number, version: number): void {
    this.#running?.membership.holds.add(durationMs, version, this.#options.clock.monotonic());
  }

  /** Whatever the group has promised to this member alone is void. */
  protected abstract holdsEnded(why: string): void;

  /** Its copy has applied an entry or a snapshot. This runs within the log's work, so it must only take note. */
  protected copyChanged(): void {}

  #announce(events: readonly GroupEvent[]): void {
    this.copyChanged();
    if (this.#watchers.size === 0 || events.length === 0) return;
    // Later, so that no watcher can interrupt the log's work.
    this.#options.clock.soon(() => {
      for (const event of events) for (const watcher of this.#watchers) watcher(event);
    });
  }

  #tick(): void {
    this.#ticker = this.#options.clock.after(TICK_MS, () => this.#tick());
    this.#running!.tick();
    this.caller.tick();
  }

  #groupChanged(version: number | undefined): void {
    this.caller.forgetRegistration('Its group has ended');
    this.holdsEnded('its group has ended');
    const group = this.#running?.membership.group;
    if (version !== undefined && group)
      raiseVersions(this.caller, group, version, this.#options.clock.now());
  }
}
