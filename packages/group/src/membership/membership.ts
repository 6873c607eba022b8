import { isDeepStrictEqual } from 'node:util';
import { founding, type Position, type Seats } from '@uncorded/raft';
import { membersOf, NO_SEATS } from '@uncorded/raft/internal';
import type { Caller } from '../calls/caller.js';
import type { Cluster, GroupOptions } from '../context.js';
import type { Disk } from '../log/disk.js';
import type { Contents, Identity, Start } from '../log/disk-format.js';
import { LogHolder } from '../log/log-holder.js';
import type { GroupEvent } from '../state/kind.js';
import { State, versionAt } from '../state/state.js';
import { type FrameOf, type Group, levelOf, MAX_ENDED, type Status } from '../wire/frames.js';
import type { Peer, Peers } from '../wire/peers.js';
import { type Participant, Roster } from './roster.js';
import { newVoterId, randomId } from './voter-id.js';

export interface MembershipEvents {
  /** It belongs to another group now, or to none. `version` is the last that it knew of the old one. */
  groupChanged(version: number | undefined): void;
  rosterChanged(): void;
  applied(events: readonly GroupEvent[]): void;
}

/** The messages of a leader or a candidate. */
const LEADING = ['append', 'snapshot', 'vote'];

const isStaying = ({ status }: Peer) => !!status && !status.isClosing && !status.isRetiring;

/** This member's place in a group: which it belongs to, whether it holds the log, and what it tells peers. */
export class Membership {
  holder: LogHolder | undefined;
  roster: Roster | undefined;
  isClosing = false;
  isRetiring = false;
  /** The joint seats for which it has taken in the local data of a majority. */
  caughtUpFor: Position | undefined;
  /** The longest hold that it has asked for or heard of. */
  longestHoldMs = 0;
  readonly #options: GroupOptions;
  readonly #cluster: Cluster;
  readonly #peers: Peers;
  readonly #caller: Caller;
  readonly #disk: Disk | undefined;
  readonly #events: MembershipEvents;
  #identity: Identity;
  #status: Status;
  #isCloned = false;

  constructor(
    options: GroupOptions,
    parts: {
      cluster: Cluster;
      peers: Peers;
      caller: Caller;
      disk: Disk | undefined;
      contents: Contents;
    },
    events: MembershipEvents,
  ) {
    const { identity, isCopy, log } = parts.contents;
    this.#options = options;
    this.#cluster = parts.cluster;
    this.#peers = parts.peers;
    this.#caller = parts.caller;
    this.#disk = parts.disk;
    this.#events = events;
    this.#identity = identity ?? { voterId: this.#newVoterId(), ended: [] };
    // A copy keeps its log, for a recovery, and has no seat.
    this.#save(isCopy ? { voterId: this.#newVoterId() } : {});
    if (log && this.group) this.#hold(log);
    this.#status = this.#describe();
  }

  get voterId(): string {
    return this.#identity.voterId;
  }

  get group(): Group | undefined {
    return this.#identity.group;
  }

  get ended(): readonly string[] {
    return this.#identity.ended;
  }

  get status(): Status {
    return this.#status;
  }

  /** The linked members that have this voter's id, and so run from clones of its disk. */
  clones(): Peer[] {
    return this.#peers.all().filter(({ status }) => status?.voterId === this.voterId);
  }

