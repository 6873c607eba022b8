import type { Shared } from '@uncorded/group/internal';
import { SegmentedMap } from '@uncorded/store/internal';

import { type EventOwner, Events, eventOf, fitEvents, type QueueEvent } from './events.js';
import { Family } from './family.js';
import {
  bytesOfData,
  bytesOfJob,
  type Details,
  JOB_STATES,
  type Job,
  type JobState,
  placed,
} from './job.js';
import { Line } from './line.js';
import {
  type Account,
  bytesOfMetrics,
  type Child,
  type ChildStatus,
  frozenEntriesOf,
  type RecordName,
  type RecordOf,
  Records,
  recordSchemas,
} from './records.js';

const DEFAULT_MAX_EVENTS = 10_000;

export const MAX_EVENTS_FIELD = 'opts.maxLenEvents';

/** What a queue needs of the state around it. */
export interface Owner extends Account, EventOwner {
  readonly group: Shared;
  readonly byName: ReadonlyMap<string, Queue>;
  /** The wall clock of the caller whose write is being applied. */
  readonly now: number;
  /** Somebody may be waiting for what that write has done. */
  isUrgent: boolean;
  /** The part of `usedBytes` that completed and failed jobs take. */
  finishedBytes: number;
  nextSerial(): number;
}

export interface Placing {
  changes?: Details;
  isFirst?: boolean;
  /** For this wait only. A stall, and a retry or a promotion in bulk, ignore the job's own, as on Redis. */
  priority?: number;
}

type Tables = { readonly [Name in RecordName]: Records<RecordOf<Name>> };

/** V8 gives a spread that gains a field a hidden class of its own, which slows all that reads it. */
const amended = (details: Details | undefined, changes: Details): Details =>
  Object.assign({}, details, changes);

/** One queue's data. Its methods keep it consistent, and the operations have the rules. */
export class Queue {
  /** How many ids it has given. */
  lastId = 0;
  /** How many jobs have started in the window of its rate limit. */
  window = { started: 0, endsAt: 0 };
  /** Jobs that stalled as their member ended, until a worker's next check reports them. */
  unreportedStalls: readonly string[] = [];
  /** Ids that count up share a segment for a thousand jobs, which then stays in the processor's cache. */
  readonly jobs = new SegmentedMap<Job>((id) => id.slice(0, -3));
  readonly lines = Object.fromEntries(JOB_STATES.map((state) => [state, new Line()])) as Record<
    JobState,
    Line
  >;
  readonly tables: Tables;
  readonly events: Events;
  readonly logs = new Map<string, string[]>();
  /** By the parent's id. */
  readonly families = new Map<string, Family>();
  /** Most jobs have the name and the options of the one before, and can share its text. */
  #latest = { name: '', options: '' };
  #edition = 0;

  constructor(
    readonly owner: Owner,
    readonly name: string,
  ) {
    const tables = Object.keys(recordSchemas).map((table) => [table, new Records(owner)]);
    this.events = new Events(owner);
    this.tables = { ...Object.fromEntries(tables), metrics: new Records(owner, bytesOfMetrics) };
  }

  /** For rate limits and deduplication, which go on while the whole group is stopped. */
  get time(): number {
    return this.owner.group.time + this.owner.group.skippedMs;
  }

  get isPaused(): boolean {
    return this.tables.meta.has('paused');
  }

  get isMaxed(): boolean {
    return this.lines.active.size >= (this.setting('concurrency') ?? Infinity);
  }

  /** The job that a worker would get, of those that are due. */
  get next(): Job | undefined {
    return this.lines.waiting.first ?? this.lines.prioritized.first;
  }

  /** When a worker should next ask, by the wall clock. Asking ends delays, even in a paused queue. */
  get dueAt(): number {
    if (this.next && !this.isPaused && !this.isMaxed) return 0;
    return this.lines.delayed.first?.score ?? Infinity;
  }

  setting(field: string): number | undefined {
    const text = this.tables.meta.get(field);
    if (text === undefined || Number.isNaN(Number(text))) return undefined;
    // No message or snapshot may hold an infinity.
    return Math.min(Number(text), Number.MAX_SAFE_INTEGER);
  }

  /** For a job that is new, or comes from a snapshot. */
  insert(given: Job): Job {
    const latest = this.#latest;
    if (given.name !== latest.name) latest.name = given.name;
    if (given.options !== latest.options) latest.options = given.options;
    const { id, data, timestamp, delay, priority, state, score, serial, details } = given;
    const job = {
      id,
      name: latest.name,
      data,
      options: latest.options,
      timestamp,
      delay,
      priority,
      state,
      score,
      serial,
      details,
    };
    this.#link(job);
    return job;
  }

