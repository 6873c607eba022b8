import { objectColumn } from './column.js';

export interface Scheduled {
  due: number;
  /** -1 while it is not queued. */
  queuePosition: number;
}

/** A binary heap, earliest first. It queues pages, so an expiring record needs no entry of its own. */
export class DueQueue<T extends Scheduled> {
  readonly #heap = objectColumn<T>();
  #size = 0;

  get nextDue(): number {
    return this.#at(0)?.due ?? Infinity;
  }

  /** Makes `item` due at that time, unless it is due sooner. Even `Infinity` queues it, for `makeAllDue`. */
  dueBy(item: T, due: number): void {
    if (item.queuePosition >= 0 && due >= item.due) return;
    item.due = due;
    if (item.queuePosition < 0) this.#place(item, this.#size++);
    this.#rise(item);
  }

  makeAllDue(): void {
    for (let position = 0; position < this.#size; position++) this.#at(position)!.due = -Infinity;
  }

  takeDue(time: number, maxCount: number): T[] {
    const taken: T[] = [];
    while (taken.length < maxCount && this.nextDue <= time) {
      const item = this.#at(0)!;
      this.remove(item);
      taken.push(item);
    }
    return taken;
  }

  remove(item: T): void {
    if (item.queuePosition < 0) return;
    const last = this.#at(this.#size - 1)!;
    this.#heap.set(--this.#size, undefined);
    if (last !== item) {
      this.#place(last, item.queuePosition);
      this.#rise(last);
      this.#sink(last);
    }
    item.due = Infinity;
    item.queuePosition = -1;
  }

  #rise(item: T): void {
    while (item.queuePosition > 0) {
      const parent = this.#at((item.queuePosition - 1) >>> 1)!;
      if (parent.due <= item.due) return;
      this.#swap(item, parent);
    }
  }

  #sink(item: T): void {
    for (;;) {
      const left = this.#at(item.queuePosition * 2 + 1);
      const right = this.#at(item.queuePosition * 2 + 2);
      const child = left && right && right.due < left.due ? right : left;
      if (!child || item.due <= child.due) return;
      this.#swap(item, child);
    }
  }

  #swap(a: T, b: T): void {
    const position = a.queuePosition;
    this.#place(a, b.queuePosition);
    this.#place(b, position);
  }

  #at(position: number): T | undefined {
    return position < this.#size ? this.#heap.get(position) : undefined;
  }

  #place(item: T, position: number): void {
    this.#heap.set(position, item);
    item.queuePosition = position;
  }
}