  /** The least among the members, since limits follow their heaps and any of them may get a seat. */
  get maxBytes(): number {
    const limits = this.#peers.all().map(({ status }) => status?.maxBytes ?? Infinity);
    return Math.min(this.#options.maxBytes, ...limits);
  }

  /** This member first. */
  participants(): Participant[] {
    const others = this.#peers.all().flatMap(({ id, status }) => (status ? { id, status } : []));
    return [{ id: this.#cluster.id, status: this.#status }, ...others];
  }

  /** Makes the roster anew, and tells peers of this member's status if that has changed. */
  publish(): void {
    const { group, roster } = this;
    const told = this.#status;
    this.#isCloned = this.clones().length > 0;
    this.#status = this.#describe();
    const known = roster?.group.id === group?.id ? roster : undefined;
    this.roster = group && new Roster(group, this.participants(), known);
    this.longestHoldMs = this.roster?.longestHoldMs ?? this.longestHoldMs;
    this.#status.hasMajority = this.roster?.hasMajority ?? false;
    this.#status.longestLeaseMs = this.longestHoldMs;
    if (!isDeepStrictEqual(told, this.#status)) {
      for (const peer of this.#peers.all()) peer.send({ type: 'status', status: this.#status });
    }
    this.#events.rosterChanged();
  }

  /** Makes a group, and belongs to it. With `state` it is a recovery, and this member its only voter. */
  found(founders: string[] | undefined, state?: State): void {
    const { clock, random } = this.#options;
    const foundedAt = Math.floor(clock.now());
    const id = `${foundedAt.toString(36).padStart(9, '0')}-${randomId(random)}`;
    this.#leaveGroup();
    this.#join({ id, foundedAt, founders: founders ?? [this.voterId] }, undefined, state);
    this.holder!.raft.campaign();
    this.holder!.wake();
  }

  /** Belongs to that group from now on, or to none. Any log of the old one is dropped. */
  moveTo(group: Group | undefined): void {
    const version = this.group && (this.holder?.state.version ?? 0);
    this.#leaveGroup();
    this.#join(group, version);
  }

  /** Returns whether any of them was news. */
  noteEnded(ids: readonly string[]): boolean {
    const ended = [...new Set([...this.ended, ...ids])].sort().slice(-MAX_ENDED);
    if (isDeepStrictEqual(ended, this.ended)) return false;
    this.#save({ ended });
    return true;
  }

  /** The leader has sent it something, so it has been made a learner if it was nothing yet. */
  step(peer: Peer, { group, message }: FrameOf<'raft'>): void {
    const isForUs = group === this.group?.id && message.to === this.voterId;
    if (!isForUs || message.from !== peer.status?.voterId) return;
    if (!this.holder && message.type === 'append') {
      const snapshot = { index: 0, term: 0, seats: NO_SEATS };
      const state = new State(this.#options.machine.kinds);
      this.#begin({ saved: { vote: { term: 0 }, snapshot, entries: [] }, state });
    }
    this.holder?.step(message);
  }

  /** Frees the log once a leader that is at least as recent has no seat for it. */
  dropLogIfUnseated(): void {
    const { holder, roster, voterId } = this;
    const leader = roster?.leader && roster.byVoterId(roster.leader.voterId)?.status.log;
    if (!holder || !leader?.leader || leader.term < holder.raft.term) return;
    if ([leader.committed, leader.latest].some((it) => membersOf(it).includes(voterId))) return;
    this.#dropLog();
    this.publish();
  }

  #leaveGroup(): void {
    if (this.holder) this.#dropLog();
  }

  #join(group: Group | undefined, oldVersion: number | undefined, state?: State): void {
    this.#save({ group });
    if (group?.founders.includes(this.voterId)) {
      const saved = founding(group.founders);
      state ??= new State(this.#options.machine.kinds, versionAt(group.foundedAt));
      this.#begin({ saved, state });
    }
    this.#events.groupChanged(oldVersion);
    this.publish();
  }

  /** What it has promised goes with the log, so it must never be taken for that voter again. */
  #dropLog(): void {
    this.holder!.stop();
    this.holder = this.caughtUpFor = undefined;
    this.#disk?.dropLog();
    this.#save({ voterId: this.#newVoterId() });
  }

  #begin(start: Start): void {
    this.#disk?.beginLog(start);
    this.#hold(start);
  }

  #hold(start: Start): void {
    const group = this.group!.id;
    this.holder = new LogHolder(start, {
      ...this.#options,
      id: this.voterId,
      disk: this.#disk,
      isCloned: () => this.#isCloned,
      maxLogBytes: Math.ceil(this.#options.store.limits.maxHeapBytes / 8),
      maxBytes: () => this.maxBytes,
      applied: this.#events.applied,
      changed: () => this.publish(),
      mayLeaveJoint: (seats) => this.#haveCaughtUp(seats),
      send: (message) => {
        // A founder asks for votes before the others have said that they belong to its group.
        const to =
          this.roster?.byVoterId(message.to) ??
          this.participants().find(({ status }) => !status.group && status.voterId === message.to);
        // An older release cannot read this log, and must not elect a leader that it cannot follow.
        const isTooOld = levelOf(to?.status) < (this.holder?.level ?? 1);
        if (!to || (isTooOld && LEADING.includes(message.type))) return;
        this.#peers.get(to.id)?.send({ type: 'raft', group, message });
      },
    });
  }

  /** So that whatever a majority of the old voters confirmed, a majority of the new ones holds. */
  #haveCaughtUp({ voters, index, term }: Seats): boolean {
    const caughtUp = voters.filter((id) =>
      isDeepStrictEqual(this.roster?.byVoterId(id)?.status.log?.caughtUpFor, { index, term }),
    );
    return 2 * caughtUp.length > voters.length;
  }

  #describe(): Status {
    const { holder, caughtUpFor } = this;
    const leader = holder?.isWorking ? holder.raft.leader : undefined;
    return {
      ...this.#identity,
      address: this.#cluster.address,
      voters: this.#options.voters,
      maxBytes: Math.min(this.#options.maxBytes, Number.MAX_SAFE_INTEGER),
      level: this.#options.machine.level,
      needsLevel: this.#caller.neededLevel,
      isReady: this.#cluster.isReady(),
      isClosing: this.isClosing || (this.isRetiring && this.#peers.all().some(isStaying)),
      isRetiring: this.isRetiring,
      hasMajority: false,
      longestLeaseMs: Math.max(this.longestHoldMs, holder?.state.longestHoldMs ?? 0),
      log: holder && {
        term: holder.raft.term,
        leader,
        level: holder.state.level,
        committed: holder.raft.applied.seats,
        latest: holder.raft.seats,
        last: leader === undefined ? holder.raft.last : undefined,
        caughtUpFor,
      },
    };
  }

  #save(change: Partial<Identity>): void {
    this.#identity = { ...this.#identity, ...change };
    this.#disk?.saveIdentity(this.#identity);
  }

  #newVoterId(): string {
    return newVoterId(this.#options.random, this.#cluster.address, this.#disk !== undefined);
  }
}
