import { Follower } from './follower.js';
import { Leader } from './leader.js';
import { Log } from './log.js';
import type {
  Body,
  Entry,
  Message,
  Position,
  SnapshotInfo,
  VoteReply,
  VoteRequest,
} from './messages.js';
import {
  checkIds,
  checkSaved,
  type Output,
  type RaftOptions,
  type Reader,
  type Tuning,
  tuningOf,
  type Vote,
} from './options.js';
import { isQuorum, isVoter, NO_SEATS, type Seats, votersOf } from './seats.js';
import { isWellFormed } from './well-formed.js';

export type Role = 'follower' | 'pre-candidate' | 'candidate' | 'leader';

export interface FollowerStatus {
  /** It has saved the log up to here. */
  readonly match: number;
  /** It has committed up to here by itself. */
  readonly committed: number;
  /** Since its last reply, or since it got its seat or this leader. */
  readonly silentTicks: number;
}

/** After word that the leader is gone, this many elections follow each other quickly. */
const HURRIED_ELECTIONS = 5;
const HURRIED_TICKS = 2;

/** One node. Messages and ticks go in, and `takeOutput` says what to save, send and apply. */
export class Raft<Command, Chunk> {
  readonly id: string;
  readonly #options: RaftOptions<Command, Chunk>;
  readonly #tuning: Tuning;
  readonly #log: Log<Command>;
  readonly #follower: Follower<Command, Chunk>;
  #vote: Vote;
  #savedVote: Vote;
  #leaderId: string | undefined;
  /** At most one of these two is set. */
  #leader: Leader<Command, Chunk> | undefined;
  #election: { isPreVote: boolean; granted: Set<string> } | undefined;
  #silentTicks = 0;
  #timeoutTicks = 0;
  #hurriedElections = 0;
  #messages: Message<Command, Chunk>[] = [];
  #afterSaving: Message<Command, Chunk>[] = [];

  constructor(options: RaftOptions<Command, Chunk>) {
    const { id, saved, sizeOf = () => 0 } = options;
    if (saved) checkSaved(saved);
    const base = saved?.snapshot ?? { index: 0, term: 0, seats: NO_SEATS };
    this.id = id;
    this.#options = options;
    this.#tuning = tuningOf(options);
    this.#log = new Log(base, saved?.entries ?? [], sizeOf);
    this.#follower = new Follower(this.#log, options.isInMemory ?? false);
    this.#vote = this.#savedVote = saved?.vote ?? { term: 0 };
    this.#resetTimeout();
  }

