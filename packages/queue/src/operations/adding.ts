import { keptText } from '@uncorded/group/internal';
import { heap } from '@uncorded/store/internal';
import * as z from 'zod';
import { bytesOfJob, type Details, type Job, keyOf } from '../state/job.js';
import type { Queue } from '../state/queue.js';
import { find, type Queues } from '../state/queues.js';
import { bytesOfRecord, type Draft, draftSchema } from '../state/records.js';
import { budgeted, JOBS_FULL, type Refusal, write } from './declare.js';
import { refile, releaseIfDone } from './flows.js';

/** Each add looks at so many claims, so those that have run out go faster than new ones come. */
const SWEPT_CLAIMS = 2;

/** An add that finds no room looks at so many. */
const SWEPT_CLAIMS_WHEN_FULL = 2000;
/** A stand-in, which is as long as any id that a queue gives. */
const GENERATED_ID = '9'.repeat(10);

/** What its job will take at most, with its claim and its place among its parent's children. */
export function bytesOfDraft(draft: Draft, queue = draft.queue ?? ''): number {
  const { id = GENERATED_ID, name, data, options, parent, deduplication } = draft;
  let bytes = bytesOfJob({ id, name, data, options, details: detailsOf(draft) } as Job);
  if (parent) bytes += bytesOfRecord(keyOf({ queue, id }), { queue, id });
  if (deduplication) bytes += bytesOfRecord(deduplication.id, { jobId: id, expiresAt: 0 });
  return bytes;
}

function detailsOf({ parent, deduplication, scheduledBy, delay = 0 }: Draft, more?: Details) {
  const scheduled = scheduledBy === undefined ? undefined : { by: scheduledBy, delay };
  const hasDetails = parent ?? deduplication ?? scheduled ?? more;
  return hasDetails && { parent, deduplicationId: deduplication?.id, scheduled, ...more };
}

/** With `moreData` it is followed by as many jobs, which are like it but for their data. */
const runSchema = draftSchema.extend({ moreData: z.array(keptText).optional() });

function bytesOfRun(run: z.output<typeof runSchema>, queue: string): number {
  const bytes = bytesOfDraft(run, run.queue ?? queue);
  const besideData = bytes - heap.textBytes(run.data);
  return (
    run.moreData?.reduce((sum, data) => sum + besideData + heap.textBytes(data), bytes) ?? bytes
  );
}

export const adding = {
  /** All are added or none, as far as room goes. `laterBytes` is for the rest of a bulk that takes several calls. */
  addJobs: write(
    { ...budgeted, drafts: z.array(runSchema), laterBytes: z.number().optional() },
    (own, { drafts, maxBytes, laterBytes = 0 }, queues) => {
      const bytes = drafts.reduce((sum, draft) => sum + bytesOfRun(draft, own.name), laterBytes);
      if (!makeRoom(queues, bytes, maxBytes)) return JOBS_FULL;
      const ids = [];
      for (const run of drafts) {
        const queue = run.queue === undefined ? own : queues.open(run.queue);
        if (!run.moreData) {
          ids.push(add(queue, run));
          continue;
        }
        const { moreData, ...first } = run;
        ids.push(add(queue, first));
        for (const data of moreData) ids.push(add(queue, { ...first, data }));
      }
      // Only now, since a flow's first child may be done already, and its second not.
      for (const { parent } of drafts) {
        const found = find(queues, parent);
        if (found) releaseIfDone(...found);
      }
      return { ids };
    },
  ),
};

/** Gives the id of the job that stands for it, which may be an earlier one. */
export function add(queue: Queue, draft: Draft): string | { refusal: Refusal } {
  if (draft.parent && !find(queue.owner, draft.parent)) return { refusal: 'no parent' };
  queue.lastId++;
  const id = draft.id ?? `${queue.lastId}`;
  const existing = queue.jobs.get(id);
  if (existing) return adopt(queue, existing, draft);
  const earlierId = draft.deduplication && deduplicate(queue, id, draft);
  if (earlierId !== undefined) return earlierId;
  const job = create(queue, id, draft);
  if (draft.parent) refile(queue, job, 'unprocessed');
  return id;
}

export function create(queue: Queue, id: string, draft: Draft, more?: Details): Job {
  const { name, data, options, timestamp, delay = 0, priority = 0 } = draft;
  const details = detailsOf(draft, more);
  const state = draft.hasChildren
    ? 'waiting-children'
    : delay > 0
      ? 'delayed'
      : priority
        ? 'prioritized'
        : 'waiting';
  const score = state === 'delayed' ? timestamp + delay : draft.hasChildren ? timestamp : priority;
  const serial = queue.owner.nextSerial() * (draft.isLifo && state === 'waiting' ? -1 : 1);
  queue.emit('added', 'jobId', id, 'name', name);
  if (state === 'delayed') queue.emit(state, 'jobId', id, 'delay', `${score}`);
  else queue.emit(draft.hasChildren ? state : 'waiting', 'jobId', id);
  return queue.insert({
    id,
    name,
    data,
    options,
    timestamp,
    delay,
    priority,
    state,
    score,
    serial,
    details,
  });
}

