import { heap } from '@uncorded/store';
import type { Result } from './operations.js';
import { isExpired, type Row, SortedRows } from './sorted-rows.js';

/** A caller that has been silent for this long must register again. */
const SESSION_MS = 120_000;
/** Versions start from the wall clock, in units that no group uses up faster than time passes. */
const VERSIONS_PER_MS = 1000;
/** With what its holder keeps, since that may be a voter: a handle, timers and a renewal. */
const LEASE_OVERHEAD_BYTES = 4096;
const MAP_OVERHEAD_BYTES = 1024;

const bytesOfLease = (name: string) => heap.textBytes(name) + LEASE_OVERHEAD_BYTES;
const bytesOfMap = (name: string, { size, bytes }: SortedRows) =>
  size === 0 ? 0 : heap.textBytes(name) + bytes + MAP_OVERHEAD_BYTES;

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
  readonly sessions = new Map<number, Session>();
  readonly #leases = new Map<string, Grant>();
  #bytes = 0;
  #expiringRows = 0;
  readonly #sweep = this.#sweepForEver();

  constructor(version = 0) {
    this.version = version;
  }

  /** About the memory that it takes. */
  get bytes(): number {
    return this.#bytes;
  }

  get leases(): ReadonlyMap<string, Grant> {
    return this.#leases;
  }

  /** By bytes. */
  get largestMap(): { name: string; size: number } | undefined {
    let largest: [string, SortedRows] | undefined;
    for (const map of this.maps) if (!largest || map[1].bytes > largest[1].bytes) largest = map;
    return largest && { name: largest[0], size: largest[1].size };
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

  setLease(name: string, grant: Grant): void {
    if (!this.#leases.has(name)) this.#bytes += bytesOfLease(name);
    this.#leases.set(name, grant);
  }

  deleteLease(name: string): void {
    if (this.#leases.delete(name)) this.#bytes -= bytesOfLease(name);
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
    for (const name of this.#leases.keys()) this.deleteLease(name);
    this.sessions.clear();
  }

  #change<T>(map: string, change: (rows: SortedRows) => T): T {
    const rows = this.maps.get(map) ?? new SortedRows();
    const { expiringCount, size } = rows;
    const bytes = bytesOfMap(map, rows);
    const result = change(rows);
    this.#bytes += bytesOfMap(map, rows) - bytes;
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
        if (!this.lease(name)) this.deleteLease(name);
        yield;
      }
      for (const id of this.sessions.keys()) if (!this.session(id)) this.sessions.delete(id);
      yield 'passed';
    }
  }
}
