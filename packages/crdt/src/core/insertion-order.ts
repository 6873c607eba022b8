import { integerColumn } from './column.js';
import type { Handle } from './handle.js';
import { IdTable } from './id-table.js';

const RUN_LENGTH = 32;
const HOLE = -1;

/** Neighbours in the order. One that was unlinked keeps `previous`, for iterators that stand on it. */
interface Run {
  readonly id: number;
  holes: number;
  previous: Run | undefined;
  next: Run | undefined;
}

/** A list of handles, in which a position never changes. It grows and shrinks one short run at a time. */
export class InsertionOrder {
  readonly #head: Run = { id: -1, holes: 0, previous: undefined, next: undefined };
  #tail = this.#head;
  #tailLength = RUN_LENGTH;
  readonly #runs = new IdTable<Run>();
  /** By position, and outside the heap. */
  readonly #handles = integerColumn();

  /** Returns its position. */
  append(handle: Handle): number {
    if (this.#tailLength === RUN_LENGTH) {
      const previous = this.#tail;
      this.#tail = this.#runs.add((id) => ({ id, holes: 0, previous, next: undefined }));
      previous.next = this.#tail;
      this.#tailLength = 0;
    }
    const position = this.#tail.id * RUN_LENGTH + this.#tailLength++;
    this.replace(position, handle);
    return position;
  }

  replace(position: number, handle: Handle): void {
    this.#handles.set(position, handle);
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
      for (let at = 0; at < this.#lengthOf(run); at++) {
        const handle = this.#handles.get(run.id * RUN_LENGTH + at);
        if (handle !== HOLE) yield handle;
      }
      while (run.holes === RUN_LENGTH) run = run.previous!;
    }
  }

  /** One that was unlinked has none: its positions may be another's by now. */
  #lengthOf(run: Run): number {
    if (run.holes === RUN_LENGTH) return 0;
    return run === this.#tail ? this.#tailLength : RUN_LENGTH;
  }

  #runAt(position: number): Run {
    return this.#runs.get((position / RUN_LENGTH) | 0);
  }
}
