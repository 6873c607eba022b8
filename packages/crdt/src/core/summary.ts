import { CrdtError } from '../error.js';
import { BLOCK_SIZE } from './block-hash.js';
import { addHashes, HASH_LIMIT, Hasher } from './hasher.js';
import { isRanges, type Ranges } from './ranges.js';
import { isCount, isReplicaId, MAX_INTEGER } from './record.js';
import type { ReplicaDots } from './replica-dots.js';

/** Enough about a state for another replica to work out what it lacks. Plain JSON. */
export interface Summary {
  readonly replicas: readonly ReplicaSummary[];
  /** `[bucket, hash, …]` over the known dots of the replicas that are not listed. */
  readonly folded: readonly number[];
}

export interface ReplicaSummary {
  readonly id: string;
  /** The counters that are held or dead. */
  readonly known: Ranges;
  /** `[block, hash, …]` over the held dots, for each block of counters that has one. */
  readonly blocks: readonly number[];
}

const BUCKET_COUNT = 64;

/** A bucket that differs is answered in full, which costs most for the replicas that wrote most. */
const LISTED_SPENT_REPLICAS = 16;

export function bucketOf(replica: string): number {
  return new Hasher().string(replica).digest() % BUCKET_COUNT;
}

export function fold(replicas: readonly ReplicaDots[]): Map<number, number> {
  const buckets = new Map<number, number>();
  for (const dots of replicas) {
    const bucket = bucketOf(dots.id);
    buckets.set(bucket, addHashes(buckets.get(bucket) ?? 0, dots.knownHash()));
  }
  return buckets;
}

/** Replicas with no record left are folded, so a summary does not grow with history. */
export function summarise(replicas: Iterable<ReplicaDots>): Summary {
  const all = [...replicas];
  const spent = all.filter((dots) => !dots.holdsRecords);
  spent.sort((a, b) => b.nextCounter - a.nextCounter);
  const folded = fold(spent.splice(LISTED_SPENT_REPLICAS));
  const listed = all.filter((dots) => dots.holdsRecords).concat(spent);
  return {
    replicas: listed.map((dots) => ({
      id: dots.id,
      known: dots.known(),
      blocks: dots.blockHashes(),
    })),
    folded: [...folded].sort(([a], [b]) => a - b).flat(),
  };
}

/** Returns `value` if it is a whole, valid summary. Otherwise throws `MALFORMED_SUMMARY`. */
export function checkSummary(value: unknown): Summary {
  const { replicas, folded } = (value ?? {}) as Partial<Record<keyof Summary, unknown>>;
  if (!Array.isArray(replicas)) throw malformed('`replicas` is not a list');
  if (!isHashList(folded, BUCKET_COUNT)) throw malformed('`folded` is not a list of hashes');
  for (const [position, replica] of replicas.entries()) {
    if (!isReplicaId(replica?.id)) throw malformed(`replicas[${position}] has no valid id`);
    if (!isRanges(replica.known))
      throw malformed(`replicas[${position}].known is not a list of ranges`);
    if (!isHashList(replica.blocks, MAX_INTEGER / BLOCK_SIZE)) {
      throw malformed(`replicas[${position}].blocks is not a list of hashes`);
    }
  }
  return value as Summary;
}

function isHashList(value: unknown, numberLimit: number): boolean {
  if (!Array.isArray(value) || value.length % 2 !== 0) return false;
  for (let index = 0; index < value.length; index += 2) {
    const number = value[index];
    const hash = value[index + 1];
    if (!isCount(number) || number >= numberLimit || (index > 0 && number <= value[index - 2]))
      return false;
    if (!isCount(hash) || hash >= HASH_LIMIT) return false;
  }
  return true;
}

function malformed(reason: string): CrdtError {
  return new CrdtError(
    'MALFORMED_SUMMARY',
    `This is not a summary: ${reason}. Pass what summary() returned.`,
  );
}
