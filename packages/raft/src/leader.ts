import type { Log } from './log.js';
import type { AppendReply, Body, Entry, SnapshotReply } from './messages.js';
import type { RaftOptions, Reader, Tuning } from './options.js';
import { Progress, type Source } from './progress.js';
import { isJoint, isQuorum, isVoter, membersOf, quorumValue, type Seats } from './seats.js';

type Send<Command, Chunk> = (to: string, body: Body<Command, Chunk>) => void;

interface Read {
  readonly token: unknown;
  /** The round of heartbeats that shows this node still led. 0 if the reader's own word does. */
  readonly round: number;
  /** A follower may have committed up to here, and told its callers, before this node hears of it. */
  readonly index: number;
  readonly reader: string | undefined;
}

/** One term in office: it replicates and commits entries, changes seats, and confirms reads. */
export class Leader<Command, Chunk> implements Source<Command, Chunk> {
  round = 0;
  announced: number;
  released = 0;
  readonly followers = new Map<string, Progress<Command, Chunk>>();
  readonly #options: RaftOptions<Command, Chunk>;
  readonly #term: number;
  /** How far its own log is saved. */
  #saved = 0;
  #ticks = 0;
  #observers: readonly string[] = [];
  #isAnnouncing = false;
  #transferCount = 0;
  #reads: Read[] = [];
  #isRoundDue = false;
  /** Its reply made the latest commit. */
  #quickest = '';
  #successor: { id: string; ticksLeft: number } | undefined;

  constructor(
    options: RaftOptions<Command, Chunk>,
    term: number,
    readonly log: Log<Command>,
    readonly tuning: Tuning,
    readonly send: Send<Command, Chunk>,
  ) {
    this.#options = options;
    this.#term = term;
    this.announced = log.commit;
    this.#followSeats();
    // Entries of earlier terms are committed only behind one of this term.
    this.#append({});
  }

  /** A quorum has answered lately. Without one it steps down, and so stops its heartbeats. */
  get hasQuorum(): boolean {
    const { electionTicks } = this.tuning;
    const isHeard = (id: string) => (this.followers.get(id)?.silentTicks ?? 0) <= electionTicks;
    return isQuorum(this.log.seats, isHeard);
  }

  /** The seats that leave it out are committed. */
  get isRemoved(): boolean {
    return !this.#isVoter && this.log.seats.index <= this.log.commit;
  }

