import { pendingJob } from '../operations/schedulers.js';
import { bytesOfData, JOB_STATES, type Job } from '../state/job.js';
import type { Queue } from '../state/queue.js';
import { find, type Queues } from '../state/queues.js';
import { CHILD_STATUSES, type Child } from '../state/records.js';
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
  /** In the order of `CHILD_STATUSES`. */
  readonly children: readonly (readonly Child[] | undefined)[];
  readonly isWaiting: boolean;
  readonly grandparent: Job | undefined;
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
  const parents = new Map<Job | undefined, Parent>();
  const upcoming = new Set<Job | undefined>();
  const frozen = queues.map((queue) => {
    noteParents(queue, parents);
    for (const [id, scheduler] of queue.tables.schedulers)
      upcoming.add(pendingJob(queue, id, scheduler));
    const blocks = STATES.flatMap((state) => queue.lines[state].snapshot());
    return { queue, settings: settingsOf(queue), blocks };
  });
  const linesOf = (queue: Queue, job: Job) =>
    jobRecords(queue, job, childrenOf(parents.get(job)), upcoming.has(job));
  return {
    queueCount: queues.length,
    size: queues.reduce((sum, { jobs }) => sum + jobs.size + 1, 0),
    *records() {
      for (const { settings } of frozen) yield* settings;
      for (const { queue, job } of waitingParents(parents)) yield* linesOf(queue, job);
      for (const { queue, blocks } of frozen) {
        for (const block of blocks) {
          for (const job of block) if (!parents.get(job)?.isWaiting) yield* linesOf(queue, job);
        }
        yield* timedClaims(queue, clockGap);
      }
    },
  };
}

function settingsOf({ name: queue, lastId, tables }: Queue): QueueRecord[] {
  return [
    { queue, lastId },
    ...Array.from(tables.meta, ([setting, value]) => ({ queue, setting, value })),
    ...Array.from(tables.schedulers, ([scheduler, value]) => ({ queue, scheduler, value })),
    ...Array.from(tables.metrics, ([metrics, value]) => ({ queue, metrics, value })),
  ];
}

/** This blocks the member, so it copies as little as it can. */
function noteParents(queue: Queue, parents: Map<Job | undefined, Parent>): void {
  for (const [id, family] of queue.families) {
    const job = queue.jobs.get(id);
    if (!job) continue;
    const children = CHILD_STATUSES.map((status) =>
      family[status].size > 0 ? [...family[status].values()] : undefined,
    );
    const grandparent = find(queue.owner, job.details?.parent)?.[1];
    parents.set(job, { queue, job, children, isWaiting: family.unprocessed.size > 0, grandparent });
  }
}

const childrenOf = (parent: Parent | undefined): FiledChild[] =>
  parent?.children.flatMap((list = [], at) =>
    list.map((child) => ({ status: CHILD_STATUSES[at]!, ...child })),
  ) ?? [];

/** Each comes before its children: workers run during an import, and a child tells only a parent that is there. */
function* waitingParents(parents: ReadonlyMap<Job | undefined, Parent>): Generator<Parent, void> {
  const seen = new Set<Parent>();
  for (const first of parents.values()) {
    const ancestry: Parent[] = [];
    let next: Parent | undefined = first;
    while (next?.isWaiting && !seen.has(next)) {
      seen.add(next);
      ancestry.push(next);
      next = parents.get(next.grandparent);
    }
    yield* ancestry.reverse();
  }
}

function* jobRecords(
  source: Queue,
  { id, serial: _, ...job }: Job,
  children: readonly FiledChild[],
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
