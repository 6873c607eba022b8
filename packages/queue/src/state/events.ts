import { firstWhere } from './line.js';

const EVENT_OVERHEAD_BYTES = 128;

/** Serials grow across all queues, and times never fall within one. Fields are names and values in turn. */
export type QueueEvent = readonly [serial: number, time: number, ...fields: string[]];

export function bytesOfEvent(event: QueueEvent): number {
  let bytes = EVENT_OVERHEAD_BYTES;
  for (let at = 3; at < event.length; at += 2) bytes += (event[at] as string).length;
  return bytes;
}

/** A queue's latest events. */
export class Events {
  bytes = 0;
  lastTime = 0;
  #events: (QueueEvent | undefined)[] = [];
  /** Those before it are gone. */
  #start = 0;

  get size(): number {
    return this.#events.length - this.#start;
  }

  add(event: QueueEvent): void {
    this.#events.push(event);
    this.bytes += bytesOfEvent(event);
    this.lastTime = event[1];
  }

  /** Drops the oldest, and says how many. */
  trim(mostCount: number, mostBytes = Infinity): number {
    const { size } = this;
    while (this.size > Math.max(0, mostCount) || (this.size > 1 && this.bytes > mostBytes)) {
      this.bytes -= bytesOfEvent(this.#events[this.#start]!);
      this.#events[this.#start++] = undefined;
    }
    const dropped = size - this.size;
    if (this.#start > this.size) {
      this.#events = this.#events.slice(this.#start);
      this.#start = 0;
    }
    return dropped;
  }

  /** From the first for which `isNew` holds. */
  from(isNew: (event: QueueEvent) => boolean, most = Infinity): QueueEvent[] {
    const at = firstWhere(this.#events, (event) => event !== undefined && isNew(event));
    return this.#events.slice(at, at + most) as QueueEvent[];
  }
}
