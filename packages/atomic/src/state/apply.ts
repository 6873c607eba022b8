import {
  type Batch,
  bytesOf,
  type Calls,
  type Operation,
  type Read,
  type Result,
} from './operations.js';
import { isExpired, type Row } from './sorted-rows.js';
import type { State } from './state.js';
import { decoded, encoded } from './values.js';

/** A page ends early once its values reach this. */
const MAX_PAGE_BYTES = 1024 * 1024;
const MAX_LISTED = 1000;
/** MessagePack's longest number. */
const MAX_NUMBER_BYTES = 9;

const DONE: Result = { ok: true };
const REFUSED: Result = { ok: false };
const FULL: Result = { ok: false, error: 'STORE_FULL' };

type Of<Op> = Extract<Operation, { op: Op }>;

/** Applies an entry of the log. It gives each call's result, unless its caller no longer waits. */
export function apply(state: State, { time, isFull, callers }: Batch): (Result | undefined)[][] {
  state.time = Math.max(state.time, time);
  return callers.map((calls) => applyOnce(state, calls, isFull));
}

export function read(state: State, operation: Read): Result {
  if (operation.op === 'get') return resultOf(true, state.row(operation.map, operation.key));
  return operation.op === 'page' ? page(state, operation) : list(state);
}

/** Whether the answer may hold something that has expired by `time`, though not yet by the log's. */
export function isBehind(state: State, operation: Read, time: number): boolean {
  if (operation.op !== 'get') return state.hasDeadlines;
  const row = state.row(operation.map, operation.key);
  return row !== undefined && isExpired(row, time);
}

function applyOnce(state: State, { session: id, floor, calls }: Calls, isFull: boolean) {
  const session = state.session(id);
  if (session) {
    session.usedAt = state.time;
    session.floor = Math.max(session.floor, floor);
    for (const serial of session.results.keys()) {
      if (serial >= session.floor) break;
      session.results.delete(serial);
    }
  }
  return calls.map(({ serial, operation }): Result | undefined => {
    if (operation.op === 'register') return write(state, operation, isFull);
    if (!session) return { ok: false, error: 'NO_SESSION' };
    if (serial < session.floor) return undefined;
    const result = session.results.get(serial) ?? write(state, operation, isFull);
    session.results.set(serial, result);
    return result;
  });
}

function write(state: State, operation: Operation, isFull: boolean): Result {
  switch (operation.op) {
    case 'set':
      return set(state, operation, isFull);
    case 'increment':
      return increment(state, operation, isFull);
    case 'take':
    case 'delete':
      return remove(state, operation);
    case 'acquire':
      return acquire(state, operation, isFull);
    case 'renew':
    case 'release':
      return renewOrRelease(state, operation);
    case 'raise':
      state.version = Math.max(state.version, operation.above);
      return DONE;
    case 'register':
      state.sessions.set(++state.version, { usedAt: state.time, floor: 0, results: new Map() });
      return { ok: true, version: state.version };
    default:
      return REFUSED;
  }
}

function set(state: State, operation: Of<'set'>, isFull: boolean): Result {
  const { map, key, value, version } = operation;
  const row = state.row(map, key);
  if (version !== undefined && version !== (row?.version ?? 0)) return resultOf(false, row);
  if (isFull && value.length > (row?.value.length ?? 0)) return FULL;
  const { deadline, expiresAt } = lifetimeOf(state, operation);
  state.setRow(map, { key, value, version: ++state.version, deadline, expiresAt });
  return { ok: true, version: state.version };
}

function increment(state: State, operation: Of<'increment'>, isFull: boolean): Result {
  const { map, key, by } = operation;
  const row = state.row(map, key);
  if (!row && isFull) return FULL;
  const count = (row ? numberIn(row.value) : 0) + by;
  if (!Number.isSafeInteger(count)) return { ok: false, error: 'NOT_A_COUNT' };
  const { deadline, expiresAt } = row ?? lifetimeOf(state, operation);
  const counted = { key, value: encoded(count), version: ++state.version, deadline, expiresAt };
  state.setRow(map, counted);
  return resultOf(true, counted);
}

function remove(state: State, operation: Of<'take' | 'delete'>): Result {
  const row = state.row(operation.map, operation.key);
  const isTake = operation.op === 'take';
  if (!row || (!isTake && (operation.version ?? row.version) !== row.version)) return REFUSED;
  state.deleteRow(operation.map, operation.key);
  return isTake ? resultOf(true, row) : DONE;
}

function acquire(state: State, { lease, ttl, holder }: Of<'acquire'>, isFull: boolean): Result {
  if (state.lease(lease) || state.time < state.leasesFrom) return REFUSED;
  if (isFull) return FULL;
  state.longestLeaseMs = Math.max(state.longestLeaseMs, ttl);
  state.setLease(lease, { fence: ++state.version, holder, deadline: state.time + ttl });
  return { ok: true, version: state.version };
}

function renewOrRelease(state: State, operation: Of<'renew' | 'release'>): Result {
  const grant = state.lease(operation.lease);
  if (grant?.fence !== operation.fence) return REFUSED;
  if (operation.op === 'release') {
    state.deleteLease(operation.lease);
  } else {
    state.longestLeaseMs = Math.max(state.longestLeaseMs, operation.ttl);
    const deadline = Math.max(grant.deadline, state.time + operation.ttl);
    state.setLease(operation.lease, { ...grant, deadline });
  }
  return DONE;
}

function page(state: State, { map, prefix, after, limit }: Of<'page'>): Result {
  const entries: NonNullable<Result['entries']> = [];
  const first = after !== undefined && after > prefix ? after : prefix;
  let bytes = 0;
  for (const row of state.maps.get(map)?.from(first) ?? []) {
    const { key, value, version, expiresAt } = row;
    if (!key.startsWith(prefix)) break;
    if (key === after || isExpired(row, state.time)) continue;
    if (entries.length >= limit || bytes >= MAX_PAGE_BYTES) {
      return { ok: true, entries, next: entries.at(-1)?.key };
    }
    entries.push({ key, value, version, expiresAt: expiresAt || undefined });
    bytes += bytesOf({ op: 'set', map, key, value });
  }
  return { ok: true, entries };
}

function list(state: State): Result {
  const maps = Array.from(state.maps, ([name, { size }]) => ({ name, size }));
  const leases: NonNullable<Result['leases']> = [];
  for (const [name, { fence, holder, deadline }] of state.leases) {
    if (deadline > state.time) leases.push({ name, fence, holder, leftMs: deadline - state.time });
    if (leases.length === MAX_LISTED) break;
  }
  return { ok: true, maps, leases };
}

function lifetimeOf(state: State, { ttl, expiresAt = 0 }: Of<'set' | 'increment'>) {
  // 0 would be never.
  const deadline = ttl === undefined ? 0 : Math.max(state.time + ttl, Number.MIN_VALUE);
  return { deadline, expiresAt };
}

function resultOf(ok: boolean, row: Row | undefined): Result {
  if (!row) return REFUSED;
  return { ok, value: row.value, version: row.version, expiresAt: row.expiresAt || undefined };
}

/** Nothing that a peer sends may make an entry throw, or it would stop every voter alike. */
function numberIn(value: string): number {
  try {
    const number = value.length <= MAX_NUMBER_BYTES ? decoded(value) : undefined;
    return typeof number === 'number' ? number : Number.NaN;
  } catch {
    return Number.NaN;
  }
}
