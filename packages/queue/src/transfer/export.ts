import { pendingJob } from '../operations/schedulers.js';
import { bytesOfData, JOB_STATES, type Job, keyOf } from '../state/job.js';
import type { Queue } from '../state/queue.js';
import type { Queues } from '../state/queues.js';
import { CHILD_STATUSES } from '../state/records.js';
import type { FiledChild, Part, QueueRecord } from './records.js';

/** A line is closed once its log and its children reach this. */
const PART_BYTES = 16 * 1024;

/** Jobs that were running come first, as they had been first in line. */
const STATES = ['active', ...JOB_STATES.filter((state) => state !== 'active')] as const;

export interface ExportedQueues {
  readonly queueCount: number;
  /** About how many records there are. */
  readonly size: number;
  records(): Iterable<QueueRecord>;
}

interface Parent {
  readonly queue: Queue;
  readonly job: Job;
  readonly children: readonly FiledChild[];
  readonly isWaiting: boolean;
}

/**
 * Jobs, flows and schedulers are as of this call, since they must fit each other. That copies no job.
 * Logs and deduplication ids are read as the records reach them. `clockGap` turns a queue's time into wall time.
 */
export function exportOf(
  { byName }: Queues,
  isWanted: (name: string) => boolean,
  clockGap: number,
): ExportedQueues {
  const queues = [...byName.values()].filter(({ name }) => isWanted(name));
  const parents = new Map<string, Parent>();
  const upcoming = new Set<Job | undefined>();
  const frozen = queues.map((queue) => {
    for (const parent of parentsIn(queue)) parents.set(keyIn(queue, parent.job), parent);
    for (const [id, scheduler] of queue.tables.schedulers)
      upcoming.add(pendingJob(queue, id, scheduler));
    const blocks = STATES.flatMap((state) => queue.lines[state].snapshot());
    return { queue, settings: settingsOf(queue), blocks };
  });
  const linesOf = (queue: Queue, job: Job) =>
    jobRecords(queue, job, parents.get(keyIn(queue, job))?.children, upcoming.has(job));
  return {
    queueCount: queues.length,
    size: queues.reduce((sum, { jobs }) => sum + jobs.size + 1, 0),
    *records() {
      for (const { settings } of frozen) yield* settings;
      for (const { queue, job } of waitingParents(parents)) yield* linesOf(queue, job);
      for (const { queue, blocks } of frozen) {
        for (const block of blocks) {
          for (const job of block)
            if (!parents.get(keyIn(queue, job))?.isWaiting) yield* linesOf(queue, job);
        }
        yield* timedClaims(queue, clockGap);
      }
    },
  };
}

const keyIn = (queue: Queue, { id }: Job) => keyOf({ queue: queue.name, id });

function settingsOf({ name: queue, lastId, tables }: Queue): QueueRecord[] {
  return [
    { queue, lastId },
    ...Array.from(tables.meta, ([setting, value]) => ({ queue, setting, value })),
    ...Array.from(tables.schedulers, ([scheduler, value]) => ({ queue, scheduler, value })),
    ...Array.from(tables.metrics, ([metrics, value]) => ({ queue, metrics, value })),
  ];
}

function* parentsIn(queue: Queue): Generator<Parent, void> {
  for (const [id, family] of queue.families) {
    const job = queue.jobs.get(id);
    const children: FiledChild[] = [];
    for (const status of CHILD_STATUSES)
      for (const child of family[status].values()) children.push({ ...child, status });
    if (job) yield { queue, job, children, isWaiting: family.unprocessed.size > 0 };
  }
}

/** Each comes before its children: workers run during an import, and a child tells only a parent that is there. */
function* waitingParents(parents: ReadonlyMap<string, Parent>): Generator<Parent, void> {
  const seen = new Set<Parent>();
  for (const first of parents.values()) {
    const ancestry: Parent[] = [];
    let next: Parent | undefined = first;
    while (next?.isWaiting && !seen.has(next)) {
      seen.add(next);
      ancestry.push(next);
      next = next.job.details?.parent && parents.get(keyOf(next.job.details.parent));
    }
    yield* ancestry.reverse();
  }
}

function* jobRecords(
  source: Queue,
  { id, serial: _, ...job }: Job,
  children: readonly FiledChild[] = [],
  isUpcoming: boolean,
): Generator<QueueRecord, void> {
  const queue = source.name;
  const place =
    job.state === 'active'
      ? ({ state: job.priority ? 'prioritized' : 'waiting', score: job.priority } as const)
      : { state: job.state, score: job.score };
  const claimId = job.details?.deduplicationId;
  const claim = claimId === undefined ? undefined : source.claimOf(claimId);
  const [first, ...rest] = partsOf(source.logs.get(id) ?? [], children);
  yield {
    queue,
    job: id,
    ...job,
    ...place,
    ...first,
    hasClaim: (claim?.jobId === id && claim.expiresAt === undefined) || undefined,
    successor: source.tables.successors.get(id),
    isUpcoming: isUpcoming || undefined,
    continues: rest.length > 0 || undefined,
  };
  let logsFrom = first?.logs?.length ?? 0;
  for (const part of rest) {
    yield { queue, partOf: id, logsFrom, ...part, place: part === rest.at(-1) ? place : undefined };
    logsFrom += part.logs?.length ?? 0;
  }
}

function partsOf(logs: readonly string[], children: readonly FiledChild[]): Part[] {
  const parts: Part[] = [];
  let bytes = Infinity;
  const partFor = (row: unknown) => {
    bytes += bytesOfData(row);
    if (bytes > PART_BYTES) {
      parts.push({});
      bytes = bytesOfData(row);
    }
    return parts.at(-1)!;
  };
  for (const row of logs) {
    const part = partFor(row);
    if (!part.logs?.push(row)) part.logs = [row];
  }
  for (const child of children) {
    const part = partFor(child);
    if (!part.children?.push(child)) part.children = [child];
  }
  return parts;
}

function* timedClaims(queue: Queue, clockGap: number): Generator<QueueRecord, void> {
  // A copy, since each add moves some claims to the end of their map.
  for (const deduplication of Array.from(queue.tables.claims.keys())) {
    const claim = queue.claimOf(deduplication);
    if (claim?.expiresAt === undefined) continue;
    const expiresAt = Math.round(claim.expiresAt + clockGap);
    yield { queue: queue.name, deduplication, jobId: claim.jobId, expiresAt };
  }
}
