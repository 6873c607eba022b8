import { Bytes, memoryOf } from '@uncorded/crdt/internal';
import type { Random as FullRandom } from '@uncorded/transport';

/** Ids are made from its bytes, and serve as credentials: outside a simulation they must be secure. */
export type Random = Pick<FullRandom, 'bytes'>;

/** 72 bits: among a million starts, the odds that two share an id are one in ten billion. */
const REPLICA_ID_BYTES = 9;
const UUID_BYTES = 16;
const UUID_LENGTH = 36;
const UUIDS_PER_DRAW = 256;
const HEX_DIGITS = Buffer.from('0123456789abcdef');
/** Where each byte's two digits go in the text. */
const DIGIT_POSITIONS = [0, 2, 4, 6, 9, 11, 14, 16, 19, 21, 24, 26, 28, 30, 32, 34];

export function newReplicaId(random: Random): string {
  return Buffer.from(random.bytes(REPLICA_ID_BYTES)).toString('base64url');
}

/** It sorts below every other id, so an import loses a tie with the record that it echoes. */
const IMPORTS_PREFIX = '!';

/** The replica that holds another's imports. It never has an issuer. */
export const importsIdOf = (replica: string): string => IMPORTS_PREFIX + replica;
export const isImportsId = (replica: string): boolean => replica.startsWith(IMPORTS_PREFIX);

/**
 * Makes version 4 UUIDs as keys, many at a time, so that `prefetch` can ready the collection for them.
 * `crypto.randomUUID()` gives ropes, which are slow to hash and to copy, and cannot be seeded.
 */
export function uuidSource(
  random: Random,
  prefetch: (collection: string, keys: readonly Bytes[]) => void,
): (collection: string) => Bytes {
  let unused: Bytes[] = [];
  return (collection) => {
    if (unused.length === 0) {
      unused = uuidsFrom(random.bytes(UUID_BYTES * UUIDS_PER_DRAW)).reverse();
      prefetch(collection, unused);
    }
    return unused.pop()!;
  };
}

function uuidsFrom(drawn: Uint8Array): Bytes[] {
  const text = Buffer.alloc(UUID_LENGTH * UUIDS_PER_DRAW, '-');
  const memory = memoryOf(text);
  const uuids: Bytes[] = [];
  for (let from = 0, start = 0; from < drawn.length; from += UUID_BYTES, start += UUID_LENGTH) {
    drawn[from + 6] = (drawn[from + 6]! & 0x0f) | 0x40;
    drawn[from + 8] = (drawn[from + 8]! & 0x3f) | 0x80;
    for (let index = 0; index < UUID_BYTES; index++) {
      const byte = drawn[from + index]!;
      const position = start + DIGIT_POSITIONS[index]!;
      text[position] = HEX_DIGITS[byte >> 4]!;
      text[position + 1] = HEX_DIGITS[byte & 0x0f]!;
    }
    uuids.push(new Bytes(memory, start, UUID_LENGTH));
  }
  return uuids;
}
