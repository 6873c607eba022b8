import { isDeepStrictEqual } from 'node:util';
import { founding, type Position } from '@uncorded/raft';
import { isVoter, NO_SEATS } from '@uncorded/raft/internal';
import type { Cluster, GroupOptions } from '../context.js';
import type { Disk } from '../log/disk.js';
import type { Contents, Identity, Start } from '../log/disk-format.js';
import { LogHolder } from '../log/log-holder.js';
import { WallAnchor } from '../log/wall-anchor.js';
import type { GroupEvent } from '../state/kind.js';
import { State, versionAt } from '../state/state.js';
import { type FrameOf, type Group, levelOf, MAX_ENDED, type Status } from '../wire/frames.js';
import type { Peer, Peers } from '../wire/peers.js';
import { ANY_FOLLOWER, mayBeSent, RaftSender } from '../wire/raft-sender.js';
import { Crashes } from './crashes.js';
import { newGroupId } from './group-id.js';
import { UnloggedHolds } from './holds.js';
import { ownStatus, type Surroundings } from './own-status.js';
import { mustGiveWay, type Rival, strongestRival } from './rivals.js';
import { type Participant, Roster } from './roster.js';
import { SetAside } from './set-aside.js';
import { newVoterId } from './voter-id.js';

export interface MembershipEvents {
  /** It belongs to another group now, or to none. `version` is the last that it knew of the old one. */
  groupChanged(version: number | undefined): void;
  rosterChanged(): void;
  applied(events: readonly GroupEvent[]): void;
}

/** This member's place in a group: which it belongs to, whether it holds the log, and what it tells peers. */
export class Membership {
  identity: Identity;
  holder: LogHolder | undefined;
  roster: Roster | undefined;
  isClosing = false;
  isRetiring = false;
  /** The strongest other group that a linked member belongs to. */
  rival: Rival | undefined;
  /** That group beats its own, which must then name no more winners. */
  isLosing = false;
  /** The joint seats for which it has taken in the local data of a majority. */
  caughtUpFor: Position | undefined;
  /** The status that its peers have. */
  told: Status;
  readonly holds = new UnloggedHolds();
  readonly crashes: Crashes;
  readonly setAside: SetAside;
  readonly anchor: WallAnchor;
  readonly #options: GroupOptions;
  readonly #cluster: Cluster;
  readonly #peers: Peers;
  readonly #surroundings: Surroundings;
  readonly #disk: Disk | undefined;
  readonly #events: MembershipEvents;
  #status: Status;
  #isCloned = false;
  /** Peers drop their logs when they hear of a recovery, so they hear nothing until its log is synced. */
  #isSavingRecovery = false;

