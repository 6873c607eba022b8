import { count, keptText } from '@uncorded/group/internal';
import * as z from 'zod';
import { bytesOfData, bytesOfJob, type Job, keyOf, placed, type Ref } from '../state/job.js';
import type { Queue } from '../state/queue.js';
import { bytesOfQueue, type Queues } from '../state/queues.js';
import { bytesOfRecord, type Records } from '../state/records.js';
import { type Part, type QueueRecord, queueRecordSchemas } from '../transfer/records.js';
import { makeRoom } from './adding.js';
import { budgeted, write } from './declare.js';
import { childFinished, refile } from './flows.js';
import { isUpcoming } from './schedulers.js';

export type Outcome = 'written' | 'present' | 'differs' | 'gone' | 'expired';

const termsSchema = z.object({
  overwrite: z.boolean(),
  /** This log made the export. So what it lacks has finished, or was removed. */
  isOwn: z.boolean(),
  /** Names the export. With it, no line of it is written a second time. */
  exportId: keptText.optional(),
});

export type Terms = z.output<typeof termsSchema>;
export type NumberedRecord = [line: number, record: QueueRecord];

/** What a record would do. `absent` is written, unless it has been here before. */
interface Plan {
  readonly finding: Outcome | 'absent';
  readonly bytes?: number;
  write?(queue: Queue): void;
  /** For a record that is not written. */
  skip?(): void;
}

export const restoring = {
  /** Gives each record's outcome, and stops before the first that has no room. */
  restoreJobs: write(
    {
      ...budgeted,
      terms: termsSchema,
      records: z.array(z.tuple([count, z.union(Object.values(queueRecordSchemas))])),
    },
    (_, { records, terms, maxBytes }, queues) => {
      const ids: Outcome[] = [];
      for (const [line, record] of records) {
        const { outcome, plan } = judge(queues, [line, record], terms, queues.now);
        if (outcome !== 'written') plan.skip?.();
        else if (!makeRoom(queues, plan.bytes ?? 0, maxBytes)) break;
        else plan.write!(queues.open(record.queue));
        const imports = queues.byName.get(record.queue)?.tables.imports;
        if (terms.exportId && !terms.isOwn && line > (imports?.get(terms.exportId) ?? 0))
          imports?.set(terms.exportId, line);
        ids.push(outcome);
      }
      return { ids };
    },
  ),
};

/** It changes nothing, so a dry run can call it on a member's copy. */
export function judge(queues: Queues, [line, record]: NumberedRecord, terms: Terms, now: number) {
  const queue = queues.byName.get(record.queue);
  const plan = planOf(queue, record, terms, now);
  const reached = (terms.exportId && queue?.tables.imports.get(terms.exportId)) || 0;
  const wasHere = terms.isOwn || line <= reached;
  const outcome: Outcome = plan.finding !== 'absent' ? plan.finding : wasHere ? 'gone' : 'written';
  return { outcome, plan };
}

function planOf(queue: Queue | undefined, record: QueueRecord, terms: Terms, now: number): Plan {
  if ('job' in record) return planJob(queue, record);
  if ('partOf' in record) return planPart(queue, record);
  if ('deduplication' in record) return planClaim(queue, record, now);
  if ('lastId' in record) {
    return {
      finding: queue && queue.lastId >= record.lastId ? 'present' : 'absent',
      // It is each queue's first record.
      bytes: queue ? 0 : bytesOfQueue(record.queue),
      write(target) {
        target.lastId = record.lastId;
      },
    };
  }
  // A scheduler and the counts go on changing, and a scheduler has its next job.
  const [table, key, mayReplace] =
    'setting' in record
      ? (['meta', record.setting, terms.overwrite] as const)
      : 'scheduler' in record
        ? (['schedulers', record.scheduler, false] as const)
        : (['metrics', record.metrics, false] as const);
  const found = queue?.tables[table].get(key);
  const isEqual = table !== 'meta' || found === record.value;
  return {
    finding:
      found === undefined ? 'absent' : isEqual ? 'present' : mayReplace ? 'written' : 'differs',
    bytes: bytesOfRecord(key, record.value),
    write: ({ tables }) => (tables[table] as Records<unknown>).set(key, record.value),
  };
}

/** Two queues both count from 1. So a job whose number another has is given this id. */
const aliasOf = (id: string) => `imported-${id}`;

const isGenerated = (id: string) => /^[1-9]\d{0,14}$/.test(id);

/** While a job's parts are still to come, it waits for this child, which is no job. */
const PARTS = { queue: '', id: '' };

