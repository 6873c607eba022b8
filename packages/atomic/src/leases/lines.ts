import { heap } from '@uncorded/store/internal';

const PLACE_OVERHEAD_BYTES = 512;

/** A waiter's place in the line for one lease. */
export interface Place {
  /** Names one call of `acquire`, however often that asks. */
  readonly ticket: number;
  readonly holder: string;
  readonly ttl: number;
  readonly deadline: number;
}

const bytesOfPlace = (name: string) => heap.textBytes(name) + PLACE_OVERHEAD_BYTES;

/** Who waits for each lease, in the order in which they came. A place that has expired counts as gone. */
export class Lines {
  bytes = 0;
  readonly #lines = new Map<string, Map<number, Place>>();

  constructor(readonly group: { readonly time: number }) {}

  /** In no order that voters share, and perhaps with some whose places have all expired. */
  names(): Iterable<string> {
    return this.#lines.keys();
  }

  hasLine(name: string): boolean {
    return this.#lines.has(name);
  }

  has(name: string, ticket: number): boolean {
    return (this.#lines.get(name)?.get(ticket)?.deadline ?? 0) > this.group.time;
  }

  *placesOf(name: string): Generator<Place, undefined> {
    for (const place of this.#lines.get(name)?.values() ?? []) {
      if (place.deadline > this.group.time) yield place;
      else this.leave(name, place.ticket);
    }
  }

  /** A ticket that is in the line keeps its place. */
  join(name: string, place: Place): void {
    if (!this.has(name, place.ticket)) {
      this.leave(name, place.ticket);
      this.bytes += bytesOfPlace(name);
    }
    const line = this.#lines.get(name) ?? new Map<number, Place>();
    this.#lines.set(name, line.set(place.ticket, place));
  }

  leave(name: string, ticket: number): void {
    const line = this.#lines.get(name);
    if (!line?.delete(ticket)) return;
    this.bytes -= bytesOfPlace(name);
    if (line.size === 0) this.#lines.delete(name);
  }

  *sweep(): Generator<undefined, void> {
    for (const [name, line] of this.#lines) {
      for (const ticket of line.keys()) {
        if (!this.has(name, ticket)) this.leave(name, ticket);
        yield;
      }
    }
  }
}
