import type { Part, Shared } from '@uncorded/group/internal';
import { maxEventBytesOf } from './events.js';
import type { Job, Ref } from './job.js';
import { type Owner, Queue } from './queue.js';
import { type Client, Records } from './records.js';
import { type QueueItem, restoreItem, snapshotOf } from './snapshot.js';

const QUEUE_OVERHEAD_BYTES = 4096;

export const bytesOfQueue = (name: string): number => QUEUE_OVERHEAD_BYTES + name.length;

export const JOB_BUDGET = 'jobs';

/** Every queue. Only entries change it, so that all members count the same bytes against the budget. */
export class Queues implements Part, Owner {
  readonly budget = JOB_BUDGET;
  readonly hasDeadlines = false;
  usedBytes = 0;
  finishedBytes = 0;
  eventBytes = 0;
  /** By the budget that the latest write gave. */
  maxEventBytes = maxEventBytesOf(Infinity);
  now = 0;
  isUrgent = false;
  /** Grows with each write, so a copy that has reached it shows that write. */
  serial = 0;
  readonly byName = new Map<string, Queue>();
  /** The workers and the readers of events. */
  readonly clients: Records<Client> = new Records(this);

  constructor(readonly group: Shared) {}

  get bytes(): number {
    return this.usedBytes + this.eventBytes;
  }

  nextSerial(): number {
    return ++this.serial;
  }

  open(name: string): Queue {
    if (!this.byName.has(name)) {
      this.byName.set(name, new Queue(this, name));
      this.usedBytes += bytesOfQueue(name);
    }
    return this.byName.get(name)!;
  }

  /** It must hold no job. */
  drop({ name, tables, events }: Queue): void {
    events.trim(0);
    for (const table of Object.values(tables)) table.clear();
    this.byName.delete(name);
    this.usedBytes -= bytesOfQueue(name);
  }

  snapshot(): Iterable<[QueueItem, number]> {
    return snapshotOf(this);
  }

  restore(item: QueueItem): void {
    restoreItem(this, item);
  }

  sweep(): undefined[] {
    return [];
  }

  list(): object {
    return {};
  }
}

/** A job of any queue, with that queue. */
export function find({ byName }: Owner, ref: Ref | undefined): [Queue, Job] | undefined {
  const queue = ref && byName.get(ref.queue);
  const job = queue?.jobs.get(ref!.id);
  return job && [queue!, job];
}
