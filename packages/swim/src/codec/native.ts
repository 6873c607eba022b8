import { boundedUnpack, pack } from '@uncorded/msgpack';
import { hashText } from '../hash.js';
import { idToBytes } from '../member-id.js';
import type { Codec, Packet, Refusal } from './codec.js';
import {
  optional,
  readArray,
  readBroadcasts,
  readId,
  readInteger,
  readProbe,
  readQuit,
  readRecords,
  readRoute,
  trimmed,
  writeBroadcast,
  writeProbe,
  writeQuit,
  writeRecord,
  writeRoute,
} from './native-fields.js';

const FORMAT_VERSION = 1;
const FIELD_COUNT = 11;
/** The headers of the three lists, and a nil for each absent field that stands before them. */
const LIST_OVERHEAD_BYTES = 3 * 3 + 5;

/** A packet holds lists, which hold records. */
const MAX_DEPTH = 3;

/**
 * Uncorded's own format, and the default. A datagram is one MessagePack array:
 * `[version, cluster tag, sender, probe, list hash, route, receipt, quit, news, sample, broadcasts]`.
 */
export function nativeCodec(): Codec {
  return {
    open({ cluster }) {
      const clusterTag = hashText(cluster);
      return {
        encode: (packet) => encode(packet, clusterTag),
        decode: (bytes) => decode(bytes, clusterTag),
        envelopeBytes: (envelope) =>
          encode({ ...envelope, news: [], sample: [], broadcasts: [] }, clusterTag).length +
          LIST_OVERHEAD_BYTES,
        recordBytes: (record) => pack(writeRecord(record)).length,
        broadcastBytes: (broadcast) => pack(writeBroadcast(broadcast)).length,
        carriesReceipts: true,
        carriesAccusers: true,
      };
    },
  };
}

function encode(packet: Packet, clusterTag: number): Uint8Array {
  const { sender, probe, listHash, route, receipt, quit, news, sample, broadcasts } = packet;
  return pack(
    trimmed([
      FORMAT_VERSION,
      clusterTag,
      idToBytes(sender),
      probe && writeProbe(probe),
      listHash,
      route && writeRoute(route),
      receipt,
      quit && writeQuit(quit),
      news.length > 0 ? news.map(writeRecord) : undefined,
      sample.length > 0 ? sample.map(writeRecord) : undefined,
      broadcasts?.length ? broadcasts.map(writeBroadcast) : undefined,
    ]),
  );
}

function decode(bytes: Uint8Array, clusterTag: number): Packet | Refusal {
  if (isOtherVersion(bytes)) return 'otherVersion';
  try {
    const [version, tag, sender, probe, listHash, route, receipt, quit, news, sample, broadcasts] =
      readArray(boundedUnpack(bytes, MAX_DEPTH), FIELD_COUNT);
    if (readInteger(version) !== FORMAT_VERSION) return 'otherVersion';
    if (readInteger(tag) !== clusterTag) return 'otherCluster';
    return {
      sender: readId(sender),
      probe: optional(probe, readProbe),
      listHash: optional(listHash, readInteger),
      route: optional(route, readRoute),
      receipt: optional(receipt, readInteger),
      quit: optional(quit, readQuit),
      news: optional(news, readRecords) ?? [],
      sample: optional(sample, readRecords) ?? [],
      broadcasts: optional(broadcasts, readBroadcasts),
    };
  } catch {
    return 'malformed';
  }
}

/** Every version opens with a short array and its number. What follows may be anything. */
function isOtherVersion(bytes: Uint8Array): boolean {
  return (
    bytes.length >= 2 && bytes[0]! >> 4 === 9 && bytes[1]! < 0x80 && bytes[1] !== FORMAT_VERSION
  );
}
