import { append, isRanges, type Ranges } from '../core/ranges.js';
import { type DotRecord, holdsValue, isCount, isReplicaId } from '../core/record.js';
import type { DeadRange } from '../core/snapshot.js';
import { CrdtError } from '../error.js';

export type TypeName = 'ORMap' | 'ORSet' | 'TwoPhaseSet';

const FORMAT_VERSION = 1;

/** A piece of a state. It is plain JSON if the values are. */
export interface Delta<V = unknown> {
  readonly version: typeof FORMAT_VERSION;
  readonly type: TypeName;
  readonly replicas: readonly ReplicaDelta<V>[];
}

export interface ReplicaDelta<V> {
  readonly id: string;
  readonly records?: readonly Row<V>[];
  readonly markers?: readonly Row<never>[];
  readonly dead?: Ranges;
}

/** An `undefined` value is left off, because JSON would turn it into `null`. */
export type Row<V> = readonly [counter: number, key: string, ts: number, value?: V];

interface GrowingDelta<V> {
  id: string;
  records?: Row<V>[];
  markers?: Row<never>[];
  dead?: number[];
}

/** Each replica's dead ranges must come in order. */
export function toDelta<V>(
  type: TypeName,
  records: Iterable<DotRecord<V>>,
  dead: Iterable<DeadRange>,
): Delta<V> {
  const replicas: GrowingDelta<V>[] = [];
  // Only a delta with several replicas pays for a table.
  let byId: Map<string, GrowingDelta<V>> | undefined;
  const partOf = (id: string) => {
    let part = replicas[0];
    if (part && part.id !== id) {
      byId ??= new Map();
      part = byId.get(id);
    }
    if (!part) {
      part = { id };
      replicas.push(part);
      byId?.set(id, part);
    }
    return part;
  };

  for (const record of records) {
    const part = partOf(record.replica);
    const { counter, key, ts } = record;
    if (holdsValue(record)) {
      part.records ??= [];
      part.records.push(
        record.value === undefined ? [counter, key, ts] : [counter, key, ts, record.value],
      );
    } else {
      part.markers ??= [];
      part.markers.push([counter, key, ts]);
    }
  }
  for (const { replica, from, to } of dead) {
    const part = partOf(replica);
    part.dead ??= [];
    append(part.dead, from, to);
  }
  return { version: FORMAT_VERSION, type, replicas };
}

/** Throws `MALFORMED_DELTA` unless all of `delta` is valid for that type. */
export function checkDelta(delta: unknown, expected: TypeName): void {
  if (!isObject(delta)) throw malformed('it is not an object');
  if (delta.version !== FORMAT_VERSION) throw malformed(`its version is not ${FORMAT_VERSION}`);
  if (delta.type !== expected) throw malformed(`its type is not ${expected}`);
  if (!Array.isArray(delta.replicas)) throw malformed('`replicas` is not a list');

  for (let position = 0; position < delta.replicas.length; position++) {
    const fault = faultOf(delta.replicas[position], expected);
    if (fault) throw malformed(`replicas[${position}] ${fault}`);
  }
}

function faultOf(part: unknown, type: TypeName): string | undefined {
  if (!isObject(part) || !isReplicaId(part.id)) return 'has no valid id';
  if (!areRows(part.records, type === 'ORSet' ? 3 : 4)) return 'has an invalid record';
  if (part.markers !== undefined && type !== 'TwoPhaseSet')
    return `has markers, which no ${type} has`;
  if (!areRows(part.markers, 3)) return 'has an invalid marker';
  if (part.dead !== undefined && !isRanges(part.dead)) return 'has invalid dead ranges';
  return undefined;
}

function areRows(rows: unknown, maxLength: number): boolean {
  if (rows === undefined) return true;
  if (!Array.isArray(rows)) return false;
  for (const row of rows) {
    if (!Array.isArray(row) || row.length > maxLength) return false;
    if (!isCount(row[0]) || typeof row[1] !== 'string' || !isCount(row[2])) return false;
  }
  return true;
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null;
}

function malformed(reason: string): CrdtError {
  return new CrdtError('MALFORMED_DELTA', `Refused a delta, and merged none of it: ${reason}.`);
}
