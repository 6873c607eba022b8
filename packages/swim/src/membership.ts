import type { Context } from './context.js';
import { GossipQueue } from './gossip-queue.js';
import { compareIncarnations, nextIncarnation } from './incarnation.js';
import { isLive, type MemberRecord, outranks, verdictOn } from './member.js';
import { type Entry, MemberTable, recordOf } from './member-table.js';
import { Tombstones } from './tombstones.js';

export interface MembershipObserver {
  /** A member appeared, or its address, status or payload changed. */
  changed(entry: Entry): void;
  forgot(entry: Entry): void;
  hasNews(): void;
}

/** The rules by which a member's status changes: merging, suspicion, refutation and forgetting. */
export class Membership {
  readonly table: MemberTable;
  readonly news = new GossipQueue<Entry>();
  readonly tombstones: Tombstones;
  readonly #context: Context;
  readonly #observer: MembershipObserver;

  constructor(context: Context, self: MemberRecord, observer: MembershipObserver) {
    this.#context = context;
    this.#observer = observer;
    this.table = new MemberTable(self, context.random);
    this.tombstones = new Tombstones(context);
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
      this.#setTimer(entry);
      return entry;
    }
    if (record.payload && !entry.payloadIsCurrent && compareIncarnations(record, entry) === 0) {
      this.#update(entry, { ...record, status: entry.status });
      return entry;
    }
    return undefined;
  }

  /** Changes this member, at a higher incarnation. */
  announce(change: Partial<Pick<MemberRecord, 'status' | 'payload'>>): void {
    const { self } = this.table;
    this.#update(self, { ...recordOf(self), ...change, ...nextIncarnation(self) });
    this.#spread(self);
  }

  forgetOthers(): void {
    for (const entry of this.table.entries()) {
      if (entry !== this.table.self) this.#forget(entry);
    }
  }

  stopTimers(): void {
    for (const entry of this.table.entries()) entry.timer?.cancel();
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
    if (self.status === 'left' || !outranks(record, self)) return;
    this.#context.counters.refutations++;
    this.table.update(self, { ...recordOf(self), ...nextIncarnation(record) });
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

  #setTimer(entry: Entry): void {
    const { clock, tuning } = this.#context;
    entry.timer?.cancel();
    if (entry.status === 'alive') {
      entry.timer = undefined;
    } else if (entry.status === 'suspect') {
      entry.timer = clock.after(this.#suspicionMs(), () =>
        this.mergeNews(verdictOn(entry, 'dead')),
      );
    } else {
      entry.timer = clock.after(tuning.forgetAfterMs, () => {
        if (this.news.has(entry)) this.#setTimer(entry);
        else this.#forget(entry);
      });
    }
  }

  /** It grows as the time does that a suspicion and its refutation take to spread. */
  #suspicionMs(): number {
    const { suspicionRounds, probeIntervalMs } = this.#context.tuning;
    return suspicionRounds * probeIntervalMs * Math.max(1, Math.log10(this.table.peers.size + 1));
  }

  #forget(entry: Entry): void {
    entry.timer?.cancel();
    this.table.delete(entry);
    this.news.delete(entry);
    if (!isLive(entry)) this.tombstones.add(entry);
    this.#observer.forgot(entry);
  }
}
