export interface QueuedEvent {
  readonly atMs: number;
  /** Breaks ties, so that a run does not depend on the shape of the heap. */
  readonly order: number;
  /** Cleared to cancel the event. */
  action: (() => void) | undefined;
}

/** A binary heap of events, the earliest first. */
export class EventQueue {
  readonly #heap: QueuedEvent[] = [];

  add(event: QueuedEvent): void {
    const heap = this.#heap;
    let index = heap.length;
    while (index > 0) {
      const parent = (index - 1) >> 1;
      if (!precedes(event, heap[parent]!)) break;
      heap[index] = heap[parent]!;
      index = parent;
    }
    heap[index] = event;
  }

  /** Removes the earliest event that is due by `limitMs` and not cancelled. */
  takeDue(limitMs: number): QueuedEvent | undefined {
    while (this.#heap.length > 0 && this.#heap[0]!.atMs <= limitMs) {
      const event = this.#takeFirst();
      if (event.action) return event;
    }
    return undefined;
  }

  #takeFirst(): QueuedEvent {
    const heap = this.#heap;
    const first = heap[0]!;
    const last = heap.pop()!;
    if (first === last) return first;
    let index = 0;
    for (let child = 1; child < heap.length; child = 2 * index + 1) {
      if (child + 1 < heap.length && precedes(heap[child + 1]!, heap[child]!)) child++;
      if (!precedes(heap[child]!, last)) break;
      heap[index] = heap[child]!;
      index = child;
    }
    heap[index] = last;
    return first;
  }
}

function precedes(a: QueuedEvent, b: QueuedEvent): boolean {
  return a.atMs < b.atMs || (a.atMs === b.atMs && a.order < b.order);
}