  /** Puts a job into a state: last among those with that score, or with `isFirst` first. */
  move(job: Job, state: JobState, score: number, changes?: Details, isFirst = false): Job {
    const serial = this.owner.nextSerial();
    const details = changes ? amended(job.details, changes) : job.details;
    return this.#replace(placed(job, state, score, isFirst ? -serial : serial, details));
  }

  /** Has a job wait for a worker, and says so. */
  enqueue(job: Job, { changes, isFirst, priority = job.priority }: Placing = {}): Job {
    this.emit('waiting', 'jobId', job.id, 'prev', job.state);
    return this.move(job, priority ? 'prioritized' : 'waiting', priority, changes, isFirst);
  }

  postpone(job: Job, dueAt: number, changes?: Details): Job {
    this.emit('delayed', 'jobId', job.id, 'delay', `${dueAt}`);
    return this.move(job, 'delayed', dueAt, changes);
  }

  /** It keeps its place. */
  amend(job: Job, changes: Details): Job {
    return this.#replace(
      placed(job, job.state, job.score, job.serial, amended(job.details, changes)),
    );
  }

  /** With its lock, its successor, its log and its list of children. */
  erase(id: string): void {
    this.#unlink(this.jobs.get(id)!);
    this.jobs.delete(id);
    this.tables.locks.delete(id);
    this.tables.successors.delete(id);
    this.trimLog(id, 0);
    this.owner.usedBytes -= this.families.get(id)?.bytes ?? 0;
    this.families.delete(id);
  }

  /** Its lock, unless that has run out. */
  lockOf(id: string): RecordOf<'locks'> | undefined {
    const lock = this.tables.locks.get(id);
    return lock && lock.deadline > this.owner.group.time ? lock : undefined;
  }

  /** The claim on a deduplication id, unless that has run out. */
  claimOf(id: string, time = this.time): RecordOf<'claims'> | undefined {
    const claim = this.tables.claims.get(id);
    return claim && (claim.expiresAt ?? Infinity) > time ? claim : undefined;
  }

  /** Puts a child last under that status with its parent, or under none. */
  file(parentId: string, child: Child, status: ChildStatus | undefined): void {
    let family = this.families.get(parentId);
    if (family?.edition !== this.#edition) {
      family = family?.freeze(this.#edition) ?? new Family(this.#edition);
      this.families.set(parentId, family);
    }
    this.owner.usedBytes -= family.bytes;
    family.file(child, status);
    this.owner.usedBytes += family.bytes;
  }

  /** As of this call. A family is copied only when it next changes. */
  frozenFamilies(): Iterable<[parentId: string, Pick<Family, 'lists'>]> {
    this.#edition++;
    return frozenEntriesOf(this.families);
  }

  log(id: string, row: string): void {
    if (!this.logs.get(id)?.push(row)) this.logs.set(id, [row]);
    this.owner.usedBytes += bytesOfData([row]);
  }

  /** Keeps the latest rows, and says how many that are. */
  trimLog(id: string, most: number): number {
    const rows = this.logs.get(id);
    if (!rows) return 0;
    for (const row of rows.splice(0, Math.max(0, rows.length - most)))
      this.owner.usedBytes -= bytesOfData([row]);
    if (rows.length === 0) this.logs.delete(id);
    return rows.length;
  }

  emit(name: string, ...fields: string[]): QueueEvent {
    const { events, owner } = this;
    const event = eventOf(owner.nextSerial(), Math.max(events.lastTime, owner.now), name, fields);
    events.add(event);
    events.trim(this.setting(MAX_EVENTS_FIELD) ?? DEFAULT_MAX_EVENTS);
    fitEvents(owner);
    return event;
  }

  #replace(job: Job): Job {
    this.#unlink(this.jobs.get(job.id)!);
    this.#link(job);
    return job;
  }

  #link(job: Job): void {
    // Workers sleep only while nothing waits.
    if ((job.state === 'waiting' || job.state === 'prioritized') && !this.next)
      this.owner.isUrgent = true;
    this.jobs.set(job.id, job);
    this.lines[job.state].add(job);
    this.#charge(job, bytesOfJob(job));
  }

  #unlink(job: Job): void {
    this.lines[job.state].delete(job);
    this.#charge(job, -bytesOfJob(job));
  }

  #charge({ state }: Job, bytes: number): void {
    this.owner.usedBytes += bytes;
    if (state === 'completed' || state === 'failed') this.owner.finishedBytes += bytes;
  }
}
