import type { QueueEvent, Queues } from '@uncorded/queue/internal';
import type { StreamReadRaw } from 'bullmq';
import { countOf, nameOf } from './conversion.js';
import { Getters } from './getters.js';

const MAX_EVENTS_READ = 1000;
/** After `disconnect`, BullMQ may ask again before it closes, and must not spin. */
const DISCONNECTED_PAUSE_MS = 100;

/** A queue's events. */
export class EventStream extends Getters {
  /** An event's id is its time and its serial. `$` stands for the moment at which this reader was listed. */
  async readEvents(after: string, timeoutMs: number): Promise<StreamReadRaw> {
    const [time = 0, serial = 0] = after === '$' ? [] : after.split('-').map(Number);
    const from = after === '$' ? await this.#start() : undefined;
    const isNew = ([its, at]: QueueEvent) =>
      from === undefined ? at > time || (at === time && its > serial) : its > from;
    const look = ({ byName }: Queues) => {
      const events = byName.get(this.qualifiedName)?.events.from(isNew, MAX_EVENTS_READ);
      return events?.length ? events : undefined;
    };
    const signal = this.blocking.signal.aborted && !this.closing ? undefined : this.blocking.signal;
    const events = await this.jobs.until(look, {
      timeoutMs: signal ? timeoutMs || 2 ** 30 : DISCONNECTED_PAUSE_MS,
      signal,
    });
    return (
      events && [
        [this.toKey('events'), events.map(([its, at, ...fields]) => [`${at}-${its}`, fields])],
      ]
    );
  }

  async trimEvents(most: number): Promise<number> {
    return (await this.write({ op: 'trimQueueEvents', most: countOf('The length', most) })).number!;
  }

  async publishEvent(
    { event, ...rest }: Record<string, string | number>,
    most: number,
  ): Promise<string> {
    const operation = {
      op: 'publishQueueEvent',
      name: nameOf("The event's name", event),
      fields: this.fields(rest),
      most: countOf('maxEvents', most),
    } as const;
    const { number: time, serial } = await this.write(operation);
    return `${time}-${serial! - 1}`;
  }

  async #start(): Promise<number> {
    const serial = (await this.listing) ?? (await this.jobs.read((queues) => queues.serial));
    this.listing = Promise.resolve(serial);
    return serial;
  }
}
