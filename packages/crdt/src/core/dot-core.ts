import { CrdtError } from '../error.js';
import type { Key, Latin1 } from './bytes.js';
import { newRecord, rawKeyOf } from './bytes-record.js';
import { Expiries } from './expiries.js';
import { handleOf, lowestBit, offsetOf, PAGE_SIZE } from './handle.js';
import { addHashes } from './hasher.js';
import { type Handles, KeyIndex } from './key-index.js';
import type { CoreObserver, Remnants } from './observer.js';
import type { Page } from './page.js';
import { PageTable } from './page-table.js';
import type { Ranges } from './ranges.js';
import {
  type Contents,
  type DotRecord,
  type Draft,
  type Expiry,
  expires,
  hasExpired,
  holdsValue,
  MAX_INTEGER,
  type Moment,
  timestampOver,
  type ValueRecord,
} from './record.js';
import { ReplicaDots } from './replica-dots.js';
import {
  type DeadRange,
  type FrozenRecords,
  freeze,
  type Snapshot,
  snapshotFor,
} from './snapshot.js';
import { type Summary, summarise } from './summary.js';

/** The wall clock ticks in whole milliseconds, so an expiry can come this much before it is due. */
const CLOCK_GRAIN_MS = 1;
const MIN_PREFETCHED = 8;

/**
 * One two-phase set of dots, of which every collection is a view. A dot is unknown, then held,
 * then dead, and never goes back. So `add` and `kill` commute, and repeating one does nothing.
 */
export class DotCore<V> {
  readonly #replicas = new Map<string, ReplicaDots>();
  readonly #indexes = new Map<string, KeyIndex<V>>();
  readonly #pages: PageTable<V>;
  readonly #expiries: Expiries<V>;
  readonly #observer: CoreObserver<V>;
  #recordCount = 0;
  #hash: number | undefined;

  /** With `latin1`, short strings are kept outside the heap. Values that are `Bytes` always are. */
  constructor(observer: CoreObserver<V>, latin1?: Latin1, remnants?: Remnants<V>) {
    this.#pages = new PageTable(latin1);
    this.#expiries = new Expiries(this.#pages, remnants);
    this.#observer = observer;
  }

  get recordCount(): number {
    return this.#recordCount;
  }

  get pageCount(): number {
    return this.#pages.size;
  }

  get replicaCount(): number {
    return this.#replicas.size;
  }

  get collectionCount(): number {
    return this.#indexes.size;
  }

