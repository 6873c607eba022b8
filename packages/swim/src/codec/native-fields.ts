import { isUint8Array } from 'node:util/types';
import { MAX_BROADCAST_BYTES } from '../broadcasts.js';
import type { Incarnation } from '../incarnation.js';
import {
  isAddress,
  MAX_ACCUSERS,
  MAX_PAYLOAD_BYTES,
  type MemberRecord,
  STATUSES,
} from '../member.js';
import { ID_BYTES, idFromBytes, idToBytes } from '../member-id.js';
import type { BroadcastRecord, Probe, Route } from './codec.js';
import { refuse } from './refuse.js';

// Each part of a native packet is an array. The readers throw at the first field that is wrong.

const PROBE_TYPES = ['ping', 'ack'] as const;
const NO_BYTES = new Uint8Array(0);

export function writeRecord(record: MemberRecord): unknown[] {
  const { id, address, status, generation, version, payload } = record;
  const accusers = record.accusers && Buffer.concat(record.accusers.map(idToBytes));
  return trimmed([
    idToBytes(id),
    address,
    STATUSES.indexOf(status),
    generation,
    version,
    payload,
    accusers,
  ]);
}

export function readRecords(value: unknown): MemberRecord[] {
  return readArray(value, Number.POSITIVE_INFINITY).map((item) => {
    const [id, address, status, generation, version, payload, accusers] = readArray(item, 7);
    return {
      id: readId(id),
      address: readAddress(address),
      status: STATUSES[readInteger(status)] ?? refuse(),
      generation: readInteger(generation),
      version: readInteger(version),
      payload: optional(payload, readPayload),
      accusers: optional(accusers, readAccusers),
    };
  });
}

export function writeBroadcast({ from, run, serial, data }: BroadcastRecord): unknown[] {
  return [idToBytes(from), run, serial, data];
}

export function readBroadcasts(value: unknown): BroadcastRecord[] {
  return readArray(value, Number.POSITIVE_INFINITY).map((item) => {
    const [from, run, serial, data] = readArray(item, 4);
    return {
      from: readId(from),
      run: readInteger(run),
      serial: readInteger(serial),
      data: readBytes(data, MAX_BROADCAST_BYTES),
    };
  });
}

export function writeProbe({ type, generation, version, sequence, target }: Probe): unknown[] {
  const targetBytes = target && idToBytes(target);
  return trimmed([PROBE_TYPES.indexOf(type), generation, version, sequence, targetBytes]);
}

export function readProbe(value: unknown): Probe {
  const [type, generation, version, sequence, target] = readArray(value, 5);
  return {
    type: PROBE_TYPES[readInteger(type)] ?? refuse(),
    generation: readInteger(generation),
    version: readInteger(version),
    sequence: optional(sequence, readInteger),
    target: optional(target, readId),
  };
}

export function writeRoute({ source, destination, forwarded }: Route): unknown[] {
  return [source, destination, forwarded];
}

export function readRoute(value: unknown): Route {
  const [source, destination, forwarded] = readArray(value, 3);
  if (typeof forwarded !== 'boolean') refuse();
  return { source: readAddress(source), destination: readAddress(destination), forwarded };
}

export function writeQuit({ generation, version }: Incarnation): unknown[] {
  return [generation, version];
}

export function readQuit(value: unknown): Incarnation {
  const [generation, version] = readArray(value, 2);
  return { generation: readInteger(generation), version: readInteger(version) };
}

/** Absent fields at the end cost nothing. The others are written as nil. */
export function trimmed(fields: unknown[]): unknown[] {
  while (fields.length > 0 && fields[fields.length - 1] === undefined) fields.pop();
  return fields;
}

export function optional<T>(value: unknown, read: (value: unknown) => T): T | undefined {
  return value === undefined || value === null ? undefined : read(value);
}

export function readArray(value: unknown, maxLength: number): unknown[] {
  return Array.isArray(value) && value.length <= maxLength ? value : refuse();
}

export function readInteger(value: unknown): number {
  return typeof value === 'number' && Number.isSafeInteger(value) && value >= 0 ? value : refuse();
}

export function readId(value: unknown): string {
  return isUint8Array(value) && value.length === ID_BYTES ? idFromBytes(value) : refuse();
}

function readAddress(value: unknown): string {
  return isAddress(value) ? value : refuse();
}

/** The ids stand one after another, in one string of bytes. */
function readAccusers(value: unknown): string[] {
  const bytes = readBytes(value, MAX_ACCUSERS * ID_BYTES);
  const ids: string[] = [];
  for (let at = 0; at < bytes.length; at += ID_BYTES)
    ids.push(readId(bytes.subarray(at, at + ID_BYTES)));
  return ids;
}

function readPayload(value: unknown): Uint8Array {
  return readBytes(value, MAX_PAYLOAD_BYTES);
}

function readBytes(value: unknown, maxBytes: number): Uint8Array {
  if (!isUint8Array(value) || value.length > maxBytes) refuse();
  // A copy, or each payload would keep its whole datagram in memory.
  return value.length === 0 ? NO_BYTES : new Uint8Array(value);
}