  get role(): Role {
    if (this.#election) return this.#election.isPreVote ? 'pre-candidate' : 'candidate';
    return this.#leader ? 'leader' : 'follower';
  }

  get term(): number {
    return this.#vote.term;
  }

  /** Unless that has been silent for a timeout. */
  get leader(): string | undefined {
    return this.#leaderId;
  }

  /** Those in force, which are the latest in the log. */
  get seats(): Seats {
    return this.#log.seats;
  }

  get last(): Position {
    return this.#log.last;
  }

  /** What to save beside a snapshot of the present state. Its seats are committed. */
  get applied(): SnapshotInfo {
    return this.#log.infoAt(this.#log.applied);
  }

  /** The entries that `committed` has not given yet. */
  unapplied(): Entry<Command>[] {
    return this.#log.between(this.#log.applied, this.#log.lastIndex);
  }

  /** Empty unless it leads. */
  followers(): ReadonlyMap<string, FollowerStatus> {
    return this.#leader?.followers ?? new Map();
  }

  tick(): void {
    if (this.#leader) {
      this.#leader.tick();
      if (!this.#leader.hasQuorum) this.#follow(this.term, undefined);
    } else if (++this.#silentTicks >= this.#timeoutTicks) {
      this.campaign();
    }
  }

  /**
   * Returns the entry's index, or `undefined` if this node does not lead or takes none just now.
   * With `awaitedBy`, it goes to one follower if that can commit it alone: to that node, or else to
   * the quickest. The others get it with the next entry for all, announcement or heartbeat.
   */
  propose(command: Command, awaitedBy?: string): number | undefined {
    return this.#leader?.propose(command, awaitedBy);
  }

  /**
   * Returns false unless it leads. The token comes out in `reads`, unless it is deposed first.
   * With `reader` the token is for that node's state, once that has applied what is now `last`.
   */
  read(token: unknown, reader?: Reader): boolean {
    this.#leader?.read(token, reader);
    return this.#leader !== undefined;
  }

  /** Returns false unless it leads, has committed an entry of its term, and has no change under way. */
  changeSeats(voters: readonly string[], learners: readonly string[] = []): boolean {
    checkIds(voters, learners);
    return this.#leader?.changeSeats(voters, learners) ?? false;
  }

  /** Has a leader send committed entries to these nodes too, for the rest of its term. They need no seat. */
  observeWith(ids: readonly string[]): void {
    this.#leader?.observeWith(ids);
  }

  /** Has a leader tell everyone now what is committed. Observers get no new entry until then. */
  announce(): void {
    this.#leader?.announce();
  }

  /** It takes no proposals until that voter leads, or a timeout has passed. */
  transferTo(id: string): boolean {
    return this.#leader?.transferTo(id) ?? false;
  }

  /** Starts an election now. Voters that still hear a leader refuse. */
  campaign(): void {
    if (this.#leader) return;
    this.#follow(this.term, undefined);
    if (this.#hurriedElections > 0) this.#hurriedElections--;
    if (this.#mayCampaign) this.#beginElection({ isPreVote: true, isTransfer: false });
  }

  /** For a failure detector that knows sooner than a timeout. The voters then campaign in turn. */
  leaderIsGone(): void {
    if (this.#leader || this.#leaderId === undefined) return;
    const turn = this.seats.voters.filter((id) => id !== this.#leaderId).indexOf(this.id);
    this.#hurriedElections = HURRIED_ELECTIONS;
    this.#follow(this.term, undefined);
    if (turn === 0) this.campaign();
    else this.#timeoutTicks = HURRIED_TICKS * Math.abs(turn);
  }

  /**
   * Makes this node the only voter, with no quorum. That is safe only if it holds every committed
   * entry, and the other voters will never run again.
   */
  takeOverAlone(): void {
    this.#follow(this.term + 1, undefined);
    const position = { index: this.#log.lastIndex + 1, term: this.term };
    this.#log.append({ ...position, seats: { ...NO_SEATS, voters: [this.id], ...position } });
    this.campaign();
  }

  step(message: Message<Command, Chunk>): void {
    if (message.to !== this.id || !isWellFormed(message)) return;
    if (message.type === 'vote') this.#onVote(message);
    else if (message.type === 'voted' && message.isPreVote && message.isGranted) {
      if (message.term === this.term + 1) this.#onVoted(message);
    } else if (message.term < this.term) {
      // A leader of an earlier term learns of this one from the refusal.
      if (message.type !== 'append') return;
      this.#reply(message.from, { type: 'appended', index: 0, refused: 0, round: 0 });
    } else {
      if (message.term > this.term) this.#follow(message.term, undefined);
      this.#handle(message);
    }
  }

  takeOutput(): Output<Command, Chunk> {
    const log = this.#log;
    log.compact(this.#leader?.unneededUpTo() ?? log.applied, this.#tuning.keptBytes);
    const reads = this.#leader?.flush() ?? [];
    const entries = log.takeUnsaved();
    if (this.#leader && entries.length > 0 && !this.#options.isInMemory) {
      this.#reply(this.id, { type: 'appended', index: log.lastIndex, round: 0 });
    }
    if (this.#leader?.isRemoved) {
      this.#leader.handOver();
      this.#follow(this.term, undefined);
    }
    const vote = this.#vote === this.#savedVote ? undefined : this.#vote;
    this.#savedVote = this.#vote;
    return {
      messages: this.#messages.splice(0),
      restore: this.#follower.restore.splice(0),
      vote,
      entries,
      afterSaving: this.#afterSaving.splice(0),
      committed: log.takeCommitted(),
      reads,
    };
  }

  /** One that is being removed may be the only node with the entry that removes it. */
  get #mayCampaign(): boolean {
    const { seats, commit } = this.#log;
    if (isVoter(seats, this.id)) return true;
    // Not the seats as of `commit`: after a restart those are the snapshot's, however old.
    return seats.index > commit && isVoter(this.#log.seatsAt(seats.index - 1), this.id);
  }

  /** A message of the present term. */
  #handle(message: Exclude<Message<Command, Chunk>, VoteRequest>): void {
    const { from, term } = message;
    if (message.type === 'voted') {
      if (message.isGranted) this.#onVoted(message);
    } else if (message.type === 'appended' || message.type === 'received') {
      this.#leader?.onReply(from, message);
    } else if (this.#leader) {
      // A term has one leader, so no sound node sends it anything else.
    } else if (message.type === 'timeoutNow') {
      if (this.#mayCampaign) this.#beginElection({ isPreVote: false, isTransfer: true });
    } else {
      this.#hurriedElections = 0;
      this.#follow(term, from);
      if (message.type === 'append') this.#reply(from, this.#follower.onAppend(message, term));
      else this.#reply(from, this.#follower.onSnapshot(message, term));
    }
  }

  #onVote({
    from,
    term,
    isPreVote,
    isTransfer,
    last,
  }: VoteRequest & Message<Command, Chunk>): void {
    // So a node that was cut off, or removed, cannot depose a leader that works.
    const hearsLeader = this.#leaderId && this.#silentTicks < this.#tuning.electionTicks;
    if (hearsLeader && !isTransfer) return;
    if (!isPreVote && term > this.term) this.#follow(term, undefined);
    // Of two candidates that have split the vote, one tries again before the other can.
    if (!isPreVote && term === this.term && this.role === 'candidate' && this.id < from) {
      this.#timeoutTicks = Math.ceil(this.#tuning.electionTicks / 2);
    }
    const isFree = term > this.term || (this.#vote.votedFor ?? from) === from;
    const isGranted = term >= this.term && isFree && !this.#log.isAheadOf(last);
    if (isGranted && !isPreVote) {
      this.#vote = { term, votedFor: from };
      this.#follow(term, undefined);
    }
    this.#reply(from, { type: 'voted', isPreVote, isGranted }, isGranted ? term : this.term);
    // The voter whose turn it was lacks entries, so waiting for our own turn would only lose time.
    const isWaitingItsTurn = this.#hurriedElections === HURRIED_ELECTIONS;
    if (isWaitingItsTurn && isPreVote && this.#log.isAheadOf(last)) this.campaign();
  }

  #onVoted({ from, isPreVote }: VoteReply & Message<Command, Chunk>): void {
    if (this.#election?.isPreVote !== isPreVote) return;
    const granted = this.#election.granted.add(from);
    // Its own vote comes only once its term is saved, and counts only if it has a seat.
    if (!granted.has(this.id) || !isQuorum(this.seats, (id) => granted.has(id))) return;
    if (isPreVote) {
      this.#beginElection({ isPreVote: false, isTransfer: false });
      return;
    }
    this.#hurriedElections = 0;
    this.#follow(this.term, this.id);
    const send = (to: string, body: Body<Command, Chunk>) =>
      void this.#messages.push(this.#addressed(to, body, this.term));
    this.#leader = new Leader(this.#options, this.term, this.#log, this.#tuning, send);
  }

  #beginElection({ isPreVote, isTransfer }: Pick<VoteRequest, 'isPreVote' | 'isTransfer'>): void {
    const term = this.term + 1;
    this.#follow(this.term, undefined);
    if (!isPreVote) this.#vote = { term, votedFor: this.id };
    this.#election = { isPreVote, granted: new Set() };
    const { last } = this.#log;
    for (const to of votersOf(this.seats)) {
      if (to !== this.id) this.#reply(to, { type: 'vote', isPreVote, isTransfer, last }, term);
    }
    this.#reply(this.id, { type: 'voted', isPreVote, isGranted: true }, term);
  }

  #follow(term: number, leaderId: string | undefined): void {
    if (term > this.term) this.#vote = { term };
    const isSameLeader = leaderId !== undefined && leaderId === this.#leaderId;
    this.#leader = this.#election = undefined;
    this.#leaderId = leaderId;
    this.#silentTicks = 0;
    if (!isSameLeader) this.#resetTimeout();
  }

  #resetTimeout(): void {
    const least = this.#hurriedElections > 0 ? HURRIED_TICKS : this.#tuning.electionTicks;
    this.#timeoutTicks = least + Math.floor(this.#options.random() * least);
  }

  /** Whatever promises something waits until that is saved. */
  #reply(to: string, body: Body<Command, Chunk>, term = this.term): void {
    this.#afterSaving.push(this.#addressed(to, body, term));
  }

  /** The spread comes last, since V8 takes forty times as long to add fields after one. */
  #addressed(to: string, body: Body<Command, Chunk>, term: number): Message<Command, Chunk> {
    return { from: this.id, to, term, ...body };
  }
}
