import { bisect } from '@uncorded/crdt/internal';
import type { Job } from './job.js';

const BLOCK_SIZE = 512;

const isBefore = (a: Job, b: Job) =>
  a.score === b.score ? a.serial < b.serial : a.score < b.score;

/** The jobs of one state, in order. They lie in blocks, which are copied when they change after a snapshot. */
export class Line {
  size = 0;
  /** None is empty. */
  readonly #blocks: Job[][] = [];
  /** The blocks that no snapshot has. */
  #owned = new WeakSet<Job[]>();

  get first(): Job | undefined {
    return this.#blocks[0]?.[0];
  }

  add(job: Job): void {
    const blocks = this.#blocks;
    const last = blocks.at(-1);
    this.size++;
    if (!last || isBefore(last.at(-1)!, job)) {
      if (last && last.length < BLOCK_SIZE) this.#own(blocks.length - 1).push(job);
      else this.#insertBlock(blocks.length, [job]);
      return;
    }
    const at = this.#blockOf(job);
    const block = this.#own(at);
    block.splice(placeIn(block, job), 0, job);
    if (block.length > BLOCK_SIZE) this.#insertBlock(at + 1, block.splice(BLOCK_SIZE / 2));
  }

  /** The job must be in this line. */
  delete(job: Job): void {
    const isFirst = job === this.first;
    const at = isFirst ? 0 : this.#blockOf(job);
    const block = this.#own(at);
    if (isFirst) block.shift();
    else block.splice(placeIn(block, job), 1);
    if (block.length === 0) this.#blocks.splice(at, 1);
    this.size--;
  }

  /** How many have a lower score. */
  countBelow(score: number): number {
    const blocks = this.#blocks;
    const at = firstWhere(blocks, (block) => block.at(-1)!.score >= score);
    let count = at < blocks.length ? firstWhere(blocks[at]!, (job) => job.score >= score) : 0;
    for (let earlier = 0; earlier < at; earlier++) count += blocks[earlier]!.length;
    return count;
  }

  /** From the rank `start` up to, and without, `end`. */
  slice(start: number, end: number): Job[] {
    const jobs: Job[] = [];
    let rank = 0;
    for (const block of this.#blocks) {
      if (rank >= end) break;
      if (rank + block.length > start)
        jobs.push(...block.slice(Math.max(0, start - rank), end - rank));
      rank += block.length;
    }
    return jobs;
  }

  /** The first that pass, before any that `isPast` holds for. */
  find(most: number, passes: (job: Job) => boolean, isPast?: (job: Job) => boolean): Job[] {
    const found: Job[] = [];
    for (const block of this.#blocks) {
      for (const job of block) {
        if (found.length >= most || isPast?.(job)) return found;
        if (passes(job)) found.push(job);
      }
    }
    return found;
  }

  snapshot(): (readonly Job[])[] {
    this.#owned = new WeakSet();
    return [...this.#blocks];
  }

  #blockOf(job: Job): number {
    return firstWhere(this.#blocks, (block) => !isBefore(block.at(-1)!, job));
  }

  #own(at: number): Job[] {
    const block = this.#blocks[at]!;
    if (this.#owned.has(block)) return block;
    const copy = [...block];
    this.#owned.add(copy);
    this.#blocks[at] = copy;
    return copy;
  }

  #insertBlock(at: number, block: Job[]): void {
    this.#owned.add(block);
    this.#blocks.splice(at, 0, block);
  }
}

const placeIn = (block: readonly Job[], job: Job) => firstWhere(block, (it) => !isBefore(it, job));

/** `holds` must be false for some first items, and true for the rest. */
export const firstWhere = <T>(items: readonly T[], holds: (item: T) => boolean): number =>
  bisect(items, (item) => !holds(item));
