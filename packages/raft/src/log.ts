import type { Entry, Position, SnapshotInfo } from './messages.js';
import type { Seats } from './seats.js';

const ENTRY_OVERHEAD_BYTES = 64;

/** The entries that a node holds in memory, and how far they are saved, committed and applied. */
export class Log<Command> {
  commit: number;
  applied: number;
  /** What stands for the entries before the first. */
  #base: SnapshotInfo;
  #entries: Entry<Command>[] = [];
  /** For the base and then each entry, the bytes of all up to it. */
  #totalBytes = [0];
  /** Those of the base, and then of each entry that has any. */
  #seats: Seats[];
  #firstUnsaved = Infinity;
  readonly #sizeOf: (command: Command) => number;

  constructor(
    base: SnapshotInfo,
    saved: readonly Entry<Command>[],
    sizeOf: (command: Command) => number,
  ) {
    this.#sizeOf = sizeOf;
    this.#base = base;
    this.#seats = [base.seats];
    this.commit = this.applied = base.index;
    for (const entry of saved) this.append(entry);
    this.#firstUnsaved = Infinity;
  }

  get baseIndex(): number {
    return this.#base.index;
  }

  get lastIndex(): number {
    return this.#base.index + this.#entries.length;
  }

  get last(): Position {
    return this.positionAt(this.lastIndex);
  }

  /** Seats are in force from when they are in the log, committed or not. */
  get seats(): Seats {
    return this.#seats.at(-1)!;
  }

  seatsAt(index: number): Seats {
    return this.#seats.findLast((seats) => seats.index <= index)!;
  }

  /** `undefined` beyond either end. */
  termAt(index: number): number | undefined {
    if (index === this.#base.index) return this.#base.term;
    return this.#entries[index - this.#base.index - 1]?.term;
  }

  positionAt(index: number): Position {
    return { index, term: this.termAt(index)! };
  }

  infoAt(index: number): SnapshotInfo {
    return { index, term: this.termAt(index)!, seats: this.seatsAt(index) };
  }

  has({ index, term }: Position): boolean {
    return this.termAt(index) === term;
  }

  /** Whether a log that ends at `theirs` may lack something that this one has. */
  isAheadOf(theirs: Position): boolean {
    const { index, term } = this.last;
    return term === theirs.term ? index > theirs.index : term > theirs.term;
  }

  /** Of the entries after `from`, up to `to`. */
  bytesBetween(from: number, to: number): number {
    const total = (index: number) => this.#totalBytes[Math.max(0, index - this.#base.index)]!;
    return total(to) - total(from);
  }

  /** The entries after `from`, up to `to`. With `maxBytes`, at least one. */
  between(from: number, to: number, maxBytes = Infinity): Entry<Command>[] {
    let end = maxBytes === Infinity ? to : Math.min(from + 1, to);
    while (end < to && this.bytesBetween(from, end + 1) <= maxBytes) end++;
    return this.#entries.slice(from - this.#base.index, end - this.#base.index);
  }

  append(entry: Entry<Command>): void {
    const bytes = entry.command === undefined ? 0 : this.#sizeOf(entry.command);
    this.#totalBytes.push(this.#totalBytes.at(-1)! + bytes + ENTRY_OVERHEAD_BYTES);
    this.#entries.push(entry);
    if (entry.seats) this.#seats.push(entry.seats);
    this.#firstUnsaved = Math.min(this.#firstUnsaved, entry.index);
  }

  /** Takes a leader's entries. Only a conflict cuts the log, since the message may be an old one. */
  merge(entries: readonly Entry<Command>[]): void {
    for (const entry of entries) {
      if (entry.index <= this.commit || this.has(entry)) continue;
      if (entry.index <= this.lastIndex) this.#cutFrom(entry.index);
      this.append(entry);
    }
  }

  replaceWith(snapshot: SnapshotInfo): void {
    this.#base = snapshot;
    this.#entries = [];
    this.#totalBytes = [0];
    this.#seats = [snapshot.seats];
    this.#firstUnsaved = Infinity;
    this.commit = this.applied = snapshot.index;
  }

  takeUnsaved(): Entry<Command>[] {
    const from = Math.min(this.#firstUnsaved - 1, this.lastIndex);
    this.#firstUnsaved = Infinity;
    return this.between(from, this.lastIndex);
  }

  takeCommitted(): Entry<Command>[] {
    const from = this.applied;
    this.applied = this.commit;
    return this.between(from, this.commit);
  }

  /** Forgets applied entries up to `limit`, but for `keptBytes`. It waits until that halves the log. */
  compact(limit: number, keptBytes: number): void {
    const baseIndex = this.#base.index;
    const unneededBytes = this.bytesBetween(baseIndex, Math.max(baseIndex, limit));
    if (unneededBytes < Math.max(2 * keptBytes, this.bytesBetween(limit, this.lastIndex))) return;
    let index = limit;
    while (index > baseIndex && this.bytesBetween(index - 1, this.applied) <= keptBytes) index--;
    this.#base = this.infoAt(index);
    this.#entries = this.#entries.slice(index - baseIndex);
    this.#totalBytes = this.#totalBytes.slice(index - baseIndex);
    this.#seats = this.#seats.filter((seats) => seats.index >= this.#base.seats.index);
  }

  #cutFrom(index: number): void {
    this.#entries.length = index - this.#base.index - 1;
    this.#totalBytes.length = index - this.#base.index;
    this.#seats = this.#seats.filter((seats) => seats.index < index);
  }
}
