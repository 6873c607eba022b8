import type { Log } from './log.js';
import type { AppendReply, Body, SnapshotInfo, SnapshotReply } from './messages.js';
import type { Tuning } from './options.js';

/** What a leader's followers share. */
export interface Source<Command, Chunk> {
  readonly log: Log<Command>;
  readonly tuning: Tuning;
  /** The number of the latest round of heartbeats that reads wait for. */
  readonly round: number;
  send(to: string, body: Body<Command, Chunk>): void;
  beginSnapshot(): { snapshot: SnapshotInfo; transfer: number; chunks: Iterator<Chunk, void> };
}

interface Transfer<Chunk> {
  readonly snapshot: SnapshotInfo;
  readonly transfer: number;
  readonly chunks: Iterator<Chunk, void>;
  sequence: number;
  chunk: Chunk | undefined;
  /** Since the part was sent, those in which the follower answered heartbeats. */
  waitedTicks: number;
}

/**
 * A leader's replication to one follower. It probes until it finds where their logs agree, and then
 * sends entries without waiting for replies. If it no longer has those, it sends a snapshot first.
 */
export class Progress<Command, Chunk> {
  /** The follower has saved the leader's log up to here. */
  match = 0;
  round = 0;
  silentTicks = 0;
  /** The last entry sent, or while probing, the one asked about. */
  #sent: number;
  #isProbing = true;
  #transfer: Transfer<Chunk> | undefined;
  readonly #id: string;
  readonly #source: Source<Command, Chunk>;

  constructor(id: string, source: Source<Command, Chunk>) {
    this.#id = id;
    this.#source = source;
    this.#sent = source.log.lastIndex;
  }

  /** The follower will need the entries after this one. */
  get needsAfter(): number {
    return this.#transfer?.snapshot.index ?? (this.#isProbing ? this.#sent : this.match);
  }

  tick(): void {
    this.silentTicks++;
    const transfer = this.#transfer;
    if (!transfer) return;
    const { log, tuning } = this.#source;
    if (this.silentTicks <= tuning.heartbeatTicks) {
      // On a slow link heartbeats queue behind the part. It is lost only if they keep getting through.
      if (++transfer.waitedTicks >= tuning.electionTicks) this.#sendPart(transfer);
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
    const { log, tuning } = this.#source;
    while (!this.#isProbing && this.#sent < log.lastIndex) {
      if (this.#sent < log.baseIndex) this.#probe(log.baseIndex);
      else if (log.bytesBetween(this.match, this.#sent) >= tuning.maxInFlightBytes) return;
      else this.#sendUpTo(log.lastIndex);
    }
  }

  onAppended({ index, refused, round }: AppendReply): void {
    const { log } = this.#source;
    if (index > log.lastIndex || round > this.#source.round) return;
    this.silentTicks = 0;
    this.round = Math.max(this.round, round);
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
    // None means that it has restarted.
    if (count === 0) this.#beginTransfer();
    else if (count === transfer.sequence + 1) this.#sendNextPart(transfer);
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
    this.#source.send(this.#id, { type: 'append', previous, entries, commit: log.commit, round });
  }

  #beginTransfer(): void {
    this.#isProbing = true;
    const start = { sequence: -1, chunk: undefined, waitedTicks: 0 };
    this.#transfer = { ...this.#source.beginSnapshot(), ...start };
    this.#sendNextPart(this.#transfer);
  }

  #sendNextPart(transfer: Transfer<Chunk>): void {
    transfer.sequence++;
    transfer.chunk = transfer.chunks.next().value as Chunk | undefined;
    this.#sendPart(transfer);
  }

  #sendPart(part: Transfer<Chunk>): void {
    const { snapshot, transfer, sequence, chunk } = part;
    part.waitedTicks = 0;
    this.#source.send(this.#id, { type: 'snapshot', snapshot, transfer, sequence, chunk });
  }
}
