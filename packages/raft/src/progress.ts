import type { Log } from './log.js';
import type { AppendReply, Body, SnapshotInfo, SnapshotReply } from './messages.js';
import type { Tuning } from './options.js';

/** What a leader's followers share. */
export interface Source<Command, Chunk> {
  readonly log: Log<Command>;
  readonly tuning: Tuning;
  /** The number of the latest round of heartbeats that reads wait for. */
  readonly round: number;
  /** Observers are sent the log up to here, and all others up to `released`. */
  readonly announced: number;
  readonly released: number;
  isDecisiveFor(id: string): boolean;
  sizeOfChunk(chunk: Chunk): number;
  send(to: string, body: Body<Command, Chunk>): void;
  beginSnapshot(): { snapshot: SnapshotInfo; transfer: number; chunks: Iterator<Chunk, void> };
}

interface Transfer<Chunk> {
  readonly snapshot: SnapshotInfo;
  readonly transfer: number;
  readonly chunks: Iterator<Chunk, void>;
  /** How many parts the follower has confirmed, and those that were sent after them. */
  received: number;
  readonly unconfirmed: { chunk: Chunk | undefined; bytes: number }[];
  /** Its latest reply named fewer. That one was late, or it has restarted and got an old first part. */
  hasFewer?: boolean;
  /** Since it last confirmed one, the ticks in which the follower answered heartbeats. */
  waitedTicks: number;
}

/**
 * A leader's replication to one follower. It probes until it finds where their logs agree, and then
 * sends entries without waiting for replies. If it no longer has those, it sends a snapshot first.
 */
export class Progress<Command, Chunk> {
  /** The follower has saved the leader's log up to here. */
  match = 0;
  /** It has committed up to here by itself. */
  committed = 0;
  /** It waits for the log up to here, and so gets that ahead of the others. */
  awaited = 0;
  round = 0;
  silentTicks = 0;
  /** It has no seat, and gets only committed entries. */
  isObserver: boolean;
  #sentCommit = 0;
  #sentDecisively = 0;
  /** The last entry sent, or while probing, the one asked about. */
  #sent: number;
  #isProbing = true;
  #transfer: Transfer<Chunk> | undefined;
  readonly #id: string;
  readonly #source: Source<Command, Chunk>;

  constructor(id: string, source: Source<Command, Chunk>, isObserver: boolean) {
    this.#id = id;
    this.#source = source;
    this.isObserver = isObserver;
    this.#sent = isObserver ? source.log.commit : source.log.lastIndex;
  }

  /** The follower will need the entries after this one. */
  get needsAfter(): number {
    return this.#transfer?.snapshot.index ?? (this.#isProbing ? this.#sent : this.match);
  }

  /** It is likely to commit the next entries as they arrive. */
  get commitsAlone(): boolean {
    return (
      !this.#isProbing && this.committed === this.match && this.#source.isDecisiveFor(this.#id)
    );
  }

  tick(): void {
    this.silentTicks++;
    const transfer = this.#transfer;
    if (!transfer) return;
    const { log, tuning } = this.#source;
    if (this.silentTicks <= tuning.heartbeatTicks) {
      // On a slow link heartbeats queue behind the part. It is lost only if they keep getting through.
      if (++transfer.waitedTicks < tuning.electionTicks) return;
      if (transfer.hasFewer) this.#beginTransfer();
      else for (const at of transfer.unconfirmed.keys()) this.#sendPart(transfer, at);
    } else if (this.silentTicks > tuning.electionTicks && transfer.snapshot.index < log.baseIndex) {
      // A snapshot that nobody reads would hold on to an old state.
      this.#transfer = undefined;
    }
  }

