import { count, keptText, time } from '@uncorded/group/internal';
import * as z from 'zod';
import { bytesOfData, jobSchema, parentSchema, refSchema } from './job.js';

// What a queue keeps beside its jobs. Each record is replaced whole, so a snapshot can share it.

const RECORD_OVERHEAD_BYTES = 96;

export const deduplicationSchema = z.strictObject({
  id: keptText,
  ttl: z.number().positive().optional(),
  extend: z.boolean().optional(),
  replace: z.boolean().optional(),
  reschedule: z.boolean().optional(),
  keepLastIfActive: z.boolean().optional(),
});

/** A job as its producer gives it. */
export const draftSchema = jobSchema
  .pick({ name: true, data: true, options: true, timestamp: true })
  .extend({
    id: keptText.optional(),
    /** Where it is not the operation's own. */
    queue: keptText.optional(),
    delay: z.number().optional(),
    priority: z.number().optional(),
    isLifo: z.boolean().optional(),
    hasChildren: z.boolean().optional(),
    parent: parentSchema.optional(),
    deduplication: deduplicationSchema.optional(),
    scheduledBy: keptText.optional(),
  });

export const scheduleSchema = z.strictObject({
  name: keptText,
  every: z.number().positive().optional(),
  offset: z.number().optional(),
  pattern: keptText.optional(),
  tz: keptText.optional(),
  startDate: z.number().optional(),
  endDate: z.number().optional(),
  limit: z.number().optional(),
  /** Its template, as JSON. */
  data: keptText,
  options: keptText,
});

export const recordSchemas = {
  meta: keptText,
  /** By export, the last of its lines that was imported. */
  imports: count,
  /** The limit on stalls is its worker's, for when that crashes. */
  locks: z.strictObject({
    token: keptText,
    member: keptText,
    deadline: time,
    maxStalls: z.number(),
  }),
  /** By deduplication id. */
  claims: z.strictObject({ jobId: keptText, expiresAt: time.optional() }),
  /** By the id of a job: the latest duplicate that came while it ran. It is added when that job ends. */
  successors: draftSchema,
  schedulers: scheduleSchema.extend({
    nextAt: z.number(),
    iterations: count,
    /** Of its next job, if one that ran early has the usual id. */
    jobId: keptText.optional(),
  }),
  /** By the state that they count. A point is a minute's count, and the latest comes first. */
  metrics: z.strictObject({
    count,
    pointAt: z.number(),
    pointCount: count,
    points: z.array(count),
  }),
};

export const CHILD_STATUSES = ['unprocessed', 'processed', 'ignored', 'failed'] as const;
export type ChildStatus = (typeof CHILD_STATUSES)[number];

/** The value is what it returned, or why it failed. */
export const childSchema = refSchema.extend({ value: keptText.optional() });

export const clientSchema = z.strictObject({ member: keptText, name: keptText });

export type Draft = z.output<typeof draftSchema>;
export type Child = z.output<typeof childSchema>;
export type Client = z.output<typeof clientSchema>;
export type RecordName = keyof typeof recordSchemas;
export type RecordOf<Name extends RecordName> = Readonly<z.output<(typeof recordSchemas)[Name]>>;

export const bytesOfRecord = (key: string, record: unknown): number =>
  RECORD_OVERHEAD_BYTES + key.length + bytesOfData(record);

/** Each job that finishes replaces the record, so its points are not read. */
export const bytesOfMetrics = (key: string, { points }: RecordOf<'metrics'>): number =>
  bytesOfRecord(key, undefined) + 8 * points.length;

/** As of this call. V8 copies keys and values apart many times quicker than as pairs. */
export function frozenEntriesOf<T>(map: ReadonlyMap<string, T>): Iterable<[string, T]> {
  return zip([...map.keys()], [...map.values()]);
}

export function* zip<T>(keys: string[], values: T[]): Generator<[string, T], void> {
  for (const [at, key] of keys.entries()) yield [key, values[at]!];
}

export interface Account {
  usedBytes: number;
}

/** A map that charges its records to an account. */
export class Records<T> extends Map<string, T> {
  readonly #account: Account;
  readonly #bytesOf: (key: string, record: T) => number;
  #bytes = 0;
  /** A new iterator would first step over every entry that has been deleted. */
  #oldest: Iterator<[string, T]> | undefined;

  constructor(account: Account, bytesOf: (key: string, record: T) => number = bytesOfRecord) {
    super();
    this.#account = account;
    this.#bytesOf = bytesOf;
  }

  override set(key: string, record: T): this {
    const earlier = this.get(key);
    if (earlier !== undefined) this.#charge(-this.#bytesOf(key, earlier));
    this.#charge(this.#bytesOf(key, record));
    return super.set(key, record);
  }

  override delete(key: string): boolean {
    const record = this.get(key);
    if (record === undefined) return false;
    this.#charge(-this.#bytesOf(key, record));
    // An iterator keeps each table that the map has outgrown, until it is next used.
    if (this.size === 1) this.#oldest = undefined;
    return super.delete(key);
  }

  override clear(): void {
    this.#charge(-this.#bytes);
    this.#oldest = undefined;
    super.clear();
  }

  /** Takes out the oldest entry. There must be one. */
  shift(): [string, T] {
    this.#oldest ??= this.entries();
    const entry: [string, T] = this.#oldest.next().value;
    this.delete(entry[0]);
    return entry;
  }

  #charge(bytes: number): void {
    this.#bytes += bytes;
    this.#account.usedBytes += bytes;
  }
}
