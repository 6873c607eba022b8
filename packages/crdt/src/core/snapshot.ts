import { BLOCK_SIZE, offsetInBlock, oneDotMore } from './block-hash.js';
import { lowestBit, PAGE_SIZE } from './handle.js';
import { append, bisect, difference, intersection, type Ranges, union } from './ranges.js';
import type { DotRecord } from './record.js';
import type { ReplicaDots } from './replica-dots.js';
import type { Rows } from './rows.js';
import { bucketOf, fold, type ReplicaSummary, type Summary } from './summary.js';

/** A delta taken at one moment, and read at leisure. */
export interface Snapshot<V> {
  records(): Generator<DotRecord<V>, void>;
  /** Apply these after the records, or a key that was only overwritten reads as missing. */
  dead(): Generator<SnapshotRange, void>;
}

/** The records as they were at one moment. */
export interface FrozenRecords<V> {
  recordsWithin(replica: string, from: number, to: number): DotRecord<V>[];
}

export interface DeadRange {
  readonly replica: string;
  readonly from: number;
  readonly to: number;
}

export interface SnapshotRange extends DeadRange {
  /** Whether the receiver may hold some of these. Such a range lies within one block. */
  readonly mayKill: boolean;
}

/** Up to here a snapshot keeps only the rows that it needs in memory. Choosing more would take long. */
const MAX_CHOSEN_PAGES = 512;

/** One replica's share of a snapshot. */
interface Part {
  readonly replica: string;
  /** Dots that the receiver does not know. */
  readonly unknown: Ranges;
  /** Where it may hold records that we do not. */
  readonly differing: Ranges;
  /** Dots that may be dead here and not there. */
  readonly doubtful: Ranges;
  readonly pages: ReturnType<ReplicaDots['snapshot']>;
}

export function snapshotFor<V>(
  summary: Summary,
  replicas: ReplicaDots[],
  rows: Rows<V>,
): Snapshot<V> {
  const listed = new Map(summary.replicas.map((replica) => [replica.id, replica]));
  const ourBuckets = fold(
    summary.folded.length > 0 ? replicas.filter(({ id }) => !listed.has(id)) : [],
  );
  const equalBuckets = new Set<number>();
  for (let index = 0; index < summary.folded.length; index += 2) {
    const bucket = summary.folded[index]!;
    if (ourBuckets.get(bucket) === summary.folded[index + 1]) equalBuckets.add(bucket);
  }

  // In an equal bucket the receiver knows every dot that we do, and all are dead there.
  const parts = replicas
    .filter(({ id }) => listed.has(id) || !equalBuckets.has(bucketOf(id)))
    .map((dots) => partFor(dots, listed.get(dots.id)));
  const shared = rows.snapshot(fewPageIds(parts));
  return { records: () => recordsOf(parts, shared), dead: () => deadOf(parts, shared) };
}

export function freeze<V>(replicas: ReplicaDots[], rows: Rows<V>): FrozenRecords<V> {
  const pages = new Map(replicas.map((dots) => [dots.id, dots.snapshot()]));
  const shared = rows.snapshot();
  return {
    recordsWithin: (replica, from, to) => pages.get(replica)?.recordsWithin(shared, from, to) ?? [],
  };
}

function partFor(dots: ReplicaDots, theirs: ReplicaSummary | undefined): Part {
  const known = dots.known();
  const unknown = difference(known, theirs?.known ?? []);
  const differing = differingRanges(dots, theirs?.blocks ?? []);
  const doubtful = union(unknown, intersection(known, differing));
  return { replica: dots.id, unknown, differing, doubtful, pages: dots.snapshot() };
}

/** Of the pages whose records are sent, unless those may be many. */
function fewPageIds(parts: Part[]): number[] | undefined {
  const ids: number[] = [];
  for (const { unknown, pages } of parts) {
    for (let index = 0; index < unknown.length; index += 2) {
      const from = unknown[index]!;
      const to = unknown[index + 1]!;
      if (ids.length + (to - from) / PAGE_SIZE > MAX_CHOSEN_PAGES) return undefined;
      for (const { id } of pages.pagesWithin(from, to)) ids.push(id);
    }
  }
  return ids;
}

/** Scattered changes mostly differ by one dot in a block, and then the two hashes tell which. */
function differingRanges(dots: ReplicaDots, blocks: readonly number[]): Ranges {
  const ranges: number[] = [];
  for (let index = 0; index < blocks.length; index += 2) {
    const ours = dots.blockHash(blocks[index]!);
    const theirs = blocks[index + 1]!;
    if (ours === theirs || oneDotMore(ours, theirs) !== undefined) continue;
    const start = blocks[index]! * BLOCK_SIZE;
    const offset = oneDotMore(theirs, ours);
    if (offset === undefined) append(ranges, start, start + BLOCK_SIZE);
    else append(ranges, start + offset, start + offset + 1);
  }
  return ranges;
}

function* recordsOf<V>(parts: Part[], rows: Rows<V>): Generator<DotRecord<V>, void> {
  for (const { unknown, pages } of parts) {
    for (let index = 0; index < unknown.length; index += 2) {
      for (const { from, to } of pages.blocksWithin(unknown[index]!, unknown[index + 1]!)) {
        for (const page of pages.pagesWithin(from, to)) {
          for (let bits = page.heldWithin(rows, from, to); bits !== 0; bits &= bits - 1) {
            yield page.read(rows, lowestBit(bits));
          }
        }
      }
    }
  }
}

function* deadOf(parts: Part[], rows: Rows<unknown>): Generator<SnapshotRange, void> {
  for (const part of parts) {
    const { doubtful } = part;
    for (let index = 0; index < doubtful.length; index += 2) {
      let from = doubtful[index]!;
      const to = doubtful[index + 1]!;
      for (const block of part.pages.blocksWithin(from, to)) {
        const held = block.isFull
          ? [block.from, block.to]
          : heldRanges(part, rows, block.from, block.to);
        for (let at = 0; at < held.length; at += 2) {
          if (from < held[at]!) yield* cutAtBlocks(part, from, held[at]!);
          from = held[at + 1]!;
        }
      }
      if (from < to) yield* cutAtBlocks(part, from, to);
    }
  }
}

function heldRanges({ pages }: Part, rows: Rows<unknown>, from: number, to: number): Ranges {
  const ranges: number[] = [];
  for (const page of pages.pagesWithin(from, to)) {
    for (let bits = page.heldWithin(rows, from, to); bits !== 0; ) {
      // Adding its lowest bit to a run of ones carries to just beyond the run.
      const carried = (bits + (bits & -bits)) | 0;
      const end = carried === 0 ? PAGE_SIZE : lowestBit(carried);
      append(ranges, page.firstCounter + lowestBit(bits), page.firstCounter + end);
      bits &= carried;
    }
  }
  return ranges;
}

/** One short range can kill a million records, so a sender must be able to tell, and to pace them. */
function* cutAtBlocks(
  { replica, differing }: Part,
  start: number,
  end: number,
): Generator<SnapshotRange, void> {
  for (let from = start, to = start; from < end; from = to) {
    const passed = bisect(differing, (bound) => bound <= from);
    const mayKill = passed % 2 === 1;
    to = Math.min(end, differing[passed] ?? end);
    if (mayKill) to = Math.min(to, from - offsetInBlock(from) + BLOCK_SIZE);
    yield { replica, from, to, mayKill };
  }
}
