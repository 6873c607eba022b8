import type { Result } from './operations.js';
import { isExpired, type Row, SortedRows } from './sorted-rows.js';

/** A caller that has been silent for this long must register again. */
const SESSION_MS = 120_000;
/** Versions start from the wall clock, in units that no group uses up faster than time passes. */
const VERSIONS_PER_MS = 1000;
const LEASE_OVERHEAD_BYTES = 200;

export const versionAt = (wallTime: number) => Math.floor(wallTime) * VERSIONS_PER_MS;

export interface Grant {
  readonly fence: number;
  readonly holder: string;
  readonly deadline: number;
}

/** The results that one member may not have yet, so that a call which comes twice is applied once. */
export interface Session {
  usedAt: number;
  floor: number;
  readonly results: Map<number, Result>;
}

/**
 * What the log has made so far. Whatever has expired by `time` counts as gone, so each member may
 * erase it when it likes, and still gives the same results.
 */
export class State {
  /** The group's clock, in milliseconds. Between two entries it never gains more than really passed. */
  time = 0;
  /** The last version or fence that was given. */
  version: number;
  longestLeaseMs = 0;
  /** After a recovery no lease is granted until this time. */
  leasesFrom = 0;
  readonly maps = new Map<string, SortedRows>();
  readonly leases = new Map<string, Grant>();
  readonly sessions = new Map<number, Session>();
  #rowBytes = 0;
  #expiringRows = 0;
  readonly #sweep = this.#sweepForEver();

  constructor(version = 0) {
    this.version = version;
  }

  /** About the memory that it takes. */
  get bytes(): number {
    return this.#rowBytes + this.leases.size * LEASE_OVERHEAD_BYTES;
  }

  /** Whether anything waits for the time to move on. */
  get hasDeadlines(): boolean {
    return this.#expiringRows + this.leases.size + this.sessions.size > 0;
  }

  row(map: string, key: string): Row | undefined {
    const row = this.maps.get(map)?.get(key);
    return row && isExpired(row, this.time) ? undefined : row;
  }

  lease(name: string): Grant | undefined {
    const grant = this.leases.get(name);
    return grant && grant.deadline > this.time ? grant : undefined;
  }

  session(id: number): Session | undefined {
    const session = this.sessions.get(id);
    return session && session.usedAt + SESSION_MS > this.time ? session : undefined;
  }

  setRow(map: string, row: Row): void {
    this.#change(map, (rows) => rows.set(row));
  }

  deleteRow(map: string, key: string): void {
    this.#change(map, (rows) => rows.delete(key));
  }

  /** Erases some of what has expired. A step takes some microseconds. */
  sweep(steps: number): void {
    for (let step = 0; step < steps && this.hasDeadlines; step++) {
      if (this.#sweep.next().value === 'passed') return;
    }
  }

  /** Goes on as a new group. Leases that the log has lost may still be held, so all are waited out. */
  recover(wallTime: number, longestLeaseMs: number): void {
    this.version = Math.max(this.version, versionAt(wallTime));
    this.longestLeaseMs = Math.max(this.longestLeaseMs, longestLeaseMs);
    this.leasesFrom = this.time + this.longestLeaseMs;
    this.leases.clear();
    this.sessions.clear();
  }

  #change<T>(map: string, change: (rows: SortedRows) => T): T {
    const rows = this.maps.get(map) ?? new SortedRows();
    const { bytes, expiringCount, size } = rows;
    const result = change(rows);
    this.#rowBytes += rows.bytes - bytes;
    this.#expiringRows += rows.expiringCount - expiringCount;
    if (rows.size === 0) this.maps.delete(map);
    else if (size === 0) this.maps.set(map, rows);
    return result;
  }

  *#sweepForEver(): Generator<'passed' | undefined, never> {
    for (;;) {
      for (const map of this.maps.keys()) {
        while (!this.#change(map, (rows) => rows.sweepStep(this.time))) yield;
        yield;
      }
      for (const name of this.leases.keys()) {
        if (!this.lease(name)) this.leases.delete(name);
        yield;
      }
      for (const id of this.sessions.keys()) if (!this.session(id)) this.sessions.delete(id);
      yield 'passed';
    }
  }
}
