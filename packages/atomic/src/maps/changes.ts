import { isExpired, type Row } from './sorted-rows.js';
import type { Tables } from './tables.js';

/** What happened to a key. `row` is the one that came, or the one that went. */
export interface RowChange {
  readonly type: 'set' | 'delete' | 'expire';
  readonly row: Row;
  readonly local: boolean;
}

/** Changes that are worked out as they are read. `undefined` is a step that found none. */
export type ChangeSteps = Iterator<RowChange | undefined, void>;

/** How a map with the rows `before` became what `tables` holds at this call, in order of key. */
export function netChanges(before: Iterable<Row>, tables: Tables, map: string, prefix = '') {
  return differences(before[Symbol.iterator](), tables.snapshotOf(map, prefix), tables.time);
}

function* differences(before: Iterator<Row>, after: Iterable<Row>, time: number): ChangeSteps {
  const gone = (row: Row) =>
    ({ type: isExpired(row, time) ? 'expire' : 'delete', row, local: false }) as const;
  let old: Row | undefined = before.next().value;
  for (const row of after) {
    for (; old && old.key < row.key; old = before.next().value) yield gone(old);
    // Another group may have given the same version to another value.
    const isSame = old?.key === row.key && old.version === row.version && old.value === row.value;
    if (old?.key === row.key) old = before.next().value;
    // The sweep will report a row that has expired.
    yield isSame || isExpired(row, time) ? undefined : { type: 'set', row, local: false };
  }
  for (; old; old = before.next().value) yield gone(old);
}
