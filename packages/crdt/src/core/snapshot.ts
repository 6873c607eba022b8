import { BLOCK_SIZE, offsetInBlock, oneDotMore } from './block-hash.js';
import { lowestBit, PAGE_SIZE } from './handle.js';
import { heldWithin, type Page } from './page.js';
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

export interface DeadRange {
  readonly replica: string;
  readonly from: number;
  readonly to: number;
}

export interface SnapshotRange extends DeadRange {
  /** Whether the receiver may hold some of these. Such a range lies within one block. */
  readonly mayKill: boolean;
}

/** One replica's share of a snapshot. */
interface Part<V> {
  readonly replica: string;
  /** Dots that the receiver does not know. */
  readonly unknown: Ranges;
  /** Where it may hold records that we do not. */
  readonly differing: Ranges;
  /** Dots that may be dead here and not there. */
  readonly doubtful: Ranges;
  /** Copies of the pages with doubtful dots, which include the unknown ones. */
  readonly pages: Page<V>[];
}

export function snapshotFor<V>(
  summary: Summary,
  replicas: ReplicaDots<V>[],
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
    .map((dots) => partFor(dots, listed.get(dots.id), rows));
  return { records: () => recordsOf(parts), dead: () => deadOf(parts) };
}

function partFor<V>(
  dots: ReplicaDots<V>,
  theirs: ReplicaSummary | undefined,
  rows: Rows<V>,
): Part<V> {
  const known = dots.known();
  const unknown = difference(known, theirs?.known ?? []);
  const differing = differingRanges(dots, theirs?.blocks ?? []);
  const doubtful = union(unknown, intersection(known, differing));

  return {
    replica: dots.id,
    unknown,
    differing,
    doubtful,
    pages: pagesIn(dots, doubtful).map((page) => page.copyTo(rows)),
  };
}

function pagesIn<V>(dots: ReplicaDots<V>, ranges: Ranges): Page<V>[] {
  const pages: Page<V>[] = [];
  for (let index = 0; index < ranges.length; index += 2) {
    for (const page of dots.pagesWithin(ranges[index]!, ranges[index + 1]!)) {
      if (page !== pages.at(-1)) pages.push(page);
    }
  }
  return pages;
}

/** Scattered changes mostly differ by one dot in a block, and then the two hashes tell which. */
function differingRanges(dots: ReplicaDots<unknown>, blocks: readonly number[]): Ranges {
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

function* recordsOf<V>(parts: Part<V>[]): Generator<DotRecord<V>, void> {
  for (const { unknown, pages } of parts) {
    for (let index = 0; index < unknown.length; index += 2) {
      const from = unknown[index]!;
      const to = unknown[index + 1]!;
      for (const page of overlapping(pages, from, to)) {
        for (let bits = heldWithin(page, from, to); bits !== 0; bits &= bits - 1) {
          yield page.read(lowestBit(bits));
        }
      }
    }
  }
}

function* deadOf(parts: Part<unknown>[]): Generator<SnapshotRange, void> {
  for (const part of parts) {
    const { doubtful } = part;
    for (let index = 0; index < doubtful.length; index += 2) {
      let from = doubtful[index]!;
      const to = doubtful[index + 1]!;
      for (const page of overlapping(part.pages, from, to)) {
        for (let bits = heldWithin(page, from, to); bits !== 0; bits &= bits - 1) {
          const held = page.firstCounter + lowestBit(bits);
          if (from < held) yield* cutAtBlocks(part, from, held);
          from = held + 1;
        }
      }
      if (from < to) yield* cutAtBlocks(part, from, to);
    }
  }
}

/** One short range can kill a million records, so a sender must be able to tell, and to pace them. */
function* cutAtBlocks(
  { replica, differing }: Part<unknown>,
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

function overlapping<V>(pages: Page<V>[], from: number, to: number): Page<V>[] {
  return pages.slice(
    bisect(pages, (page) => page.firstCounter + PAGE_SIZE <= from),
    bisect(pages, (page) => page.firstCounter < to),
  );
}
