import { codeOf, messageOf, UncordedError } from '@uncorded/error';
import type { Receiver, Sender } from '@uncorded/links';
import { rules, StoreError } from '@uncorded/store';
import type { Timer } from '@uncorded/transport';
import { Caller } from './calls/caller.js';
import { cutOff, noQuorum } from './calls/errors.js';
import type { Cluster, GroupOptions } from './context.js';
import { Rounds } from './freshness/rounds.js';
import { checkSyncOptions, DEFAULT_SYNC_TIMEOUT_MS, type SyncOptions } from './freshness/sync.js';
import { Disk } from './log/disk.js';
import { type Contents, readContents } from './log/disk-format.js';
import { TICK_MS } from './log/log-holder.js';
import { copyProgress, obstacleToReady } from './membership/arrival.js';
import { originOf } from './membership/group-id.js';
import type { RecoveryPlan } from './membership/recovery.js';
import { mayGo } from './membership/seating.js';
import { hasDisk } from './membership/voter-id.js';
import { Participation } from './participation.js';
import { describeQuorum, type GroupStats, type Quorum, statsOf } from './quorum.js';
import type { GroupEvent, Kind, Part } from './state/kind.js';
import { type State, versionAt } from './state/state.js';
import { Waits } from './waits.js';

const RECOVERY_TIMEOUT_MS = 10_000;
const RAISE_TIMEOUT_MS = 60_000;
/** For the versions that the losing group gave, and this member never saw. */
const RAISE_MARGIN = 1_000_000;
/** A peer that is neither linked nor found dead holds a newcomer up for no longer than this. */
const MEETING_MS = 5000;

/**
 * One member's share in a group. It takes calls at once, and they wait until there is a group.
 * A subclass adds the handles of its machine's kinds.
 */
export abstract class GroupMember {
  readonly caller: Caller;
  readonly #options: GroupOptions;
  readonly #watchers = new Set<(event: GroupEvent) => void>();
  readonly #waits: Waits;
  readonly #flushes: Rounds;
  readonly #syncs: Rounds;
  #cluster: Cluster | undefined;
  #loading: Promise<Contents> | undefined;
  #disk: Disk | undefined;
  #running: Participation | undefined;
  #ticker: Timer | undefined;
  #isClosed = false;
  #handOverError: UncordedError | undefined;

  constructor(options: GroupOptions) {
    const { clock, machine, store } = options;
    const { limits } = store;
    this.#options = options;
    this.#waits = new Waits(clock);
    this.caller = new Caller(machine, clock, limits);
    const round = (exchange: 'read' | 'write') => async (signal: AbortSignal) => {
      if (!this.#running) await this.#waits.until(() => signal.aborted || !!this.#running);
      signal.throwIfAborted();
      return this.#running!.majority[exchange](signal);
    };
    this.#flushes = new Rounds(clock, limits, round('write'));
    this.#syncs = new Rounds(clock, limits, round('read'));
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
  async arrive(waiting: (obstacle: string) => void): Promise<void> {
    const { clock } = this.#options;
    const { membership, peers, steward } = this.#running!;
    membership.publish();
    const meetingEndsAtMs = clock.monotonic() + MEETING_MS;
    await this.#waits.until(() => {
      const mayMeet = clock.monotonic() < meetingEndsAtMs;
      // A peer's local data may come before its status, which may name a group.
      if (mayMeet && peers.all().some(({ status }) => !status)) return false;
      const obstacle = obstacleToReady(membership, mayMeet && !steward.hasMetAll);
      if (obstacle) waiting(obstacle);
      return !obstacle;
    });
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
  async flush(timeout: number | undefined): Promise<number> {
    const timeoutMs = rules.checkTimeout(timeout ?? DEFAULT_SYNC_TIMEOUT_MS);
    const message = `In ${timeoutMs} ms no majority of the voters confirmed. The changes stand, and go on spreading.`;
    const { store } = this.#options;
    const [count] = await store.onceWritten(() =>
      Promise.all([
        this.#flushes.wait(timeoutMs, () => new StoreError('TIMEOUT', message)),
        store.flush({ timeout: timeoutMs }),
      ]),
    );
    return count;
  }

  async sync(options?: SyncOptions): Promise<void> {
    const { maxAgeMs, timeoutMs } = checkSyncOptions(options);
    const timedOut = () =>
      this.#running?.membership.group ? cutOff() : noQuorum(timeoutMs, this.caller.findCause(1));
    await this.#syncs.wait(timeoutMs, timedOut, maxAgeMs);
  }

  /** Hands its seat over. It never rejects, and ends within `timeoutMs`. */
  async handOver(timeoutMs: number): Promise<void> {
    const endsAtMs = this.#options.clock.monotonic() + timeoutMs;
    const left = () => endsAtMs - this.#options.clock.monotonic();
    // A seat that it shares with a clone stays with that one.
    if (!this.#running || this.#running.membership.clones().length > 0) return;
    const { membership, steward } = this.#running;
    const isIdle = () => this.caller.count === 0 || !membership.roster?.hasMajority;
    // First, since the last voter takes the group with it.
    await this.#waits.until(isIdle, timeoutMs / 10);
    membership.isClosing = true;
    membership.publish();
    const isFree = () =>
      !membership.roster || mayGo(membership.status, membership.roster, steward.recovery.isLost);
    if (!(await this.#waits.until(isFree, left()))) {
      this.#options.log.warn({ timeoutMs }, 'no member took its seat in the atomic tier in time');
      const message = `In ${timeoutMs} ms no member took this one's seat in the atomic tier, and it has no "dataDir". The group may have lost its majority.`;
      if (!hasDisk(membership.voterId) && membership.isSeated)
        this.#handOverError = new UncordedError('TIMEOUT', message);
    }
    await this.#waits.until(isIdle, Math.min(timeoutMs / 10, left()));
  }

  /** Passes its seat to a member that is not retiring, and goes on serving every call. */
  retire(): void {
    if (!this.#running) return;
    this.#running.membership.isRetiring = true;
    this.#running.membership.publish();
  }

  /** After `retire`, or after a `handOver` for a member that joins again. */
  resume(): void {
    if (!this.#running) return;
    const { membership } = this.#running;
    membership.isClosing = membership.isRetiring = false;
    this.#handOverError = undefined;
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    this.#ticker?.cancel();
    this.#waits.close();
    this.holdsEnded('its member has closed');
    for (const part of [this.caller, this.#flushes, this.#syncs]) part.close();
    this.#running?.stop();
    // A storage that is closed during its load would stay open, and keep its lock.
    if (!this.#disk) await this.#loading?.catch(() => {});
    await (this.#disk ?? this.#options.storage)?.close();
  }

  /** To be asked once closing has ended: why its log or its seat is not safe, if it is not. */
  get closeError(): UncordedError | undefined {
    return this.#disk?.closeError ?? this.#handOverError;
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
    const { caller } = this;
    const { clock } = this.#options;
    caller.forgetRegistration('Its group has ended');
    this.holdsEnded('its group has ended');
    if (version === undefined || !this.#running?.membership.group) return;
    const highest = Math.max(version, caller.highestVersion);
    const above = Math.max(highest, versionAt(clock.now())) + RAISE_MARGIN;
    const raise = { op: 'raise', above };
    // A hold under a lower version than the old group gave would be fenced off, so it must end.
    const beganAbove = versionAt(this.#running.membership.group.foundedAt) > highest;
    const ending = { ...raise, endsBelow: beganAbove ? undefined : highest + RAISE_MARGIN };
    caller.call(ending, RAISE_TIMEOUT_MS, undefined, raise).catch(() => {});
  }
}
