import { SwimError } from '../errors.js';
import type { Incarnation } from '../incarnation.js';
import { MAX_PAYLOAD_BYTES, type MemberRecord } from '../member.js';
import { ID_BYTES, idFromBytes, idToBytes } from '../member-id.js';
import type { Probe, Route } from './codec.js';
import { refuse } from './refuse.js';
import type { Fields, Reader, Value } from './tarantool-msgpack.js';

// Each part of a packet is a map whose keys count up from 0, so a field's place is its key.

const STATUSES = ['alive', 'suspect', 'dead', 'left'] as const;
const PROBE_TYPES = ['ping', 'ack'] as const;
/** The first three fields of a UUID are little-endian. The same order undoes itself. */
const ID_BYTE_ORDER = [3, 2, 1, 0, 5, 4, 7, 6, 8, 9, 10, 11, 12, 13, 14, 15];
const MAX_IP = 2 ** 32 - 1;
const MAX_PORT = 65_535;

export const readInteger = (reader: Reader): number => reader.integer();

export function numbered(...values: (Value | undefined)[]): Fields {
  return { fields: values.map((value, key) => [key, value]) };
}

export function writeRecord(record: MemberRecord): Fields {
  const { status, address, id, generation, version, payload } = record;
  const [ip, port] = writeAddress(address);
  return numbered(STATUSES.indexOf(status), ip, port, writeId(id), generation, version, payload);
}

export function readRecords(reader: Reader): MemberRecord[] {
  return reader.array(() => {
    const [status, ip, port, id, generation, version, payload] = reader.map([
      readInteger,
      readInteger,
      readInteger,
      readId,
      readInteger,
      readInteger,
      () => reader.binary(MAX_PAYLOAD_BYTES),
    ]);
    return {
      id: id ?? refuse(),
      address: addressFrom(ip, port),
      status: STATUSES[status ?? refuse()] ?? refuse(),
      ...incarnationFrom(generation, version),
      payload,
    };
  });
}

export function writeProbe({ type, generation, version }: Probe): Fields {
  return numbered(PROBE_TYPES.indexOf(type), generation, version);
}

export function readProbe(reader: Reader): Probe {
  const [type, generation, version] = reader.map([readInteger, readInteger, readInteger]);
  return {
    type: PROBE_TYPES[type ?? refuse()] ?? refuse(),
    ...incarnationFrom(generation, version),
  };
}

export function writeQuit({ generation, version }: Incarnation): Fields {
  return numbered(generation, version);
}

export function readQuit(reader: Reader): Incarnation {
  return incarnationFrom(...reader.map([readInteger, readInteger]));
}

export function writeRoute({ source, destination }: Route): Fields {
  return numbered(...writeAddress(source), ...writeAddress(destination));
}

export function readRoute(reader: Reader): Omit<Route, 'forwarded'> {
  const ends = reader.map([readInteger, readInteger, readInteger, readInteger]);
  return { source: addressFrom(ends[0], ends[1]), destination: addressFrom(ends[2], ends[3]) };
}

export function writeId(id: string): Uint8Array {
  return reordered(idToBytes(id));
}

export function readId(reader: Reader): string {
  const bytes = reader.binary(ID_BYTES);
  return bytes.length === ID_BYTES ? idFromBytes(reordered(bytes)) : refuse();
}

export function writeAddress(address: string): [ip: number, port: number] {
  const numbers = numbersOf(address);
  if (numbers) return numbers;
  throw new SwimError(
    'INVALID_ADDRESS',
    `Tarantool's format cannot carry the address ${JSON.stringify(address)}. Bind or advertise an IPv4 address and a port, such as 127.0.0.1:3301.`,
  );
}

/** `undefined` unless the address is an IPv4 address and a port, as `addressFrom` writes them. */
export function numbersOf(address: string): [ip: number, port: number] | undefined {
  const digits = /^(\d+)\.(\d+)\.(\d+)\.(\d+):(\d+)$/.exec(address)?.slice(1).map(Number);
  if (!digits) return undefined;
  const port = digits.pop()!;
  const ip = digits.reduce((sum, octet) => sum * 256 + octet);
  return isReachable(ip, port) && addressFrom(ip, port) === address ? [ip, port] : undefined;
}

export function addressFrom(ip = 0, port = 0): string {
  if (!isReachable(ip, port)) refuse();
  return `${ip >>> 24}.${(ip >>> 16) & 0xff}.${(ip >>> 8) & 0xff}.${ip & 0xff}:${port}`;
}

function isReachable(ip: number, port: number): boolean {
  return ip > 0 && ip <= MAX_IP && port > 0 && port <= MAX_PORT;
}

function incarnationFrom(generation?: number, version?: number): Incarnation {
  return { generation: generation ?? refuse(), version: version ?? refuse() };
}

function reordered(id: Uint8Array): Uint8Array {
  return Uint8Array.from(ID_BYTE_ORDER, (index) => id[index]!);
}
