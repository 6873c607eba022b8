function withTrailer(block) {
  const bytes = Buffer.concat([block, Buffer.alloc(5)]);
  let crc = -1;
  for (const byte of bytes.subarray(0, -4)) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0x82f63b78 : 0);
  }
  bytes.writeUInt32LE((((~crc >>> 15) | (~crc << 17)) + 0xa282ead8) >>> 0, block.length + 1);
  return bytes;
}

const varint = (n) => (n < 0x80 ? [n] : [(n & 0x7f) | 0x80, ...varint(n >>> 7)]);

/** A table whose checksums all hold: an empty block of four bytes at offset 0, then this index. */
export function tableWithIndex(index) {
  const first = withTrailer(Buffer.alloc(4));
  const footer = Buffer.alloc(48);
  footer.set([0, 4, first.length, ...varint(index.length)]);
  footer.write('57fb808b247547db', 40, 'hex');
  return Buffer.concat([first, withTrailer(index), footer]);
}
