// LevelDB's list of its tables: see doc/log_format.md, and db/version_edit.cc, in LevelDB.

import { Cursor } from './table.js';

const BLOCK_BYTES = 32 * 1024;
/** Before each piece of a record: a checksum, its length in two bytes, and its place in the record. */
const HEADER_BYTES = 7;

const NEW_TABLE = 7;
/** By tag, the fields of each kind of change: how many numbers, and then how many strings. */
const FIELDS = new Map<number, [numbers: number, strings: number]>([
  [1, [0, 1]],
  [2, [1, 0]],
  [3, [1, 0]],
  [4, [1, 0]],
  [5, [1, 1]],
  [6, [2, 0]],
  [NEW_TABLE, [3, 2]],
  [9, [1, 0]],
]);

/**
 * The numbers of the tables that were ever finished, or `undefined` if the manifest makes no sense.
 * LevelDB syncs a table before it lists it, and deletes any other unread.
 */
export function finishedTables(manifest: Buffer): Set<number> | undefined {
  const changes = joinPieces(manifest);
  const cursor = new Cursor(changes);
  const tables = new Set<number>();
  while (cursor.offset < changes.length) {
    const tag = cursor.next();
    const [numberCount, stringCount] = FIELDS.get(tag) ?? [];
    if (numberCount === undefined) return undefined;
    const [_level, table] = Array.from({ length: numberCount }, () => cursor.next());
    if (tag === NEW_TABLE) tables.add(table!);
    for (let left = stringCount!; left > 0; left--) {
      const length = cursor.next();
      cursor.offset += length;
    }
  }
  return tables;
}

function joinPieces(log: Buffer): Buffer {
  const pieces: Buffer[] = [];
  for (let start = 0; start < log.length; start += BLOCK_BYTES) {
    const block = log.subarray(start, start + BLOCK_BYTES);
    for (let at = 0; at + HEADER_BYTES <= block.length; ) {
      const end = at + HEADER_BYTES + block.readUInt16LE(at + 4);
      pieces.push(block.subarray(at + HEADER_BYTES, end));
      at = end;
    }
  }
  return Buffer.concat(pieces);
}
