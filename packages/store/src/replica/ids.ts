import type { Random as FullRandom } from '@uncorded/transport';
import { latin1 } from '../encoding/text.js';

/** Ids are made from its bytes, and serve as credentials: outside a simulation they must be secure. */
export type Random = Pick<FullRandom, 'bytes'>;

/** 72 bits: among a million starts, the odds that two share an id are one in ten billion. */
const REPLICA_ID_BYTES = 9;
const UUID_BYTES = 16;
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
 * Makes version 4 UUIDs as flat strings. Those of `crypto.randomUUID()` are ropes, which cost
 * several times the memory as keys, and it cannot be seeded.
 */
export function uuidSource(random: Random): () => string {
  const text = Buffer.alloc(36, '-');
  let pool: Uint8Array = new Uint8Array(0);
  let used = 0;
  return () => {
    if (used === pool.length) {
      pool = random.bytes(UUID_BYTES * UUIDS_PER_DRAW);
      used = 0;
    }
    pool[used + 6] = (pool[used + 6]! & 0x0f) | 0x40;
    pool[used + 8] = (pool[used + 8]! & 0x3f) | 0x80;
    for (const position of DIGIT_POSITIONS) {
      const byte = pool[used++]!;
      text[position] = HEX_DIGITS[byte >> 4]!;
      text[position + 1] = HEX_DIGITS[byte & 0x0f]!;
    }
    return latin1.read(text, 0, text.length);
  };
}
