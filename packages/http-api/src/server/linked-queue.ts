/** Holds an item in at most one queue. */
export class QueueNode<T> {
  queue: LinkedQueue<T> | undefined;
  previous: QueueNode<T> = this;
  next: QueueNode<T> = this;

  constructor(readonly item: T) {}

  remove(): void {
    if (!this.queue) return;
    this.queue.size--;
    this.queue = undefined;
    this.previous.next = this.next;
    this.next.previous = this.previous;
  }
}

/** A doubly linked queue. A `Set` would do, but it rebuilds its table as items come and go. */
export class LinkedQueue<T> {
  size = 0;
  readonly #sentinel = new QueueNode<T>(undefined as T);

  /** Removes the node from any other queue first. */
  append(node: QueueNode<T>): void {
    node.remove();
    node.queue = this;
    node.previous = this.#sentinel.previous;
    node.next = this.#sentinel;
    node.previous.next = this.#sentinel.previous = node;
    this.size++;
  }

  /** The current item may be removed during iteration. */
  *[Symbol.iterator](): Generator<T, void> {
    for (let node = this.#sentinel.next; node !== this.#sentinel; node = node.next) yield node.item;
  }
}
