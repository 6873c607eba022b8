import type { Timer } from '@uncorded/transport';
import type { Context } from './context.js';
import { MAX_ACCUSERS } from './member.js';
import type { Entry, MemberTable } from './member-table.js';

/** A member that is always late must still come to a verdict. */
const MAX_EXTENSIONS = 3;

interface Suspicion {
  readonly sinceMs: number;
  /** The members whose own probes failed. Each after the first is a confirmation. */
  accusers: readonly string[];
  extensions: number;
  timer?: Timer;
}

export interface SuspicionObserver {
  expired(entry: Entry): void;
  /** Its time ran out while this member was stalled, so it gets another round. */
  extended(entry: Entry): void;
}

/** The time that each suspect has left to refute, which shrinks as others confirm. */
export class Suspicions {
  readonly #context: Context;
  readonly #table: MemberTable;
  readonly #observer: SuspicionObserver;
  readonly #byEntry = new Map<Entry, Suspicion>();

  constructor(context: Context, table: MemberTable, observer: SuspicionObserver) {
    this.#context = context;
    this.#table = table;
    this.#observer = observer;
  }

  accusersOf(entry: Entry): readonly string[] | undefined {
    const accusers = this.#byEntry.get(entry)?.accusers;
    return accusers?.length ? accusers : undefined;
  }

  /** Whether a failed probe by this member would bring the verdict nearer. */
  awaitsConfirmation(entry: Entry): boolean {
    const accusers = this.#byEntry.get(entry)?.accusers;
    if (!accusers || accusers.includes(this.#table.self.id)) return false;
    return this.#confirmationsWanted() > Math.max(0, accusers.length - 1);
  }

  start(entry: Entry, accusers: readonly string[] = []): void {
    this.end(entry);
    const suspicion = { sinceMs: this.#context.clock.monotonic(), accusers: [], extensions: 0 };
    this.#byEntry.set(entry, suspicion);
    if (!this.confirm(entry, accusers)) this.#schedule(entry, suspicion);
  }

  /** True if one of the accusers is new, and so is news. */
  confirm(entry: Entry, accusers: readonly string[] = []): boolean {
    const suspicion = this.#byEntry.get(entry);
    if (!suspicion || !this.#countsAccusers) return false;
    const all = [...new Set([...suspicion.accusers, ...accusers])].slice(0, MAX_ACCUSERS);
    if (all.length === suspicion.accusers.length) return false;
    suspicion.accusers = all;
    if (suspicion.extensions === 0) this.#schedule(entry, suspicion);
    return true;
  }

  end(entry: Entry): void {
    this.#byEntry.get(entry)?.timer?.cancel();
    this.#byEntry.delete(entry);
  }

  /** After a change of tuning. */
  reschedule(): void {
    for (const [entry, suspicion] of this.#byEntry) this.#schedule(entry, suspicion);
  }

  get #countsAccusers(): boolean {
    return this.#context.tuning.lifeguard && this.#context.format.carriesAccusers === true;
  }

  /** Neither the suspect nor its first accuser can confirm. */
  #confirmationsWanted(): number {
    return this.#countsAccusers ? Math.min(MAX_ACCUSERS, this.#table.peers.size) - 1 : 0;
  }

  #schedule(entry: Entry, suspicion: Suspicion): void {
    const endMs = suspicion.sinceMs + this.#durationMs(Math.max(0, suspicion.accusers.length - 1));
    this.#wait(entry, suspicion, Math.max(0, endMs - this.#context.clock.monotonic()));
  }

  #wait(entry: Entry, suspicion: Suspicion, delayMs: number): void {
    const { health, tuning } = this.#context;
    suspicion.timer?.cancel();
    suspicion.timer = health.after(delayMs, (isLate) => {
      if (isLate && suspicion.extensions++ < MAX_EXTENSIONS) {
        this.#wait(entry, suspicion, tuning.probeIntervalMs * health.slowdown);
        this.#observer.extended(entry);
      } else {
        this.#observer.expired(entry);
      }
    });
  }

  #durationMs(confirmations: number): number {
    const { suspicionRounds, probeIntervalMs, unconfirmedFactor } = this.#context.tuning;
    // It grows as the time does that a suspicion and its refutation take to spread.
    const scale = Math.max(1, Math.log10(this.#table.peers.size + 1));
    const leastMs = suspicionRounds * probeIntervalMs * scale;
    const wanted = this.#confirmationsWanted();
    if (confirmations >= wanted) return leastMs;
    // Lifeguard's curve: the first confirmation counts the most.
    const doubt = 1 - Math.log(confirmations + 1) / Math.log(wanted + 1);
    return leastMs * (1 + (unconfirmedFactor - 1) * doubt);
  }
}
