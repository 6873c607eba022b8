import type { Handle } from './handle.js';
import { IdTable } from './id-table.js';

const RUN_LENGTH = 32;
const HOLE = -1;

/** Neighbours in the order. One that was unlinked keeps `previous`, for iterators that stand on it. */
interface Run {
  readonly id: number;
  readonly handles: Handle[];
  holes: number;
  previous: Run | undefined;
  next: Run | undefined;
}

/** A list of handles, in which a position never changes. It grows and shrinks one short run at a time. */
export class InsertionOrder {
  readonly #head: Run = { id: -1, handles: [], holes: 0, previous: undefined, next: undefined };
  #tail = this.#head;
  #tailLength = RUN_LENGTH;
  readonly #runs = new IdTable<Run>();

  /** Returns its position. */
  append(handle: Handle): number {
    if (this.#tailLength === RUN_LENGTH) {
      const handles = new Array<Handle>(RUN_LENGTH).fill(HOLE);
      const previous = this.#tail;
      this.#tail = this.#runs.add((id) => ({ id, handles, holes: 0, previous, next: undefined }));
      previous.next = this.#tail;
      this.#tailLength = 0;
    }
    this.#tail.handles[this.#tailLength] = handle;
    return this.#tail.id * RUN_LENGTH + this.#tailLength++;
  }

  replace(position: number, handle: Handle): void {
    this.#runAt(position).handles[position % RUN_LENGTH] = handle;
  }

  remove(position: number): void {
    this.replace(position, HOLE);
    const run = this.#runAt(position);
    if (++run.holes < RUN_LENGTH) return;
    run.previous!.next = run.next;
    if (run.next) run.next.previous = run.previous;
    else this.#tail = run.previous!;
    this.#runs.delete(run.id);
  }

  /** As a `Map`'s iterator, it follows the changes that are made meanwhile. */
  *[Symbol.iterator](): Generator<Handle, void> {
    for (let run = this.#head.next; run; run = run.next) {
      for (const handle of run.handles) if (handle !== HOLE) yield handle;
      while (run.holes === RUN_LENGTH) run = run.previous!;
    }
  }

  #runAt(position: number): Run {
    return this.#runs.get((position / RUN_LENGTH) | 0);
  }
}
