import { firstWhere } from './line.js';

const EVENT_OVERHEAD_BYTES = 112;
const MIB = 1024 * 1024;
/** About what a job's end takes. Its events stay, however long its result is, so that readers get them. */
const SPARED_SERIALS = 8;

/** Serials grow across all queues, and times never fall within one. Fields are names and values in turn. */
export type QueueEvent = readonly [serial: number, time: number, ...fields: string[]];

/** A spread would take several times as long, and leave room for twice the fields. */
export function eventOf(serial: number, time: number, name: string, fields: string[]): QueueEvent {
  const event = new Array<string | number>(4 + fields.length);
  event[2] = 'event';
  event[3] = name;
  event[0] = serial;
  event[1] = time;
  for (let at = 0; at < fields.length; at++) event[4 + at] = fields[at]!;
  return event as unknown as QueueEvent;
}

export function bytesOfEvent(event: QueueEvent): number {
  let bytes = EVENT_OVERHEAD_BYTES;
  for (let at = 2; at < event.length; at++) bytes += (event[at] as string).length;
  return bytes;
}

/** For all queues together. Events are outside the budget, since finishing a job makes some, but follow it, and so the heap. */
export const maxEventBytesOf = (maxJobBytes: number): number =>
  Math.min(Math.max(maxJobBytes / 8, 4 * MIB), 32 * MIB);

/** What holds the events of all queues. */
export interface EventOwner {
  eventBytes: number;
  readonly maxEventBytes: number;
  readonly serial: number;
  readonly byName: ReadonlyMap<string, { readonly events: Events }>;
}

/** Drops the oldest of all queues, a good part at a time, since it has to look at each queue. */
export function fitEvents(owner: EventOwner): void {
  while (owner.eventBytes > owner.maxEventBytes) {
    let oldest = owner.serial;
    for (const { events } of owner.byName.values()) oldest = Math.min(oldest, events.firstSerial);
    const span = owner.serial - SPARED_SERIALS - oldest;
    if (span < 0) return;
    for (const { events } of owner.byName.values()) events.trim(Infinity, oldest + span / 8);
  }
}

/** A queue's latest events. */
export class Events {
  lastTime = 0;
  #events: (QueueEvent | undefined)[] = [];
  /** Those before it are gone. */
  #start = 0;

  constructor(readonly owner: EventOwner) {}

  get firstSerial(): number {
    return this.#events[this.#start]?.[0] ?? Infinity;
  }

  get size(): number {
    return this.#events.length - this.#start;
  }

  add(event: QueueEvent): void {
    this.#events.push(event);
    this.owner.eventBytes += bytesOfEvent(event);
    this.lastTime = event[1];
  }

  /** Drops the oldest, and says how many. */
  trim(mostCount: number, upToSerial = 0): number {
    const { size } = this;
    while (this.size > Math.max(0, mostCount) || this.firstSerial <= upToSerial) {
      this.owner.eventBytes -= bytesOfEvent(this.#events[this.#start]!);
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