/** The id is taken. The job that has it becomes the child, unless it has another parent. */
function adopt(queue: Queue, job: Job, { parent }: Draft): string | { refusal: Refusal } {
  const earlier = job.details?.parent;
  if (parent) {
    if (find(queue.owner, earlier) && keyOf(earlier!) !== keyOf(parent))
      return { refusal: 'other parent' };
    const child = queue.amend(job, { parent });
    if (job.state === 'completed') refile(queue, child, 'processed', job.details?.returnValue);
    else refile(queue, child, 'unprocessed');
  }
  queue.emit('duplicated', 'jobId', job.id);
  return job.id;
}

/** Gives the id of the earlier job, or claims the deduplication id for this one. */
function deduplicate(queue: Queue, id: string, draft: Draft): string | undefined {
  const { id: claimId, ttl, extend, replace, reschedule, keepLastIfActive } = draft.deduplication!;
  const { claims } = queue.tables;
  sweepClaims(queue, SWEPT_CLAIMS);
  const claim = queue.claimOf(claimId);
  const renewedAt = ttl && !keepLastIfActive ? queue.time + ttl : undefined;
  if (!claim) {
    claims.set(claimId, { jobId: id, expiresAt: renewedAt });
    return undefined;
  }
  const earlier = queue.jobs.get(claim.jobId);
  const expiresAt = (extend && renewedAt) || claim.expiresAt;
  const report = (kept: string, dropped: string) =>
    queue.emit(
      'deduplicated',
      'jobId',
      kept,
      'deduplicationId',
      claimId,
      'deduplicatedJobId',
      dropped,
    );
  if (replace && earlier?.state === 'delayed') {
    queue.erase(earlier.id);
    queue.emit('removed', 'jobId', earlier.id, 'prev', 'delayed');
    claims.set(claimId, { jobId: id, expiresAt: renewedAt && expiresAt });
    report(id, earlier.id);
    return undefined;
  }
  if (keepLastIfActive && earlier?.state === 'active') {
    claims.set(claimId, { jobId: earlier.id });
    queue.tables.successors.set(earlier.id, { ...draft, id });
  } else if (replace) return claim.jobId;
  else claims.set(claimId, { ...claim, expiresAt });
  report(claim.jobId, id);
  if (reschedule && earlier?.state === 'delayed') {
    const { timestamp, delay = 0 } = draft;
    queue.postpone({ ...earlier, delay }, timestamp + delay);
  }
  return claim.jobId;
}

/** Says whether the bytes fit. Claims that have run out must go here too, or they could keep the budget full for ever. */
export function makeRoom(queues: Queues, bytes: number, maxBytes: number): boolean {
  const fits = () => queues.usedBytes + bytes <= maxBytes;
  if (fits()) return true;
  const claiming = [...queues.byName.values()].filter(({ tables }) => tables.claims.size > 0);
  for (const queue of claiming)
    sweepClaims(queue, Math.ceil(SWEPT_CLAIMS_WHEN_FULL / claiming.length));
  return fits();
}

/** Those that stay go to the end, so that each comes up in turn. */
function sweepClaims({ tables: { claims }, time }: Queue, most: number): void {
  for (let left = Math.min(most, claims.size); left > 0; left--) {
    const [id, claim] = claims.shift();
    if ((claim.expiresAt ?? Infinity) > time) claims.set(id, claim);
  }
}

/** Frees a job's deduplication id. One with a lifetime outlasts a job that has finished. */
export function freeClaim(queue: Queue, { id, details }: Job, hasFinished: boolean): void {
  const claimId = details?.deduplicationId;
  const claim = claimId === undefined ? undefined : queue.claimOf(claimId);
  if (claim?.jobId !== id || (hasFinished && claim.expiresAt !== undefined)) return;
  queue.tables.claims.delete(claimId!);
}

export function addSuccessor(queue: Queue, { id }: Job): void {
  const { successors, claims } = queue.tables;
  const draft = successors.get(id);
  if (!draft) return;
  successors.delete(id);
  queue.lastId++;
  if (queue.jobs.has(draft.id!)) return;
  if (draft.deduplication) claims.set(draft.deduplication.id, { jobId: draft.id! });
  create(queue, draft.id!, { ...draft, timestamp: queue.owner.now });
}