  /** It asks about the last entry sent, so it also finds out whether that was lost. */
  heartbeat(): void {
    const { baseIndex } = this.#source.log;
    if (this.#sent < baseIndex) this.#probe(baseIndex);
    else this.#sendUpTo(this.#sent);
  }

  sendEntries(): void {
    const { log, tuning, announced, released } = this.#source;
    const last = this.isObserver
      ? Math.max(announced, Math.min(this.awaited, log.commit))
      : Math.max(released, this.awaited);
    while (!this.#isProbing && this.#sent < last) {
      if (this.#sent < log.baseIndex) this.#probe(log.baseIndex);
      else if (log.bytesBetween(this.match, this.#sent) >= tuning.maxInFlightBytes) return;
      else this.#sendUpTo(last);
    }
  }

  sendCommit(): void {
    const known = this.commitsAlone ? this.#sentDecisively : 0;
    const isNews =
      Math.max(known, this.#sentCommit) < Math.min(this.#sent, this.#source.log.commit);
    if (isNews && !this.#isProbing) this.heartbeat();
  }

  onAppended({ index, refused, round, isCommitted }: AppendReply): void {
    const { log } = this.#source;
    if (index > log.lastIndex || round > this.#source.round) return;
    this.silentTicks = 0;
    this.round = Math.max(this.round, round);
    if (isCommitted) this.committed = Math.max(this.committed, index);
    if (refused === undefined) this.#accepted(index);
    else if (refused <= this.match || this.#transfer) return;
    else if (this.#isProbing && refused !== this.#sent) return;
    else if (refused <= log.baseIndex) this.#beginTransfer();
    else this.#probe(Math.max(this.match, log.baseIndex, Math.min(index, refused - 1)));
  }

  onReceived({ transfer: number, count }: SnapshotReply): void {
    this.silentTicks = 0;
    const transfer = this.#transfer;
    if (transfer?.transfer !== number) return;
    transfer.hasFewer = count < transfer.received;
    // None means that it has restarted.
    if (count === 0) this.#beginTransfer();
    else if (
      count > transfer.received &&
      count <= transfer.received + transfer.unconfirmed.length
    ) {
      transfer.unconfirmed.splice(0, count - transfer.received);
      transfer.received = count;
      transfer.waitedTicks = 0;
      this.#sendParts(transfer);
    }
  }

  #accepted(index: number): void {
    this.match = Math.max(this.match, index);
    if (this.match < (this.#transfer?.snapshot.index ?? 0)) return;
    this.#transfer = undefined;
    if (this.#isProbing && this.match < this.#source.log.baseIndex) return;
    this.#sent = this.#isProbing ? this.match : Math.max(this.#sent, this.match);
    this.#isProbing = false;
  }

  #probe(index: number): void {
    this.#isProbing = true;
    this.#sent = index;
    this.#sendUpTo(index);
  }

  #sendUpTo(index: number): void {
    const { log, tuning, round } = this.#source;
    const previous = log.positionAt(this.#sent);
    const entries = log.between(this.#sent, index, tuning.maxBatchBytes);
    this.#sent += entries.length;
    this.#sentCommit = log.commit;
    const isDecisive = this.#source.isDecisiveFor(this.#id) || undefined;
    if (isDecisive) this.#sentDecisively = this.#sent;
    const { commit } = log;
    this.#source.send(this.#id, { type: 'append', previous, entries, commit, round, isDecisive });
  }

  #beginTransfer(): void {
    this.#isProbing = true;
    this.#transfer = {
      ...this.#source.beginSnapshot(),
      received: 0,
      unconfirmed: [],
      waitedTicks: 0,
    };
    this.#sendParts(this.#transfer);
  }

  #sendParts(transfer: Transfer<Chunk>): void {
    const { unconfirmed, chunks, received } = transfer;
    const source = this.#source;
    // The first goes alone, so that a follower which has only later ones must have restarted.
    const roomBytes = received === 0 ? 0 : source.tuning.maxInFlightBytes;
    let bytes = unconfirmed.reduce((sum, part) => sum + part.bytes, 0);
    while (unconfirmed.length === 0 || bytes < roomBytes) {
      const chunk = chunks.next().value as Chunk | undefined;
      const part = { chunk, bytes: chunk === undefined ? Infinity : source.sizeOfChunk(chunk) };
      bytes += part.bytes;
      this.#sendPart(transfer, unconfirmed.push(part) - 1);
    }
  }

  #sendPart(sending: Transfer<Chunk>, at: number): void {
    const { snapshot, transfer, received, unconfirmed } = sending;
    const { chunk } = unconfirmed[at]!;
    sending.waitedTicks = 0;
    this.#source.send(this.#id, {
      type: 'snapshot',
      snapshot,
      transfer,
      sequence: received + at,
      chunk,
    });
  }
}