  tick(): void {
    for (const follower of this.followers.values()) follower.tick();
    if (this.#successor && --this.#successor.ticksLeft === 0) this.#successor = undefined;
    if (++this.#ticks % this.tuning.heartbeatTicks !== 0) return;
    this.#release();
    // Observers may be many, and need only never miss the leader.
    const { heartbeatTicks, electionTicks } = this.tuning;
    const beat = this.#ticks / heartbeatTicks;
    this.#heartbeat(beat % Math.ceil(electionTicks / heartbeatTicks / 4) === 0);
  }

  observeWith(ids: readonly string[]): void {
    this.#observers = ids;
    this.#followSeats();
  }

  announce(): void {
    this.#isAnnouncing = true;
    this.#release();
  }

  isDecisiveFor(id: string): boolean {
    return !!this.#options.isInMemory && this.#isQuorumWith(id);
  }

  propose(command: Command, awaitedBy?: string): number | undefined {
    const { log, tuning } = this;
    const isBacklogged = log.bytesBetween(log.commit, log.lastIndex) >= tuning.maxUncommittedBytes;
    if (this.#isLeaving || isBacklogged) return undefined;
    const follower = awaitedBy === undefined ? undefined : this.#partnerFor(awaitedBy);
    if (!follower) return this.#append({ command });
    follower.awaited = log.lastIndex + 1;
    log.append({ index: follower.awaited, term: this.#term, command });
    return follower.awaited;
  }

  changeSeats(voters: readonly string[], learners: readonly string[]): boolean {
    const { seats } = this.log;
    if (!this.#mayChangeSeats || isJoint(seats)) return false;
    const isSame =
      voters.length === seats.voters.length && voters.every((id) => seats.voters.includes(id));
    const outgoing = isSame ? [] : seats.voters;
    this.#appendSeats({ voters, outgoing, learners });
    return true;
  }

  read(token: unknown, reader?: Reader): void {
    // A later leader needs the vote of one of the two, and neither had given it when the read began.
    const isVouched = reader?.term === this.#term && this.#isQuorumWith(reader.id);
    const round = isVouched ? 0 : this.round + 1;
    this.#isRoundDue ||= !isVouched;
    this.#reads.push({ token, round, index: this.log.lastIndex, reader: reader?.id });
  }

  transferTo(id: string): boolean {
    if (this.#successor || !this.followers.has(id) || !isVoter(this.log.seats, id)) return false;
    this.#successor = { id, ticksLeft: this.tuning.electionTicks };
    this.#release();
    this.#handOverIfCaughtUp();
    return true;
  }

  /** For one that is removed: spares the others the wait for their timeouts. */
  handOver(): void {
    const [best] = this.log.seats.voters.toSorted((a, b) => this.#matchOf(b) - this.#matchOf(a));
    this.followers.get(best!)!.heartbeat();
    this.send(best!, { type: 'timeoutNow' });
  }

  onReply(from: string, reply: AppendReply | SnapshotReply): void {
    const follower = this.followers.get(from);
    if (reply.type === 'received') follower?.onReceived(reply);
    else if (from === this.#options.id) this.#saved = Math.max(this.#saved, reply.index);
    else follower?.onAppended(reply);
    const { commit } = this.log;
    this.#advanceCommit();
    if (this.log.commit > commit) this.#quickest = from;
    if (from === this.#successor?.id) this.#handOverIfCaughtUp();
  }

  /** Sends what has gathered since the last call, and returns the reads that are confirmed. */
  flush(): unknown[] {
    const { seats } = this.log;
    const { mayLeaveJoint = () => true } = this.#options;
    if (isJoint(seats) && this.#mayChangeSeats && mayLeaveJoint(seats)) {
      this.#appendSeats({ ...seats, outgoing: [] });
    }
    if (this.#options.isInMemory && this.#saved < this.log.lastIndex) {
      this.#saved = this.log.lastIndex;
      this.#advanceCommit();
    }
    const isRoundDue = this.#isRoundDue;
    this.#isRoundDue = false;
    if (isRoundDue) {
      this.round++;
      this.#release();
    }
    if (this.#isAnnouncing) this.announced = this.log.commit;
    for (const follower of this.followers.values()) follower.sendEntries();
    if (isRoundDue) this.#heartbeat(false);
    if (this.#isAnnouncing) for (const follower of this.followers.values()) follower.sendCommit();
    this.#isAnnouncing = false;
    return this.#takeConfirmedReads();
  }

  /** The last entry that no follower which answers still needs. */
  unneededUpTo(): number {
    const { log, tuning } = this;
    let index = log.applied;
    for (const { needsAfter, silentTicks } of this.followers.values()) {
      if (needsAfter >= index || needsAfter < log.baseIndex) continue;
      const isWorthIt = log.bytesBetween(needsAfter, log.applied) <= tuning.maxKeptBytes;
      if (isWorthIt && silentTicks <= 10 * tuning.electionTicks) index = needsAfter;
    }
    return index;
  }

  sizeOfChunk(chunk: Chunk): number {
    return this.#options.sizeOfChunk?.(chunk) ?? Infinity;
  }

  beginSnapshot() {
    const snapshot = this.log.infoAt(this.log.applied);
    return { snapshot, transfer: ++this.#transferCount, chunks: this.#options.snapshot() };
  }

  get #isVoter(): boolean {
    return isVoter(this.log.seats, this.#options.id);
  }

  /** New entries would keep its successor from catching up. */
  get #isLeaving(): boolean {
    return this.#successor !== undefined || !this.#isVoter;
  }

  /** Until then it does not know which entries are committed. */
  get #hasCommitted(): boolean {
    return this.log.termAt(this.log.commit) === this.#term;
  }

  get #mayChangeSeats(): boolean {
    return this.#hasCommitted && this.log.seats.index <= this.log.commit && !this.#isLeaving;
  }

  /** Never while seats change, so that the quorum is one by every log that may yet win. */
  #isQuorumWith(id: string): boolean {
    const { seats, commit } = this.log;
    const { voters } = seats;
    const isSettled = seats.index <= commit && !isJoint(seats);
    return isSettled && voters.length <= 3 && voters.includes(id) && this.#isVoter;
  }

  /** The one follower that is enough to commit an entry for which that node waits. */
  #partnerFor(id: string): Progress<Command, Chunk> | undefined {
    const own = this.followers.get(id);
    const partner = own?.commitsAlone ? own : this.followers.get(this.#quickest);
    return partner?.commitsAlone ? partner : undefined;
  }

  #advanceCommit(): void {
    const { log } = this;
    if (log.commit === log.lastIndex) return;
    const index = quorumValue(log.seats, (id) => this.#matchOf(id));
    // A majority alone does not make an entry of an earlier term safe: it can still be replaced.
    if (index > log.commit && log.termAt(index) === this.#term) log.commit = index;
  }

  #release(): void {
    this.released = this.log.lastIndex;
  }

  #matchOf(id: string): number {
    return this.followers.get(id)?.match ?? this.#saved;
  }

  #append(contents: Pick<Entry<Command>, 'command' | 'seats'>): number {
    const index = this.log.lastIndex + 1;
    this.log.append({ index, term: this.#term, ...contents });
    this.#release();
    return index;
  }

  #appendSeats({ voters, outgoing, learners }: Omit<Seats, 'index' | 'term'>): void {
    const position = { index: this.log.lastIndex + 1, term: this.#term };
    this.#append({
      seats: { voters: [...voters], outgoing, learners: [...learners], ...position },
    });
    this.#followSeats();
  }

  #followSeats(): void {
    const seated = membersOf(this.log.seats);
    const ids = new Set([...seated, ...this.#observers].filter((id) => id !== this.#options.id));
    for (const id of this.followers.keys()) if (!ids.has(id)) this.followers.delete(id);
    for (const id of ids) {
      const known = this.followers.get(id);
      const follower = known ?? new Progress(id, this, !seated.includes(id));
      follower.isObserver = !seated.includes(id);
      this.followers.set(id, follower);
      if (!known) follower.heartbeat();
    }
  }

  #heartbeat(isForObservers: boolean): void {
    for (const follower of this.followers.values())
      if (isForObservers || !follower.isObserver) follower.heartbeat();
  }

  #handOverIfCaughtUp(): void {
    const { id } = this.#successor!;
    if (this.#matchOf(id) === this.log.lastIndex) this.send(id, { type: 'timeoutNow' });
  }

  #takeConfirmedReads(): unknown[] {
    if (this.#reads.length === 0 || !this.#hasCommitted) return [];
    const round = quorumValue(this.log.seats, (id) => this.followers.get(id)?.round ?? this.round);
    const confirmed: unknown[] = [];
    this.#reads = this.#reads.filter((read) => {
      const isConfirmed = read.round <= round && this.#supply(read);
      if (isConfirmed) confirmed.push(read.token);
      return !isConfirmed;
    });
    return confirmed;
  }

  /** Sends a read's reader what it lacks. Returns false while its state cannot get that far yet. */
  #supply({ index, reader }: Read): boolean {
    const follower = reader === undefined ? undefined : this.followers.get(reader);
    if (index > this.log.commit && !follower?.commitsAlone) return false;
    if (follower) {
      follower.awaited = Math.max(follower.awaited, index);
      follower.sendEntries();
      follower.sendCommit();
    }
    return true;
  }
}
