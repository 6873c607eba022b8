// classic-level never verifies a table's checksums, and LevelDB trusts the lengths that it reads
// there, so a damaged table can abort the process. See doc/table_format.md in LevelDB.

const FOOTER_BYTES = 48;
const MAGIC = Buffer.from('57fb808b247547db', 'hex');
/** After each block: a byte for its compression, and a checksum of both. */
const TRAILER_BYTES = 5;
const CHECKSUM_MASK = 0xa282ead8;

const CRC32C = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >>> 1) ^ 0x82f63b78 : crc >>> 1;
  return crc;
});

/**
 * Whether a block of this uncompressed table fails its checksum. A table without a footer passes:
 * LevelDB deletes it if a crash left it unfinished, and otherwise refuses it.
 */
export function hasDamagedBlock(table: Buffer): boolean {
  if (table.length < FOOTER_BYTES || !table.subarray(-MAGIC.length).equals(MAGIC)) return false;
  const footer = new Cursor(table.subarray(-FOOTER_BYTES));
  const indexes = [soundBlock(table, footer), soundBlock(table, footer)];
  return !indexes.every((index) => index && listsSoundBlocks(table, index));
}

function listsSoundBlocks(table: Buffer, index: Buffer): boolean {
  if (index.length < 4) return false;
  const restarts = index.readUInt32LE(index.length - 4);
  const end = index.length - 4 * (restarts + 1);
  const cursor = new Cursor(index);
  while (cursor.offset < end) {
    const [_sharedKeyBytes, keyBytes, _valueBytes] = [cursor.next(), cursor.next(), cursor.next()];
    cursor.offset += keyBytes;
    if (!soundBlock(table, cursor)) return false;
  }
  return cursor.offset === end;
}

/** The block whose offset and length come next, if its checksum holds. */
function soundBlock(table: Buffer, cursor: Cursor): Buffer | undefined {
  const start = cursor.next();
  const end = start + cursor.next();
  if (end + TRAILER_BYTES > table.length) return undefined;
  let crc = -1;
  for (let index = start; index <= end; index++) {
    crc = CRC32C[(crc ^ table[index]!) & 0xff]! ^ (crc >>> 8);
  }
  const masked = (((~crc >>> 15) | (~crc << 17)) + CHECKSUM_MASK) >>> 0;
  return masked === table.readUInt32LE(end + 1) ? table.subarray(start, end) : undefined;
}

/** Reads varints. One that is too long to be a size gives `Infinity`. */
export class Cursor {
  offset = 0;

  constructor(private readonly bytes: Buffer) {}

  next(): number {
    let value = 0;
    for (let weight = 1; weight < Number.MAX_SAFE_INTEGER; weight *= 128) {
      const byte = this.bytes[this.offset++] ?? 0;
      value += (byte & 0x7f) * weight;
      if (byte < 0x80) return value;
    }
    return Infinity;
  }
}
