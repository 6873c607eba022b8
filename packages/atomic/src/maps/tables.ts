import type { Part, Shared } from '@uncorded/group/internal';
import { heap } from '@uncorded/store/internal';
import { bytesOfRow, isExpired, type Row, SortedRows } from './sorted-rows.js';

const MAP_OVERHEAD_BYTES = 1024;
/** An item is closed once it reaches this. Only a single large value makes it longer. */
const ITEM_BYTES = 16 * 1024;
const ITEM_OVERHEAD_BYTES = 256;

const bytesOfMap = (name: string, { size, bytes }: SortedRows) =>
  size === 0 ? 0 : heap.textBytes(name) + bytes + MAP_OVERHEAD_BYTES;

export interface RowsItem {
  is: 'rows';
  map: string;
  rows: [key: string, value: string, version: number, deadline: number, expiresAt: number][];
}

/** The rows of every atomic map. */
export class Tables implements Part {
  bytes = 0;
  /** It runs in the midst of a change, so it must only take note. */
  observer: ((type: 'set' | 'delete' | 'expire', map: string, row: Row) => void) | undefined;
  readonly #maps = new Map<string, SortedRows>();
  #expiringRows = 0;

  constructor(readonly group: Shared) {}

  /** Keys age while the whole group is stopped, too. */
  get time(): number {
    return this.group.time + this.group.skippedMs;
  }

  get hasDeadlines(): boolean {
    return this.#expiringRows > 0;
  }

  get keyCount(): number {
    return [...this.#maps.values()].reduce((sum, rows) => sum + rows.size, 0);
  }

  row(map: string, key: string): Row | undefined {
    const row = this.#maps.get(map)?.get(key);
    return row && isExpired(row, this.time) ? undefined : row;
  }

  /** With those that have expired. */
  rowsFrom(map: string, first: string): Iterable<Row> {
    return this.#maps.get(map)?.from(first) ?? [];
  }

  /** The rows as they are now, to be read at leisure. With those that have expired. */
  snapshotOf(map: string, prefix?: string): Iterable<Row> {
    return this.#maps.get(map)?.snapshot(prefix) ?? [];
  }

  /** A row whose lifetime is over removes its key. */
  set(map: string, row: Row): void {
    if (isExpired(row, this.time)) {
      if (this.row(map, row.key)) this.delete(map, row.key);
      return;
    }
    const before = this.#change(map, (rows) => rows.set(row));
    if (!this.observer) return;
    if (before && isExpired(before, this.time)) this.observer('expire', map, before);
    this.observer('set', map, row);
  }

  delete(map: string, key: string): void {
    const row = this.#change(map, (rows) => rows.delete(key));
    this.observer?.('delete', map, row);
  }

  list() {
    return { maps: Array.from(this.#maps, ([name, { size }]) => ({ name, size })) };
  }

  /** The largest map, by bytes. */
  whyFull() {
    let largest: [string, SortedRows] | undefined;
    for (const map of this.#maps) if (!largest || map[1].bytes > largest[1].bytes) largest = map;
    return { maps: largest ? [{ name: largest[0], size: largest[1].size }] : [] };
  }

  snapshot(): Iterable<[RowsItem, number]> {
    return itemsOf(Array.from(this.#maps, ([map, rows]) => [map, rows.snapshot()]));
  }

  restore({ map, rows }: RowsItem): void {
    for (const [key, value, version, deadline, expiresAt] of rows) {
      this.set(map, { key, value, version, deadline, expiresAt });
    }
  }

  *sweep(): Generator<undefined, void> {
    for (const map of this.#maps.keys()) {
      const erased = (row: Row) => this.observer?.('expire', map, row);
      while (!this.#change(map, (rows) => rows.sweepStep(this.time, erased))) yield;
      yield;
    }
  }

  #change<T>(map: string, change: (rows: SortedRows) => T): T {
    const rows = this.#maps.get(map) ?? new SortedRows();
    const { expiringCount, size } = rows;
    const bytes = bytesOfMap(map, rows);
    const result = change(rows);
    this.bytes += bytesOfMap(map, rows) - bytes;
    this.#expiringRows += rows.expiringCount - expiringCount;
    if (rows.size === 0) this.#maps.delete(map);
    else if (size === 0) this.#maps.set(map, rows);
    return result;
  }
}

function* itemsOf(maps: [string, Iterable<Row>][]): Generator<[RowsItem, number], void> {
  for (const [map, all] of maps) {
    let rows: RowsItem['rows'] = [];
    let bytes = ITEM_OVERHEAD_BYTES;
    for (const row of all) {
      rows.push([row.key, row.value, row.version, row.deadline, row.expiresAt]);
      bytes += bytesOfRow(row);
      if (bytes < ITEM_BYTES) continue;
      yield [{ is: 'rows', map, rows }, bytes];
      rows = [];
      bytes = ITEM_OVERHEAD_BYTES;
    }
    if (rows.length > 0) yield [{ is: 'rows', map, rows }, bytes];
  }
}
