import type { Log } from './log.js';
import type { Append, AppendReply, SnapshotPart, SnapshotReply } from './messages.js';
import type { RestoreStep } from './options.js';

/** Takes what a leader sends into the log, and gives the reply. */
export class Follower<Command, Chunk> {
  /** For the next output. */
  readonly restore: RestoreStep<Chunk>[] = [];
  readonly #log: Log<Command>;
  readonly #isInMemory: boolean;
  #incoming = { term: 0, transfer: 0, count: 0 };

  constructor(log: Log<Command>, isInMemory: boolean) {
    this.#log = log;
    this.#isInMemory = isInMemory;
  }

  onAppend(
    { previous, entries, commit, round, isDecisive }: Append<Command>,
    term: number,
  ): AppendReply {
    const log = this.#log;
    // Committed entries are the same in every leader's log, whether or not they are still held here.
    if (previous.index > log.commit && !log.has(previous)) {
      // It skips the whole term that conflicts, or each of its entries would cost a round trip.
      const conflicting = log.termAt(previous.index);
      const isDoubtful = (term: number) => term > previous.term || term === conflicting;
      let index = Math.min(previous.index - 1, log.lastIndex);
      while (index > log.commit && isDoubtful(log.termAt(index)!)) index--;
      return { type: 'appended', index, refused: previous.index, round };
    }
    log.merge(entries);
    const index = previous.index + entries.length;
    // As on the leader, a quorum commits only an entry of the present term.
    const isCommitted = isDecisive && this.#isInMemory && log.termAt(index) === term;
    log.commit = Math.max(log.commit, isCommitted ? index : Math.min(commit, index));
    const agreed = Math.max(index, log.commit);
    return isCommitted
      ? { type: 'appended', index: agreed, round, isCommitted }
      : { type: 'appended', index: agreed, round };
  }

  onSnapshot(part: SnapshotPart<Chunk>, term: number): SnapshotReply | AppendReply {
    const { snapshot, transfer, sequence, chunk } = part;
    const installed = { type: 'appended', index: snapshot.index, round: 0 } as const;
    // Installing it now would drop later entries, which this node may have acknowledged.
    if (snapshot.index <= this.#log.commit || this.#log.has(snapshot)) return installed;

    const isNewer = term > this.#incoming.term || transfer > this.#incoming.transfer;
    if (isNewer && sequence === 0) {
      this.#incoming = { term, transfer, count: 0 };
      this.restore.push({ type: 'begin' });
    } else if (isNewer || transfer < this.#incoming.transfer) {
      // A leader sends the first part alone, so the parts before this one are gone, as after a restart.
      return { type: 'received', transfer, count: 0 };
    }
    if (sequence === this.#incoming.count) {
      if (chunk === undefined) {
        this.#log.replaceWith(snapshot);
        this.restore.push({ type: 'end', snapshot });
        return installed;
      }
      this.#incoming.count++;
      this.restore.push({ type: 'chunk', chunk });
    }
    return { type: 'received', transfer, count: this.#incoming.count };
  }
}
