import type { Incarnation } from '../incarnation.js';
import { isAddress, MAX_PAYLOAD_BYTES, type MemberRecord, STATUSES } from '../member.js';
import { ID_BYTES, idFromBytes, idToBytes } from '../member-id.js';
import type { Probe, Route } from './codec.js';

// Each part of a native packet is an array. The readers throw at the first field that is wrong.

const PROBE_TYPES = ['ping', 'ack'] as const;
const EMPTY_PAYLOAD = new Uint8Array(0);
// Made once: a stack trace for each bad datagram would make a flood of them costly.
const WRONG_FIELD = new Error('A field of the packet has the wrong type or size.');

export function writeRecord(record: MemberRecord): unknown[] {
  const { id, address, status, generation, version, payload } = record;
  return trimmed([idToBytes(id), address, STATUSES.indexOf(status), generation, version, payload]);
}

export function readRecords(value: unknown): MemberRecord[] {
  return readArray(value, Number.POSITIVE_INFINITY).map((item) => {
    const [id, address, status, generation, version, payload] = readArray(item, 6);
    return {
      id: readId(id),
      address: readAddress(address),
      status: STATUSES[readInteger(status)] ?? refuse(),
      generation: readInteger(generation),
      version: readInteger(version),
      payload: optional(payload, readPayload),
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
  return value instanceof Uint8Array && value.length === ID_BYTES ? idFromBytes(value) : refuse();
}

function readAddress(value: unknown): string {
  return isAddress(value) ? value : refuse();
}

function readPayload(value: unknown): Uint8Array {
  if (!(value instanceof Uint8Array) || value.length > MAX_PAYLOAD_BYTES) refuse();
  // A copy, or each payload would keep its whole datagram in memory.
  return value.length === 0 ? EMPTY_PAYLOAD : new Uint8Array(value);
}

function refuse(): never {
  throw WRONG_FIELD;
}
