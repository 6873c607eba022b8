/** An item's place in at most one line. */
export class Place<T> {
  line: Line<T> | undefined;
  previous: Place<T> = this;
  next: Place<T> = this;

  constructor(readonly item: T) {}

  leave(): void {
    if (!this.line) return;
    this.line.size--;
    this.line = undefined;
    this.previous.next = this.next;
    this.next.previous = this.previous;
  }
}

/** A queue that any item can leave. A `Set` would do, but it rebuilds its table as items come and go. */
export class Line<T> {
  size = 0;
  readonly #ends = new Place<T>(undefined as T);

  /** Takes it out of the line that it is in. */
  append(place: Place<T>): void {
    place.leave();
    place.line = this;
    place.previous = this.#ends.previous;
    place.next = this.#ends;
    place.previous.next = this.#ends.previous = place;
    this.size++;
  }

  /** The item at hand may leave. */
  *[Symbol.iterator](): Generator<T, void> {
    for (let place = this.#ends.next; place !== this.#ends; place = place.next) yield place.item;
  }
}
