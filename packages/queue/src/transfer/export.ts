import { pendingJob } from '../operations/schedulers.js';
import { bytesOfData, JOB_STATES, type Job, keyOf, type Ref } from '../state/job.js';
import type { Queue } from '../state/queue.js';
import type { Queues } from '../state/queues.js';
import { CHILD_STATUSES, type Child, type Draft } from '../state/records.js';
import type { Part, QueueRecord } from './records.js';

/** A line takes this much of a log and of children. A row that is longer has a line to itself. */
const PART_BYTES = 16 * 1024;
/** So many flows or claims are looked at between two pauses. */
const ROWS_PER_STEP = 1000;

/** Jobs that were running come first, as they had been first in line. */
const STATES = ['active', ...JOB_STATES.filter((state) => state !== 'active')] as const;

export interface ExportedQueues {
  readonly queueCount: number;
  /** About how many records there are. */
  readonly size: number;
  /** `undefined` asks for a pause, amid work that gives no record. */
  records(): Iterable<QueueRecord | undefined>;
}

type Frozen = ReturnType<typeof freeze>;

interface Parent {
  readonly source: Frozen;
  readonly job: Job;
  /** In the order of `CHILD_STATUSES`. */
  readonly children: readonly (readonly Child[])[];
}

/**
 * Jobs, flows and schedulers are as of this call, since they must fit each other. That copies no job and no flow.
 * Logs and deduplication ids are read as the records reach them. `clockGap` turns a queue's time into wall time.
 */
export function exportOf(
  { byName }: Queues,
  isWanted: (name: string) => boolean,
  clockGap: number,
): ExportedQueues {
  const queues = [...byName.values()].filter(({ name }) => isWanted(name));
  const sources = queues.map(freeze);
  return {
    queueCount: queues.length,
    size: queues.reduce((sum, { jobs }) => sum + jobs.size + 1, 0),
    *records() {
      for (const { settings } of sources) yield* settings;
      const parents = new Map<string, Parent>();
      for (const source of sources) yield* findParents(source, parents);
      for (const parent of waitingParents(parents))
        yield* parent ? jobRecords(parent.source, parent.job, parent.children) : [undefined];
      for (const source of sources) {
        const queue = source.queue.name;
        for (const block of source.blocks) {
          for (const job of block) {
            const parent = parents.size > 0 ? parents.get(keyOf({ queue, id: job.id })) : undefined;
            if (!parent || !isWaiting(parent))
              yield* jobRecords(source, job, parent?.children ?? []);
          }
          if (parents.size > 0) yield;
        }
        yield* timedClaims(source.queue, clockGap);
      }
    },
  };
}

function freeze(queue: Queue) {
  const { lines, tables } = queue;
  return {
    queue,
    settings: settingsOf(queue),
    blocks: STATES.flatMap((state) => lines[state].snapshot()),
    families: queue.frozenFamilies(),
    upcoming: new Set(Array.from(tables.schedulers, ([id, it]) => pendingJob(queue, id, it))),
    // Once its job ends, a successor is a job that these blocks lack.
    successors: new Map(tables.successors),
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

/** Adds them to `parents`, by their key. */
function* findParents(source: Frozen, parents: Map<string, Parent>): Generator<undefined, void> {
  const families = new Map<string, Parent['children']>();
  for (const [id, family] of source.families)
    if (families.set(id, family.lists()).size % ROWS_PER_STEP === 0) yield;
  if (families.size === 0) return;
  for (const block of source.blocks) {
    for (const job of block) {
      const children = families.get(job.id);
      if (children)
        parents.set(keyOf({ queue: source.queue.name, id: job.id }), { source, job, children });
    }
    yield;
  }
}

const isWaiting = ({ children: [unprocessed] }: Parent) => unprocessed!.length > 0;

/** Each comes before its children: workers run during an import, and a child tells only a parent that is there. */
function* waitingParents(
  parents: ReadonlyMap<string, Parent>,
): Generator<Parent | undefined, void> {
  const seen = new Set<Parent>();
  let count = 0;
  for (const first of parents.values()) {
    const ancestry: Parent[] = [];
    let next: Parent | undefined = first;
    while (next && isWaiting(next) && !seen.has(next)) {
      seen.add(next);
      ancestry.push(next);
      const ref: Ref | undefined = next.job.details?.parent;
      next = ref && parents.get(keyOf(ref));
    }
    yield* ancestry.reverse();
    if (++count % ROWS_PER_STEP === 0) yield;
  }
}

function* jobRecords(
  { queue: source, upcoming, successors }: Frozen,
  whole: Job,
  children: Parent['children'],
): Generator<QueueRecord, void> {
  const { id, serial: _, ...job } = whole;
  const queue = source.name;
  const place =
    job.state === 'active'
      ? ({ state: job.priority ? 'prioritized' : 'waiting', score: job.priority } as const)
      : { state: job.state, score: job.score };
  const claimId = job.details?.deduplicationId;
  const claim = claimId === undefined ? undefined : source.claimOf(claimId);
  const parts = partsOf(source.logs.get(id)?.slice() ?? [], children, successors.get(id));
  const first = parts.next().value!;
  let next = parts.next().value;
  yield {
    queue,
    job: id,
    ...job,
    ...place,
    ...first,
    hasClaim: (claim?.jobId === id && claim.expiresAt === undefined) || undefined,
    isUpcoming: upcoming.has(whole) || undefined,
    continues: next && true,
  };
  let logsFrom = first.logs?.length ?? 0;
  while (next) {
    const part = next;
    next = parts.next().value;
    yield { queue, partOf: id, logsFrom, ...part, place: next ? undefined : place };
    logsFrom += part.logs?.length ?? 0;
  }
}

/** The first is short, and may be empty: it shares a line with the job's data and result, which may each be at the limit. */
function* partsOf(
  logs: readonly string[],
  children: Parent['children'],
  successor: Draft | undefined,
): Generator<Part, undefined> {
  let part: Part = {};
  let bytes = 0;
  function* closeIfFull(row: unknown) {
    bytes += bytesOfData(row);
    if (bytes <= PART_BYTES) return;
    yield part;
    part = {};
    bytes = bytesOfData(row);
  }
  for (const row of logs) {
    yield* closeIfFull(row);
    if (!part.logs?.push(row)) part.logs = [row];
  }
  for (const [at, list] of children.entries()) {
    for (const child of list) {
      const filed = { status: CHILD_STATUSES[at]!, ...child };
      yield* closeIfFull(filed);
      if (!part.children?.push(filed)) part.children = [filed];
    }
  }
  if (successor) {
    yield* closeIfFull(successor);
    part.successor = successor;
  }
  yield part;
}

function* timedClaims(queue: Queue, clockGap: number): Generator<QueueRecord | undefined, void> {
  let count = 0;
  // A copy, since each add moves some claims to the end of their map.
  for (const deduplication of [...queue.tables.claims.keys()]) {
    if (++count % ROWS_PER_STEP === 0) yield;
    const claim = queue.claimOf(deduplication);
    if (claim?.expiresAt === undefined) continue;
    const expiresAt = Math.round(claim.expiresAt + clockGap);
    yield { queue: queue.name, deduplication, jobId: claim.jobId, expiresAt };
  }
}
