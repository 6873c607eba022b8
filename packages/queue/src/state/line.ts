import { bisect } from '@uncorded/crdt/internal';
import type { Job } from './job.js';

const BLOCK_SIZE = 512;

const isBefore = (a: Job, b: Job) =>
  a.score === b.score ? a.serial < b.serial : a.score < b.score;

/** What `clean` counts a job's age from. */
const sinceOf = ({ state, score, details, timestamp }: Job) =>
  state === 'completed' || state === 'failed' ? score : (details?.processedOn ?? timestamp);

interface Block {
  /** Never empty. */
  jobs: Job[];
  /** No job of it is older. */
  oldest: number;
  /** Whether a snapshot has its list. */
  isShared: boolean;
}

/** The jobs of one state, in order. They lie in blocks, which are copied when they change after a snapshot. */
export class Line {
  size = 0;
  readonly #blocks: Block[] = [];
  /** No job is older. */
  #oldest = Infinity;

  get first(): Job | undefined {
    return this.#blocks[0]?.jobs[0];
  }

  add(job: Job): void {
    const blocks = this.#blocks;
    const last = blocks.at(-1);
    const isLast = !last || isBefore(last.jobs.at(-1)!, job);
    this.size++;
    this.#oldest = Math.min(this.#oldest, sinceOf(job));
    if (!last || (isLast && last.jobs.length >= BLOCK_SIZE)) {
      blocks.push({ jobs: [job], oldest: sinceOf(job), isShared: false });
      return;
    }
    const at = isLast ? blocks.length - 1 : this.#blockOf(job);
    const block = blocks[at]!;
    const jobs = own(block);
    const oldest = Math.min(block.oldest, sinceOf(job));
    block.oldest = oldest;
    if (isLast) jobs.push(job);
    else jobs.splice(placeIn(jobs, job), 0, job);
    if (jobs.length > BLOCK_SIZE)
      blocks.splice(at + 1, 0, { jobs: jobs.splice(BLOCK_SIZE / 2), oldest, isShared: false });
  }

  /** The job must be in this line. */
  delete(job: Job): void {
    const isFirst = job === this.first;
    const at = isFirst ? 0 : this.#blockOf(job);
    const jobs = own(this.#blocks[at]!);
    if (isFirst) jobs.shift();
    else jobs.splice(placeIn(jobs, job), 1);
    if (jobs.length === 0) this.#blocks.splice(at, 1);
    this.size--;
  }

  /** How many have a lower score. */
  countBelow(score: number): number {
    const blocks = this.#blocks;
    const at = firstWhere(blocks, ({ jobs }) => jobs.at(-1)!.score >= score);
    let count = at < blocks.length ? firstWhere(blocks[at]!.jobs, (job) => job.score >= score) : 0;
    for (let earlier = 0; earlier < at; earlier++) count += blocks[earlier]!.jobs.length;
    return count;
  }

  /** From the rank `start` up to, and without, `end`. */
  slice(start: number, end: number): Job[] {
    const blocks = this.#blocks;
    let [at, rank] = [0, 0];
    if (start > this.size / 2) {
      for ([at, rank] = [blocks.length, this.size]; rank > start; )
        rank -= blocks[--at]!.jobs.length;
    }
    const found: Job[] = [];
    for (; at < blocks.length && rank < end; at++) {
      const { jobs } = blocks[at]!;
      if (rank + jobs.length > start)
        found.push(...jobs.slice(Math.max(0, start - rank), end - rank));
      rank += jobs.length;
    }
    return found;
  }

  /** The first that pass, of those that date from `before` or earlier. It skips the blocks that have none. */
  find(most: number, passes: (job: Job) => boolean, before = Infinity): Job[] {
    const found: Job[] = [];
    if (this.#oldest > before) return found;
    let oldestOfAll = Infinity;
    for (const block of this.#blocks) {
      if (block.oldest <= before) {
        let oldest = Infinity;
        for (const job of block.jobs) {
          if (found.length >= most) return found;
          const since = sinceOf(job);
          oldest = Math.min(oldest, since);
          if (since <= before && passes(job)) found.push(job);
        }
        block.oldest = oldest;
      }
      oldestOfAll = Math.min(oldestOfAll, block.oldest);
    }
    this.#oldest = oldestOfAll;
    return found;
  }

  snapshot(): (readonly Job[])[] {
    for (const block of this.#blocks) block.isShared = true;
    return this.#blocks.map(({ jobs }) => jobs);
  }

  #blockOf(job: Job): number {
    return firstWhere(this.#blocks, ({ jobs }) => !isBefore(jobs.at(-1)!, job));
  }
}

function own(block: Block): Job[] {
  if (block.isShared) block.jobs = [...block.jobs];
  block.isShared = false;
  return block.jobs;
}

const placeIn = (block: readonly Job[], job: Job) => firstWhere(block, (it) => !isBefore(it, job));

/** `holds` must be false for some first items, and true for the rest. */
export const firstWhere = <T>(items: readonly T[], holds: (item: T) => boolean): number =>
  bisect(items, (item) => !holds(item));
