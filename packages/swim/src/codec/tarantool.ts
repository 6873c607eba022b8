import { incarnationOf } from '../incarnation.js';
import type { MemberRecord } from '../member.js';
import type { Codec, Packet, Refusal } from './codec.js';
import { refuse } from './refuse.js';
import {
  addressFrom,
  numbered,
  numbersOf,
  readId,
  readInteger,
  readProbe,
  readQuit,
  readRecords,
  readRoute,
  writeAddress,
  writeId,
  writeProbe,
  writeQuit,
  writeRecord,
  writeRoute,
} from './tarantool-fields.js';
import { type Fields, pack, Reader } from './tarantool-msgpack.js';

const MAX_DATAGRAM_BYTES = 1440;
/** Tarantool writes its own release here, and takes any number but zero. */
const VERSION = 1;
const BODY_KEYS = { sender: 0, sample: 1, probe: 2, news: 3, quit: 4 } as const;
/** The keys and the headers of both lists. */
const LIST_OVERHEAD_BYTES = 2 * (1 + 3);

/**
 * The format of Tarantool's `swim` module, for a cluster that has members of both kinds. It carries
 * IPv4 addresses only, and no cluster name. A datagram is two MessagePack maps: meta, then body.
 */
export function tarantoolCodec(): Codec {
  return {
    open({ address }) {
      const [ip, port] = writeAddress(address);
      const encode = (packet: Packet) =>
        pack(numbered(VERSION, ip, port, packet.route && writeRoute(packet.route)), bodyOf(packet));
      return {
        maxDatagramBytes: MAX_DATAGRAM_BYTES,
        encode,
        decode,
        envelopeBytes: (envelope) =>
          encode({ ...envelope, news: [], sample: [] }).length + LIST_OVERHEAD_BYTES,
        // An imported list may name a member that this format cannot. It then fits in no packet.
        recordBytes: (record) =>
          numbersOf(record.address) ? pack(writeRecord(record)).length : Number.POSITIVE_INFINITY,
      };
    },
  };
}

/**
 * Tarantool acts on each field as it reads it. With the records before the probe, its ack already
 * refutes an accusation. With the quit last, the probe does not bring the sender back to life.
 */
function bodyOf({ sender, news, sample, probe, quit }: Packet): Fields {
  return {
    fields: [
      [BODY_KEYS.sender, writeId(sender)],
      [BODY_KEYS.news, news.length > 0 ? news.map(writeRecord) : undefined],
      [BODY_KEYS.sample, sample.length > 0 ? sample.map(writeRecord) : undefined],
      [BODY_KEYS.probe, probe && writeProbe(probe)],
      [BODY_KEYS.quit, quit && writeQuit(quit)],
    ],
  };
}

function decode(bytes: Uint8Array): Packet | Refusal {
  if (bytes.length > MAX_DATAGRAM_BYTES) return 'malformed';
  try {
    const reader = new Reader(bytes);
    const [version, ip, port, ends] = reader.map([
      readInteger,
      readInteger,
      readInteger,
      readRoute,
    ]);
    const [sender = refuse(), sample = [], probe, news = [], quit] = reader.map(
      [readId, readRecords, readProbe, readRecords, readQuit],
      BODY_KEYS.sender,
    );
    if (!version || !reader.isAtEnd) return 'malformed';
    const lastHop = addressFrom(ip, port);
    const route = ends && { ...ends, forwarded: lastHop !== ends.source };
    const packet = { sender, probe, route, quit, news, sample };
    const implied = impliedRecord(packet, lastHop);
    if (implied) sample.push(implied);
    return packet;
  } catch {
    return 'malformed';
  }
}

/**
 * In this format a probe says that its sender is alive at that address, and Tarantool's acks say no
 * more. Without the record, a seed would answer a join and stay unknown. A routed packet is left as
 * it came, for its relay to forward.
 */
function impliedRecord(packet: Packet, address: string): MemberRecord | undefined {
  const { sender, probe, route, quit, news, sample } = packet;
  const isSender = ({ id }: MemberRecord) => id === sender;
  if (!probe || route || quit || news.some(isSender) || sample.some(isSender)) return undefined;
  return { id: sender, address, status: 'alive', ...incarnationOf(probe), payload: undefined };
}
