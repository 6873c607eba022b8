import type { Context } from './context.js';
import { GossipQueue } from './gossip-queue.js';
import { compareIncarnations, nextGeneration, nextIncarnation } from './incarnation.js';
import { contradicts, isLive, type MemberRecord, outranks, verdictOn } from './member.js';
import { type Entry, MemberTable, recordOf } from './member-table.js';
import { Pins } from './pins.js';
import { Suspicions } from './suspicions.js';
import { Tombstones } from './tombstones.js';

export interface MembershipObserver {
  /** A member appeared, or its address, status or payload changed. */
  changed(entry: Entry): void;
  forgot(entry: Entry): void;
  hasNews(): void;
  suspected(entry: Entry): void;
  extended(entry: Entry): void;
}

/** The rules by which a member's status changes: merging, suspicion, refutation and forgetting. */
export class Membership {
  readonly table: MemberTable;
  readonly news = new GossipQueue<Entry>();
  readonly tombstones: Tombstones;
  readonly suspicions: Suspicions;
  readonly pins: Pins;
  readonly #context: Context;
  readonly #observer: MembershipObserver;

  constructor(context: Context, self: MemberRecord, observer: MembershipObserver) {
    this.#context = context;
    this.#observer = observer;
    this.table = new MemberTable(self, context.random);
    this.tombstones = new Tombstones(context);
    this.pins = new Pins(this.table);
    this.suspicions = new Suspicions(context, this.table, {
      expired: (entry) => this.mergeNews(verdictOn(entry, 'dead')),
      extended: (entry) => observer.extended(entry),
    });
  }

  /** The record that tells of a member's latest change. */
  newsOf(entry: Entry): MemberRecord {
    if (entry.status === 'alive') return recordOf(entry);
    return { ...verdictOn(entry), accusers: this.suspicions.accusersOf(entry) };
  }

  /** What is held against a member, even a forgotten one. It must hear this to refute it. */
  accusationOf(id: string): MemberRecord | undefined {
    const entry = this.table.get(id);
    if (!entry) return this.tombstones.get(id);
    return entry.status === 'alive' ? undefined : verdictOn(entry);
  }

  /** Merges a record, and passes on what it changed. */
  mergeNews(record: MemberRecord): void {
    const entry = this.merge(record);
    if (entry) this.#spread(entry);
  }

  /** Merges a part of the list of the member `senderId`. */
  mergeSample(records: MemberRecord[], senderId: string): void {
    for (const record of records) {
      const held = this.table.get(record.id);
      // Such a death may be a verdict from across a split that has healed: give time to refute it.
      const isDoubtful =
        record.status === 'dead' && held && held !== this.table.self && isLive(held);
      const entry = this.merge(isDoubtful ? verdictOn(record, 'suspect') : record);
      // A newcomer learns the whole list this way, and none of that is news to the others.
      if (entry && (held || record.id === senderId)) this.#spread(entry);
    }
  }

  /** Gives the entry if the record changed it. */
  merge(record: MemberRecord): Entry | undefined {
    const entry = this.table.get(record.id);
    if (!entry) return this.#admit(record);
    if (entry === this.table.self) {
      this.#refute(record);
      return undefined;
    }
    if (outranks(record, entry)) {
      this.#update(entry, record);
      this.#scheduleForgetting(entry);
      if (entry.status === 'suspect') {
        this.suspicions.start(entry, record.accusers);
        this.#observer.suspected(entry);
      } else {
        this.suspicions.end(entry);
      }
      return entry;
    }
    if (compareIncarnations(record, entry) !== 0) return undefined;
    const bringsPayload = record.payload !== undefined && !entry.payloadIsCurrent;
    if (bringsPayload) this.#update(entry, { ...record, status: entry.status });
    const confirms = record.status === 'suspect' && this.suspicions.confirm(entry, record.accusers);
    return bringsPayload || confirms ? entry : undefined;
  }

  /** Changes this member, at a higher incarnation. */
  announce(change: Partial<Pick<MemberRecord, 'status' | 'payload'>>): void {
    const { self } = this.table;
    // The record of a member that has left omits its payload, which is still the current one.
    const record = { ...recordOf(self), payload: self.payload };
    this.#update(self, { ...record, ...change, ...nextIncarnation(self) });
    this.#spread(self);
  }

  unpin(id: string): void {
    const entry = this.table.get(id);
    if (this.pins.delete(id) && entry) this.#scheduleForgetting(entry);
  }

  /** After a change of `forgetAfterMs`. */
  rescheduleForgetting(): void {
    for (const entry of this.table.entries()) {
      if (entry !== this.table.self) this.#scheduleForgetting(entry);
    }
  }

  forgetOthers(): void {
    this.pins.clear();
    for (const entry of this.table.entries()) {
      if (entry !== this.table.self) this.#forget(entry);
    }
  }

  stopTimers(): void {
    for (const entry of this.table.entries()) this.#stopTimersOf(entry);
  }

  #admit(record: MemberRecord): Entry | undefined {
    // Only good news adds a member, or the dead would be passed back and forth for ever.
    if (record.status !== 'alive') {
      if (!isLive(record)) this.tombstones.add(record);
      return undefined;
    }
    const tombstone = this.tombstones.get(record.id);
    if (tombstone && !outranks(record, tombstone)) return undefined;
    if (this.table.size >= this.#context.tuning.maxMembers) {
      this.#context.counters.membersRefused++;
      return undefined;
    }
    this.tombstones.delete(record.id);
    const entry = this.table.add(record);
    this.#observer.changed(entry);
    // Until now there was nobody to tell.
    if (this.table.peers.size === 1) this.#spread(this.table.self);
    return entry;
  }

  #refute(record: MemberRecord): void {
    const { self } = this.table;
    if (self.status === 'left') return;
    // Only an earlier run with this id can be ahead. A new generation beats all that it ever said.
    const isOfEarlierRun = compareIncarnations(record, self) > 0 || contradicts(record, self);
    if (!isOfEarlierRun && !outranks(record, self)) return;
    this.#context.counters.refutations++;
    if (!isOfEarlierRun) this.#context.health.worsen();
    const incarnation = isOfEarlierRun ? nextGeneration(record) : nextIncarnation(record);
    this.table.update(self, { ...recordOf(self), ...incarnation });
    this.#spread(self);
  }

  #update(entry: Entry, record: MemberRecord): void {
    const isVisible =
      record.status !== entry.status ||
      record.address !== entry.address ||
      (record.payload && (!entry.payload || Buffer.compare(record.payload, entry.payload) !== 0));
    this.table.update(entry, record);
    if (isVisible) this.#observer.changed(entry);
  }

  #spread(entry: Entry): void {
    this.news.add(entry);
    this.#observer.hasNews();
  }

  #scheduleForgetting(entry: Entry): void {
    const { clock, tuning } = this.#context;
    entry.timer?.cancel();
    entry.timer = undefined;
    if (isLive(entry) || tuning.forgetAfterMs === Number.POSITIVE_INFINITY) return;
    entry.timer = clock.after(tuning.forgetAfterMs, () => {
      if (this.pins.has(entry.id)) return;
      if (this.news.has(entry)) this.#scheduleForgetting(entry);
      else this.#forget(entry);
    });
  }

  #stopTimersOf(entry: Entry): void {
    entry.timer?.cancel();
    this.suspicions.end(entry);
  }

  #forget(entry: Entry): void {
    this.#stopTimersOf(entry);
    this.table.delete(entry);
    this.news.delete(entry);
    if (!isLive(entry)) this.tombstones.add(entry);
    this.#observer.forgot(entry);
  }
}