function planJob(queue: Queue | undefined, record: QueueRecord<'job'>): Plan {
  const { job: ownId, name, timestamp, details } = record;
  const ids = isGenerated(ownId) ? [ownId, aliasOf(ownId)] : [ownId];
  const holders = ids.map((id) => queue?.jobs.get(id));
  const same = holders.find((it) => it?.timestamp === timestamp && it.name === name);
  const id = ids.find((_, at) => !holders[at]);
  if (same || id === undefined) {
    const skip = () => joinParent(queue!, same ?? holders[0]!, record);
    return { finding: same ? 'present' : 'differs', skip };
  }
  const { data, options, delay, priority, score } = record;
  const state = record.continues ? 'waiting-children' : record.state;
  // A spread of the record would give each job a hidden class of its own.
  const job: Job = {
    id,
    name,
    data,
    options,
    timestamp,
    delay,
    priority,
    state,
    score,
    serial: 0,
    details,
  };
  // The queue's own scheduler has its own next job.
  const hasScheduler = queue?.tables.schedulers.has(details?.scheduled?.by ?? '');
  if (record.isUpcoming && hasScheduler && !isUpcoming(queue!, job)) return { finding: 'present' };
  return {
    finding: 'absent',
    bytes: bytesOfJob(job) + bytesOfPart(id, record),
    write(target) {
      const made = target.insert(placed(job, state, score, target.owner.nextSerial()));
      reserve(target, id);
      if (record.continues) target.file(id, PARTS, 'unprocessed');
      addPart(target, id, record, 0);
      joinParent(target, made, record);
      const claimId = details?.deduplicationId;
      if (record.hasClaim && claimId !== undefined && !target.claimOf(claimId))
        target.tables.claims.set(claimId, { jobId: id });
    },
  };
}

/** Has `job` stand for the record with its parent, though either may have another id here. */
function joinParent(queue: Queue, job: Job, { job: ownId, details }: QueueRecord<'job'>): void {
  const ref = details?.parent;
  const parents = ref && queue.owner.byName.get(ref.queue);
  if (!parents) return;
  const key = keyOf({ queue: queue.name, id: ownId });
  for (const id of [aliasOf(ref.id), ref.id]) {
    const family = parents.families.get(id);
    const status = family?.statusOf(key);
    if (!status) continue;
    const current: Ref = job.details?.parent ?? ref;
    if (current.queue !== ref.queue || (current.id !== ref.id && current.id !== id)) return;
    const filed = family![status].get(key)!;
    const child = queue.amend(job, { parent: { ...ref, id } });
    parents.file(id, filed, undefined);
    refile(queue, child, status, filed.value);
    if (child.state === 'completed' || child.state === 'failed') childFinished(queue, child);
    return;
  }
}

function planPart(queue: Queue | undefined, record: QueueRecord<'partOf'>): Plan {
  const ids = [aliasOf(record.partOf), record.partOf];
  const id = ids.find((it) => queue?.families.get(it)?.unprocessed.has(keyOf(PARTS)));
  if (id === undefined) {
    // Only a dry run comes to the part of a job that is to be written, and is not there.
    return {
      finding: ids.some((it) => queue?.jobs.has(it)) ? 'present' : 'absent',
      bytes: bytesOfPart(record.partOf, record),
      write() {},
    };
  }
  return {
    finding: 'written',
    bytes: bytesOfPart(id, record),
    write(target) {
      addPart(target, id, record, record.logsFrom);
      if (!record.place) return;
      target.file(id, PARTS, undefined);
      const job = target.jobs.get(id)!;
      if (job.state === 'waiting-children')
        target.move(job, record.place.state, record.place.score);
    },
  };
}

function bytesOfPart(id: string, { logs = [], children = [], successor }: Part): number {
  let bytes = successor ? bytesOfRecord(id, successor) : 0;
  for (const row of logs) bytes += bytesOfData([row]);
  for (const { status: _, ...child } of children) bytes += bytesOfRecord(keyOf(child), child);
  return bytes;
}

/** A part may come twice, when an import is run again. */
function addPart(queue: Queue, id: string, part: Part, logsFrom: number): void {
  const { logs = [], children = [], successor } = part;
  if ((queue.logs.get(id)?.length ?? 0) === logsFrom) for (const row of logs) queue.log(id, row);
  for (const { status, ...child } of children) queue.file(id, child, status);
  if (!successor) return;
  const { id: ownId = '' } = successor;
  const nextId = isGenerated(ownId) && queue.jobs.has(ownId) ? aliasOf(ownId) : ownId;
  reserve(queue, nextId);
  queue.tables.successors.set(id, { ...successor, id: nextId || `${++queue.lastId}` });
}

/** A file may lack the queue's counter. An `add` that got this id would then count as a duplicate, and be lost. */
function reserve(queue: Queue, id: string): void {
  if (isGenerated(id)) queue.lastId = Math.max(queue.lastId, Number(id));
}

function planClaim(
  queue: Queue | undefined,
  { deduplication: id, jobId: ownId, expiresAt }: QueueRecord<'deduplication'>,
  now: number,
): Plan {
  const isRenamed = queue?.jobs.get(aliasOf(ownId))?.details?.deduplicationId === id;
  const jobId = isRenamed ? aliasOf(ownId) : ownId;
  return {
    finding: expiresAt <= now ? 'expired' : queue?.claimOf(id) ? 'present' : 'absent',
    bytes: bytesOfRecord(id, { jobId, expiresAt }),
    write: ({ tables, time }) =>
      tables.claims.set(id, { jobId, expiresAt: time + expiresAt - now }),
  };
}
