import type { Log } from './log.js';
import type { Append, AppendReply, SnapshotPart, SnapshotReply } from './messages.js';
import type { RestoreStep } from './options.js';

/** Takes what a leader sends into the log, and gives the reply. */
export class Follower<Command, Chunk> {
  /** For the next output. */
  readonly restore: RestoreStep<Chunk>[] = [];
  readonly #log: Log<Command>;
  #incoming = { term: 0, transfer: 0, count: 0 };

  constructor(log: Log<Command>) {
    this.#log = log;
  }

  onAppend({ previous, entries, commit, round }: Append<Command>): AppendReply {
    const log = this.#log;
    // Committed entries are the same in every leader's log, whether or not they are still held here.
    if (previous.index > log.commit && !log.has(previous)) {
      let index = Math.min(previous.index - 1, log.lastIndex);
      while (index > log.commit && log.termAt(index)! > previous.term) index--;
      return { type: 'appended', index, refused: previous.index, round };
    }
    log.merge(entries);
    const index = previous.index + entries.length;
    log.commit = Math.max(log.commit, Math.min(commit, index));
    return { type: 'appended', index: Math.max(index, log.commit), round };
  }

  onSnapshot(part: SnapshotPart<Chunk>, term: number): SnapshotReply | AppendReply {
    const { snapshot, transfer, sequence, chunk } = part;
    const installed = { type: 'appended', index: snapshot.index, round: 0 } as const;
    // Installing it now would drop later entries, which this node may have acknowledged.
    if (snapshot.index <= this.#log.commit || this.#log.has(snapshot)) return installed;

    if (term !== this.#incoming.term || transfer !== this.#incoming.transfer) {
      if (sequence > 0) return { type: 'received', transfer, count: 0 };
      this.#incoming = { term, transfer, count: 0 };
      this.restore.push({ type: 'begin' });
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

/** Whether the entries follow each other as a leader of that term would have made them. */
export function isWellFormed({ previous, entries }: Append<unknown>, term: number): boolean {
  let before = previous;
  for (const entry of entries) {
    if (entry.index !== before.index + 1 || entry.term < before.term) return false;
    if (entry.seats && (entry.seats.index !== entry.index || entry.seats.voters.length === 0)) {
      return false;
    }
    before = entry;
  }
  return before.term <= term;
}