  /** The collections that hold a record. */
  collections(): string[] {
    return [...this.#indexes.keys()];
  }

  /** Whether it holds a record that was not hidden at the last sweep. */
  hasUnhidden(collection: string): boolean {
    return (this.#indexes.get(collection)?.unhiddenCount ?? 0) > 0;
  }

  hasCollection(collection: string): boolean {
    return this.#indexes.has(collection);
  }

  /** How many keys show a value, as of the last sweep. */
  size(collection: string): number {
    return this.#indexes.get(collection)?.shownCount ?? 0;
  }

  /** Every key with a record, hidden ones and markers too. It follows changes while any key is left. */
  keys(collection: string): Iterable<string> {
    return this.#indexes.get(collection)?.keys() ?? [];
  }

  /** Every record under a key, last writer first. */
  records(collection: string, key: Key): DotRecord<V>[] {
    const index = this.#indexes.get(collection);
    return index ? index.read(index.seek(key)) : [];
  }

  /** How many those are, without reading them. */
  countUnder(collection: string, key: Key): number {
    const handles = this.#indexes.get(collection)?.seek(key);
    return typeof handles === 'number' ? 1 : (handles?.length ?? 0);
  }

  /** Of the last writer. It is the quickest read: no page is touched. */
  lastWritten(collection: string, key: string): Contents<V> | undefined {
    const handle = this.#indexes.get(collection)?.lastWriter(key);
    return handle === undefined ? undefined : this.#pages.rows.contents(handle);
  }

  /** What a key shows, as of the last sweep. */
  shown(collection: string, key: Key): ValueRecord<V> | undefined {
    const index = this.#indexes.get(collection);
    return index?.shown(index.seek(key));
  }

  /** The records of one replica within a range of counters, in order. */
  recordsWithin(replica: string, from: number, to: number): DotRecord<V>[] {
    return this.#replicas.get(replica)?.recordsWithin(this.#pages.rows, from, to) ?? [];
  }

  holdsRecordsOf(replica: string): boolean {
    return this.#replicas.get(replica)?.holdsRecords ?? false;
  }

  /** Whether a dot is held or dead. */
  knows(replica: string, counter: number): boolean {
    return this.#replicas.get(replica)?.knows(counter) ?? false;
  }

  /** The counters of a replica that are held or dead. */
  known(replica: string): Ranges {
    return this.#replicas.get(replica)?.known() ?? [];
  }

  /** The reverse of `known`, for a saved state whose records have all been added: the rest are dead. */
  learn(replica: string, known: Ranges): void {
    for (let index = 0; index < known.length; index += 2) {
      if (this.#dotsOf(replica).learn(known[index]!, known[index + 1]!)) this.#hash = undefined;
    }
  }

  /** Makes a record, and kills those under its key. The two together are the write's delta. */
  write(draft: Draft<V>, at: Moment): { record: DotRecord<V>; killed: DotRecord<V>[] } {
    const { replica, collection, key, value, expiresAt, deadline } = draft;
    const killed = this.records(collection, key);
    const ts = timestampOver(killed[0], replica, at.now);
    const counter = this.#dotsOf(replica).nextCounter;
    if (counter >= MAX_INTEGER) {
      throw new CrdtError(
        'REPLICA_EXHAUSTED',
        'Cannot write: a merged delta claimed the last counter of this replica. Merge its state into a new one.',
      );
    }
    const contents: Contents<V> = { value, ts, expiresAt, deadline };
    const record = newRecord(replica, counter, collection, key, contents, this.#pages.rows.latin1);
    // Added first, so that the key is never seen empty.
    this.add(record, at);
    this.#killAll(killed);
    return { record, killed };
  }

  /** Kills the records under a key, and returns them. */
  remove(collection: string, key: string): DotRecord<V>[] {
    const killed = this.records(collection, key);
    this.#killAll(killed);
    return killed;
  }

  /** Changes nothing, but makes it quicker to merge these next. */
  prefetch(pieces: readonly (DotRecord<V> | DeadRange)[]): void {
    if (pieces.length < MIN_PREFETCHED) return;
    for (let index = 0; index < pieces.length; ) {
      const keys: Key[] = [];
      let collection: string | undefined;
      for (; index < pieces.length; index++) {
        const piece = pieces[index]!;
        if (!('counter' in piece)) continue;
        collection ??= piece.collection;
        if (piece.collection !== collection) break;
        keys.push(rawKeyOf(piece));
      }
      if (collection !== undefined) this.prefetchKeys(collection, keys);
    }
  }

  /** Likewise for keys that are about to be written. */
  prefetchKeys(collection: string, keys: readonly Key[]): void {
    this.#indexes.get(collection)?.prefetch(keys);
  }

  /** Merges one record. Returns whether its dot was new. */
  add(record: DotRecord<V>, at: Moment): boolean {
    const dots = this.#dotsOf(record.replica);
    if (!dots.learn(record.counter, record.counter + 1)) return false;
    this.#hash = undefined;

    const index = this.#indexOf(record.collection);
    const present = index.seek(rawKeyOf(record));
    if (present === undefined) {
      this.#hold(dots, index, present, record, at);
      return true;
    }
    // A marker and an add are never held together, so any one sibling tells which kind these are.
    const sibling = this.#pages.read(typeof present === 'number' ? present : present[0]!);
    if (holdsValue(record) && !holdsValue(sibling)) return true;
    const barred = holdsValue(sibling) && !holdsValue(record) ? index.read(present) : [];
    this.#hold(dots, index, present, record, at);
    this.#killAll(barred);
    return true;
  }

  /** Merges a range of dead dots, `to` not included. Returns whether that was news. */
  kill(replica: string, from: number, to: number): boolean {
    if (from >= to) return false;
    const dots = this.#dotsOf(replica);
    let changed = dots.learn(from, to);
    if (changed) this.#hash = undefined;
    for (const page of dots.pagesWithin(from, to)) {
      for (let bits = page.heldWithin(this.#pages.rows, from, to); bits !== 0; bits &= bits - 1) {
        this.#drop(dots, page, lowestBit(bits));
        changed = true;
      }
    }
    return changed;
  }

  /** Equal on two cores when they hold the same records and the same dead dots. */
  hash(): number {
    if (this.#hash === undefined) {
      this.#hash = 0;
      for (const dots of this.#replicas.values()) this.#hash = addHashes(this.#hash, dots.hash());
    }
    return this.#hash;
  }

  summary(): Summary {
    return summarise(this.#replicas.values());
  }

  /** What the core with that summary lacks, or the whole state. Later changes do not touch it. */
  snapshot(summary: Summary = { replicas: [], folded: [] }): Snapshot<V> {
    return snapshotFor(summary, [...this.#replicas.values()], this.#pages.rows);
  }

  /** For calls of `recordsWithin` that later changes do not touch. */
  freeze(): FrozenRecords<V> {
    return freeze([...this.#replicas.values()], this.#pages.rows);
  }

  /** The monotonic time at which `sweep` next has work. */
  get nextSweep(): number {
    return this.#expiries.queue.nextDue;
  }

  /**
   * Erases the records whose lifetime has run out, and hides those that only the wall clock has
   * passed. Looks at about `maxRecords`, and returns whether more is due.
   */
  sweep(at: Moment, maxRecords = Infinity): boolean {
    const maxPages = Math.ceil(maxRecords / PAGE_SIZE);
    const pages = this.#expiries.queue.takeDue(at.monotonic + CLOCK_GRAIN_MS, maxPages);
    for (const page of pages) {
      const dots = this.#dotsOf(page.replica);
      for (let bits = this.#pages.rows.held(page.id); bits !== 0; bits &= bits - 1) {
        const offset = lowestBit(bits);
        const expiry = this.#pages.rows.expiry(handleOf(page.id, offset));
        if (expiry.deadline <= at.monotonic) this.#drop(dots, page, offset);
        else if (expires(expiry)) this.#review(page, offset, expiry, at);
      }
    }
    // Pages that are only within the grain don't count: they would be taken again and again.
    return this.nextSweep <= at.monotonic;
  }

  /** Has the next sweeps judge every expiring record afresh. Some may show again. */
  wallClockJumped(): void {
    this.#expiries.queue.makeAllDue();
  }

  /** About `count` of the remnants, the oldest first. */
  oldestRemnants(count: number): DotRecord<V>[] {
    return this.#expiries.oldestRemnants(count);
  }

  #hold(
    dots: ReplicaDots,
    index: KeyIndex<V>,
    present: Handles,
    record: DotRecord<V>,
    at: Moment,
  ): void {
    const before = index.shown(present);
    const offset = offsetOf(record.counter);
    let page = dots.pageAt(record.counter);
    if (!page) {
      page = this.#pages.open(dots.id, record.counter - offset);
      dots.addPage(page);
    }
    const handle = this.#pages.insert(page, index.collection, record);
    dots.inserted(record.counter);
    this.#recordCount++;
    if (expires(record)) this.#expiries.add(page, offset, record, at);
    const handles = index.add(record, handle, present);
    this.#report(index, record, before, index.shown(handles), 1, Number(page.isHidden(offset)));
  }

  #drop(dots: ReplicaDots, page: Page, offset: number): void {
    const handle = handleOf(page.id, offset);
    const record = this.#pages.read(handle);
    const index = this.#indexOf(record.collection);
    const present = index.seekHeld(handle, rawKeyOf(record));
    const before = index.shown(present);
    const hiddenChange = page.isHidden(offset) ? -1 : 0;
    const handles = index.remove(handle, present);
    if (index.isEmpty) this.#indexes.delete(index.collection);
    dots.removed(record.counter);
    if (this.#pages.remove(handle)) {
      dots.removePage(page);
      this.#expiries.remove(page);
    }
    this.#recordCount--;
    this.#hash = undefined;
    this.#report(index, record, before, index.shown(handles), -1, hiddenChange);
  }

  #review(page: Page, offset: number, expiry: Expiry, at: Moment): void {
    const handle = handleOf(page.id, offset);
    if (page.isHidden(offset) === hasExpired(expiry, at)) {
      this.#expiries.schedule(page, offset, expiry, at);
    } else {
      const record = this.#pages.read(handle);
      const index = this.#indexOf(record.collection);
      const handles = index.seek(rawKeyOf(record));
      const before = index.shown(handles);
      this.#expiries.schedule(page, offset, record, at);
      this.#report(index, record, before, index.shown(handles), 0, page.isHidden(offset) ? 1 : -1);
    }
    if (page.isHidden(offset)) this.#expiries.shrinkIfDue(page, offset, at);
  }

  #report(
    index: KeyIndex<V>,
    record: DotRecord<V>,
    before: ValueRecord<V> | undefined,
    after: ValueRecord<V> | undefined,
    heldChange: 1 | 0 | -1,
    hiddenChange: number,
  ): void {
    index.unhiddenCount += heldChange - hiddenChange;
    index.shownCount += (after ? 1 : 0) - (before ? 1 : 0);
    this.#observer(record, before, after, heldChange, hiddenChange);
  }

  #killAll(records: DotRecord<V>[]): void {
    for (const { replica, counter } of records) this.kill(replica, counter, counter + 1);
  }

  #dotsOf(replica: string): ReplicaDots {
    let dots = this.#replicas.get(replica);
    if (!dots) {
      dots = new ReplicaDots(replica);
      this.#replicas.set(replica, dots);
    }
    return dots;
  }

  #indexOf(collection: string): KeyIndex<V> {
    let index = this.#indexes.get(collection);
    if (!index) {
      index = new KeyIndex(collection, this.#pages);
      this.#indexes.set(collection, index);
    }
    return index;
  }
}
