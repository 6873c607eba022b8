import type { Kind, Part, Result, Shared } from './kind.js';

/** A caller that has been silent for this long must register again. */
export const REGISTRATION_MS = 120_000;
/** Versions start from the wall clock, in units that no group uses up faster than time passes. */
const VERSIONS_PER_MS = 1000;
/** Beside their text, what a call or a result counts as. */
export const OVERHEAD_BYTES = 96;

export const versionAt = (wallTime: number) => Math.floor(wallTime) * VERSIONS_PER_MS;

export function bytesOfResult(kinds: readonly Kind[], result: Result): number {
  let bytes = OVERHEAD_BYTES;
  for (const kind of kinds) bytes += kind.resultBytes?.(result) ?? 0;
  return bytes;
}

/** The results that one caller may not have yet, so that a call which comes twice is applied once. */
export interface Registration {
  usedAt: number;
  floor: number;
  readonly results: Map<number, Result>;
}

/** What the log has made so far: the group's own state, and a part for each kind. */
export class State implements Shared {
  time = 0;
  skippedMs = 0;
  /** No operation or field of a higher level is in the log so far. */
  level = 1;
  /** The last version that was given. */
  version: number;
  longestHoldMs = 0;
  holdsFrom = 0;
  callerId = 0;
  readonly callers = new Map<number, Registration>();
  readonly kinds: readonly Kind[];
  /** In the order of `kinds`. */
  readonly parts: readonly Part[];
  readonly #sweep = this.#sweepForEver();

  constructor(kinds: readonly Kind[], version = 0) {
    this.version = version;
    this.kinds = kinds;
    this.parts = kinds.map((kind) => kind.create(this));
  }

  /** About the memory that it takes. */
  get bytes(): number {
    return this.parts.reduce((sum, part) => sum + part.bytes, 0);
  }

  /** What counts against the group's limit. */
  get sharedBytes(): number {
    return this.parts.reduce((sum, part) => (part.budget ? sum : sum + part.bytes), 0);
  }

  /** Whether anything waits for the time to move on. */
  get hasDeadlines(): boolean {
    return this.callers.size > 0 || this.parts.some((part) => part.hasDeadlines);
  }

  /** When a part next needs an entry. */
  get nextDeadline(): number {
    return Math.min(...this.parts.map((part) => part.nextDeadline ?? Infinity));
  }

  /** How long a recovery from this state would wait out the longest hold that it knows. */
  get heldForMs(): number {
    const ofParts = this.parts.map((part) => part.heldForMs?.() ?? 0);
    return Math.max(this.longestHoldMs, this.holdsFrom - this.time, ...ofParts);
  }

  /** For how much longer some hold is refused, because one that has ended may still be in use. */
  get voidHoldsMs(): number {
    const until = Math.max(this.holdsFrom, ...this.parts.map((part) => part.voidUntil ?? 0));
    return Math.max(0, until - this.time);
  }

  partOf<P extends Part>(kind: Kind<P>): P {
    return this.parts[this.kinds.indexOf(kind)] as P;
  }

  nextVersion(): number {
    return ++this.version;
  }

  caller(id: number): Registration | undefined {
    const caller = this.callers.get(id);
    return caller && caller.usedAt + REGISTRATION_MS > this.time ? caller : undefined;
  }

  /** Erases some of what has expired. A step takes some microseconds. */
  sweep(steps: number): void {
    for (let step = 0; step < steps && this.hasDeadlines; step++) {
      if (this.#sweep.next().value === 'passed') return;
    }
  }

  /** Goes on as a new group. No hold is granted for `unknownHoldMs`, the longest that the log may lack. */
  recover(wallTime: number, unknownHoldMs: number): void {
    this.version = Math.max(this.version, versionAt(wallTime));
    if (this.level === 1) this.longestHoldMs = Math.max(this.longestHoldMs, unknownHoldMs);
    const waitMs = Math.max(this.longestHoldMs, unknownHoldMs);
    this.holdsFrom = Math.max(this.holdsFrom, this.time + waitMs);
    for (const part of this.parts) part.recover?.();
    this.callers.clear();
  }

  *#sweepForEver(): Generator<'passed' | undefined, never> {
    for (;;) {
      for (const part of this.parts) yield* part.sweep();
      for (const id of this.callers.keys()) if (!this.caller(id)) this.callers.delete(id);
      yield 'passed';
    }
  }
}
