import { heap } from '@uncorded/store';

interface Place {
  map: string;
  key: string;
}

/** Both are left out for a key that never expires. `expiresAt` is only reported, and decides nothing. */
interface Lifetime {
  ttl?: number;
  expiresAt?: number;
}

export type Read =
  | ({ op: 'get' } & Place)
  | { op: 'page'; map: string; prefix: string; after?: string; limit: number }
  | { op: 'list' };

/** What a call asks of the state. Values are encoded, with a character for each byte. */
export type Operation =
  | Read
  // With `version` it writes only over that version, and 0 stands for no value.
  | ({ op: 'set'; value: string; version?: number } & Place & Lifetime)
  | ({ op: 'increment'; by: number } & Place & Lifetime)
  | ({ op: 'take' } & Place)
  | ({ op: 'delete'; version?: number } & Place)
  | { op: 'acquire'; lease: string; ttl: number; holder: string }
  | { op: 'renew'; lease: string; ttl: number; fence: number }
  | { op: 'release'; lease: string; fence: number }
  // Makes later versions and fences higher than those of a group that has ended.
  | { op: 'raise'; above: number }
  | { op: 'register' };

export interface Result {
  /** Whether it found, wrote or deleted what it was asked to. */
  ok: boolean;
  error?: 'NO_SESSION' | 'NOT_A_COUNT' | 'STORE_FULL';
  value?: string;
  /** Also a lease's fence, and a session's id. */
  version?: number;
  expiresAt?: number;
  entries?: { key: string; value: string; version: number; expiresAt?: number }[];
  next?: string;
  /** With `STORE_FULL`, the largest alone. */
  maps?: { name: string; size: number }[];
  leases?: { name: string; fence: number; holder: string; leftMs: number }[];
}

/** Some of one member's calls. It has the results of all its writes below `floor`. */
export interface Calls {
  session: number;
  floor: number;
  calls: { serial: number; operation: Operation }[];
}

/** With no result, that attempt at the call was not applied and never will be. */
export interface Answer {
  serial: number;
  result?: Result;
}

/** One entry of the log. The leader decides the time and the room, so that all apply it alike. */
export interface Batch {
  time: number;
  isFull: boolean;
  callers: Calls[];
}

export function isRead(operation: Operation): operation is Read {
  return operation.op === 'get' || operation.op === 'page' || operation.op === 'list';
}

/** Beside their text, what a call or a result counts as. */
const OVERHEAD_BYTES = 96;

export function bytesOf(item: Operation | Result): number {
  const fields = item as Result & { map?: string; key?: string; lease?: string };
  const { map = '', lease = '', key = lease, value = '', entries = [] } = fields;
  let bytes = OVERHEAD_BYTES + map.length + heap.textBytes(key) + value.length;
  for (const entry of entries) bytes += OVERHEAD_BYTES + entry.key.length + entry.value.length;
  return bytes;
}

export function bytesOfCalls({ calls }: Calls): number {
  return calls.reduce((sum, { operation }) => sum + bytesOf(operation), 0);
}

export function bytesOfBatch({ callers }: Batch): number {
  return callers.reduce((sum, calls) => sum + bytesOfCalls(calls), 0);
}