  constructor(
    options: GroupOptions,
    parts: Surroundings & { disk: Disk | undefined; contents: Contents },
    events: MembershipEvents,
  ) {
    const { identity, isCopy, log } = parts.contents;
    this.#options = options;
    this.#cluster = parts.cluster;
    this.#peers = parts.peers;
    this.#surroundings = { cluster: parts.cluster, peers: parts.peers, caller: parts.caller };
    this.#disk = parts.disk;
    this.#events = events;
    this.crashes = new Crashes(options, parts.cluster, parts.peers);
    this.setAside = new SetAside(parts.disk, parts.contents);
    this.anchor = new WallAnchor(options.clock, parts.contents.anchorMs, (ms) =>
      parts.disk?.saveAnchor(ms),
    );
    this.identity = identity ?? { voterId: this.#newVoterId(), ended: [] };
    // A copy keeps its log, for a recovery, and has no seat.
    this.#save(isCopy ? { voterId: this.#newVoterId() } : {});
    if (log && this.group) this.#hold(log);
    this.told = this.#status = this.#describe();
  }

  get voterId(): string {
    return this.identity.voterId;
  }

  get group(): Group | undefined {
    return this.identity.group;
  }

  get ended(): readonly string[] {
    return this.identity.ended;
  }

  get status(): Status {
    return this.#status;
  }

  get isSeated(): boolean {
    const seats = [this.roster?.seats, this.holder?.raft.seats].filter(
      (it) => it && it.index >= this.roster!.seats.index,
    );
    return seats.some((it) => isVoter(it!, this.voterId));
  }

  hasCrashed(voterId: string): boolean {
    return this.crashes.isProved(voterId, this.#status.crashed);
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
    const holder = this.holder;
    this.#isCloned = this.clones().length > 0;
    if (holder && holder.raft.applied.index > 0) this.setAside.discard('ancestor');
    this.#status = this.#describe();
    const known = roster?.group.id === group?.id ? roster : undefined;
    const participants = this.participants();
    this.roster = group && new Roster(group, participants, known);
    this.#status.hasMajority = this.roster?.hasMajority ?? false;
    this.rival = group && strongestRival(participants, group, this.ended);
    this.isLosing = !!this.rival && mustGiveWay(this.roster!, this.rival, !!holder);
    if (!this.#isSavingRecovery && !isDeepStrictEqual(this.told, this.#status)) {
      this.told = this.#status;
      for (const peer of this.#peers.all()) peer.send({ type: 'status', status: this.told });
    }
    this.#events.rosterChanged();
  }

  /** Makes a group, and belongs to it. */
  found(founders: readonly Participant[]): void {
    const level = Math.min(...founders.map(({ status }) => levelOf(status)));
    this.#lead({ founders: founders.map(({ status }) => status.voterId), level });
  }

  /** Makes a group that goes on from that state, with this member as its only voter. */
  recover(state: State, origin: Pick<Group, 'from' | 'fromAside'>): void {
    const least = Math.min(...this.participants().map(({ status }) => levelOf(status)));
    // A log keeps its level, so that a deploy can still be rolled back.
    const level = state.time > 0 ? state.level : least;
    if (this.holder) this.#dropLog();
    this.#isSavingRecovery = this.#disk !== undefined;
    this.#lead({ founders: [this.voterId], level, ...origin }, state);
    this.#disk?.whenSynced(() => {
      this.#isSavingRecovery = false;
      this.publish();
    });
  }

  /** Belongs to that group from now on, or to none. Its log of the old one is set aside. */
  moveTo(group: Group | undefined): void {
    const { holder } = this;
    const version = this.group && (holder?.state.version ?? 0);
    if (this.group) this.setAside.leaving(this.group, group);
    // A group whose members all close ends with its data.
    if (holder && (group || !this.isClosing)) this.setAside.add(holder, this.group!, group);
    if (this.holder) this.#dropLog();
    this.anchor.forget();
    this.#join(group, version);
  }

  /** Returns whether any of them was news. */
  noteEnded(ids: readonly string[]): boolean {
    const ended = [...new Set([...this.ended, ...ids])].sort().slice(-MAX_ENDED);
    if (isDeepStrictEqual(ended, this.ended)) return false;
    this.#save({ ended });
    return true;
  }

  /** A member's copy of the log begins with the first entries that a leader offers. */
  step(peer: Peer, { group, message: sent }: FrameOf<'raft'>): void {
    const message = sent.to === ANY_FOLLOWER ? { ...sent, to: this.voterId } : sent;
    const isForUs = group === this.group?.id && message.to === this.voterId;
    if (!isForUs || message.from !== peer.status?.voterId) return;
    if (!this.holder && message.type === 'append') {
      const snapshot = { index: 0, term: 0, seats: NO_SEATS };
      const state = new State(this.#options.machine.kinds);
      this.#begin({ saved: { vote: { term: 0 }, snapshot, entries: [] }, state });
    }
    this.holder?.step(message);
  }

  #lead(fields: Omit<Group, 'id' | 'foundedAt'>, state?: State): void {
    const { clock, random } = this.#options;
    const foundedAt = Math.floor(clock.now());
    const id = newGroupId(foundedAt, random, state?.time ? fields.from?.group : undefined);
    this.#join({ id, foundedAt, ...fields }, undefined, state);
    this.holder!.raft.campaign();
    this.holder!.wake();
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
    const { caller } = this.#surroundings;
    const sender = new RaftSender(this.group!.id);
    this.holder = new LogHolder(start, {
      ...this.#options,
      id: this.voterId,
      disk: this.#disk,
      anchor: this.anchor,
      estimateOf: (id) => this.roster?.byVoterId(id)?.status.log?.estimate,
      isCloned: () => this.#isCloned,
      maxLogBytes: Math.ceil(this.#options.store.limits.maxHeapBytes / 8),
      maxBytes: () => this.maxBytes,
      turnEnd: caller.turnEnd,
      applied: this.#events.applied,
      followed: (callers, results) => caller.applied(callers, results),
      changed: () => this.publish(),
      mayLeaveJoint: (seats) => !!this.roster?.haveCaughtUpFor(seats),
      send: (message) => {
        const peer = this.#peerOf(message.to);
        if (peer && mayBeSent(message, peer, this.holder?.level ?? 1)) sender.send(peer, message);
      },
    });
  }

  #peerOf(voterId: string): Peer | undefined {
    // A founder asks for votes before the others have said that they belong to its group.
    const member =
      this.roster?.byVoterId(voterId) ??
      this.participants().find(({ status }) => !status.group && status.voterId === voterId);
    return member && this.#peers.get(member.id);
  }

  #describe(): Status {
    return ownStatus(this.#options, this.#surroundings, this);
  }

  #save(change: Partial<Identity>): void {
    this.identity = { ...this.identity, ...change };
    this.#disk?.saveIdentity(this.identity);
  }

  #newVoterId(): string {
    const { random, witness } = this.#options;
    return newVoterId(
      random,
      this.#disk ? undefined : { address: this.#cluster.address, process: witness?.self },
    );
  }
}
