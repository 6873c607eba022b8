import type { Summary } from '@uncorded/crdt';
import { checkSummary, type ReplicaSummary } from '@uncorded/crdt/internal';
import { malformed } from '../error.js';
import { Reader } from './reader.js';
import { Writer } from './writer.js';

export function writeSummary({ replicas, folded }: Summary): Buffer {
  const writer = new Writer();
  writeHashes(writer, folded);
  for (const { id, known, blocks } of replicas) {
    writer.string(id).ranges(known);
    writeHashes(writer, blocks);
  }
  return writer.take();
}

export function readSummary(bytes: Uint8Array): Summary {
  const reader = new Reader(bytes);
  const folded = readHashes(reader);
  const replicas: ReplicaSummary[] = [];
  while (!reader.isAtEnd) {
    replicas.push({ id: reader.string(), known: reader.ranges(), blocks: readHashes(reader) });
  }
  try {
    return checkSummary({ replicas, folded });
  } catch (error) {
    throw malformed('a request for a repair is not valid', error);
  }
}

/** Numbered hashes go in runs of neighbours, so that a run names only its first number. */
function writeHashes(writer: Writer, pairs: readonly number[]): void {
  for (let start = 0, stop = 0; start < pairs.length; start = stop) {
    do stop += 2;
    while (pairs[stop] === pairs[stop - 2]! + 1);
    writer.number((stop - start) / 2).number(pairs[start]! - (pairs[start - 2] ?? 0));
    for (let index = start; index < stop; index += 2) writer.hash(pairs[index + 1]!);
  }
  writer.number(0);
}

function readHashes(reader: Reader): number[] {
  const pairs: number[] = [];
  for (let count = reader.count(); count > 0; count = reader.count()) {
    const first = reader.count(pairs.at(-2) ?? 0);
    for (let index = 0; index < count; index++) pairs.push(first + index, reader.hash());
  }
  return pairs;
}
