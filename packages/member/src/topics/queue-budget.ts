/** Room is made for more than one message, since that takes a look at every queue. */
const SHARE_AFTER_TRIM = 0.75;

export interface Queue {
  readonly bytes: number;
  /** What `take` returned for its oldest item. */
  readonly oldestMark: number;
  /** Empties it, and leaves a gap. */
  drop(): void;
}

/** One limit for many queues. Those that have kept the most for the longest give way. */
export class QueueBudget {
  readonly #maxBytes: number;
  readonly #queues: () => Iterable<Queue>;
  #bytes = 0;
  /** All that was ever taken, which serves as the clock. */
  #mark = 0;

  constructor(maxBytes: number, queues: () => Iterable<Queue>) {
    this.#maxBytes = maxBytes;
    this.#queues = queues;
  }

  take(bytes: number): number {
    this.#bytes += bytes;
    this.#mark += bytes;
    return this.#mark - bytes;
  }

  release(bytes: number): void {
    this.#bytes -= bytes;
  }

  trim(): void {
    if (this.#bytes <= this.#maxBytes) return;
    const burdenOf = ({ bytes, oldestMark }: Queue) => bytes * (this.#mark - oldestMark);
    const waiting = [...this.#queues()].filter(({ bytes }) => bytes > 0);
    for (const queue of waiting.sort((a, b) => burdenOf(b) - burdenOf(a))) {
      queue.drop();
      if (this.#bytes <= this.#maxBytes * SHARE_AFTER_TRIM) return;
    }
  }
}
