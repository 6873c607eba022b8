import { append, isRanges, type Ranges } from '../core/ranges.js';
import {
  type DotRecord,
  holdsValue,
  isCount,
  isReplicaId,
  type ValueRecord,
} from '../core/record.js';
import { isShares } from '../core/shares.js';
import type { DeadRange } from '../core/snapshot.js';
import { CrdtError } from '../error.js';

export type TypeName = 'ORMap' | 'ORSet' | 'TwoPhaseSet' | 'TwoPhaseMap' | 'CounterMap';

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
  const parts = new Map<string, GrowingDelta<V>>();
  const partOf = (id: string) => parts.get(id) ?? parts.set(id, { id }).get(id)!;
  for (const record of records) {
    const part = partOf(record.replica);
    if (holdsValue(record)) {
      part.records ??= [];
      part.records.push(rowOf(record));
    } else {
      part.markers ??= [];
      part.markers.push([record.counter, record.key, record.ts]);
    }
  }
  for (const { replica, from, to } of dead) {
    const part = partOf(replica);
    part.dead ??= [];
    append(part.dead, from, to);
  }
  return { version: FORMAT_VERSION, type, replicas: [...parts.values()] };
}

/** Callers keep these, so the usual ones are literals: an array that grew by `push` is ten times the size. */
export function deltaOfWrite<V>(
  type: TypeName,
  record: DotRecord<V> | undefined,
  killed: DotRecord<V>[],
): Delta<V> {
  const [replaced] = killed;
  if (record && holdsValue(record) && killed.length <= 1) {
    const { replica: id } = record;
    const records = [rowOf(record)];
    if (!replaced) return { version: FORMAT_VERSION, type, replicas: [{ id, records }] };
    if (replaced.replica === id) {
      const dead = [replaced.counter, replaced.counter + 1];
      return { version: FORMAT_VERSION, type, replicas: [{ id, records, dead }] };
    }
  }
  const dead = killed
    .map(({ replica, counter }) => ({ replica, from: counter, to: counter + 1 }))
    .sort((a, b) => a.from - b.from);
  return toDelta(type, record ? [record] : [], dead);
}

function rowOf<V>({ counter, key, ts, value }: ValueRecord<V>): Row<V> {
  return value === undefined ? [counter, key, ts] : [counter, key, ts, value];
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
  const counts = type === 'CounterMap' && (part.records as Row<unknown>[] | undefined);
  if (counts && !counts.every((row) => isShares(row[3]))) return 'has an invalid count';
  if (part.markers !== undefined && !type.startsWith('TwoPhase'))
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
