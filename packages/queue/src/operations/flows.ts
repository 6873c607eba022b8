import { type Job, keyOf } from '../state/job.js';
import type { Queue } from '../state/queue.js';
import { find } from '../state/queues.js';
import type { ChildStatus } from '../state/records.js';

// How children and their parents act on each other.

export const countOf = (queue: Queue, parentId: string, status: ChildStatus): number =>
  queue.families.get(parentId)?.[status].size ?? 0;

/** Files a job under that status with its parent, or under none. Gives the parent. */
export function refile(queue: Queue, child: Job, status: ChildStatus | undefined, value?: string) {
  const found = find(queue.owner, child.details?.parent);
  if (!found) return undefined;
  const [parentQueue, parent] = found;
  parentQueue.file(parent.id, { queue: queue.name, id: child.id, value }, status);
  return { queue: parentQueue, parent };
}

export function statusOf(queue: Queue, child: Job): ChildStatus | undefined {
  const [parentQueue, parent] = find(queue.owner, child.details?.parent) ?? [];
  return parentQueue?.families
    .get(parent!.id)
    ?.statusOf(keyOf({ queue: queue.name, id: child.id }));
}

/** Lets a parent go on, once none of its children is left to wait for. */
export function releaseIfDone(queue: Queue, parent: Job): void {
  if (countOf(queue, parent.id, 'unprocessed') === 0) release(queue, parent);
}

/** Likewise once a child has been removed. As on Redis, it is then next, whatever its delay or priority. */
export function releaseAfterRemoval(queue: Queue, parent: Job): void {
  if (parent.state === 'waiting-children' && countOf(queue, parent.id, 'unprocessed') === 0)
    queue.enqueue(parent, { isFirst: true, priority: 0 });
}

function release(queue: Queue, parent: Job): void {
  if (parent.state !== 'waiting-children') return;
  if (parent.delay > 0) queue.postpone(parent, queue.owner.now + parent.delay);
  else queue.enqueue(parent, { isFirst: !parent.priority });
}

/** Tells the parent, if the job has one that waits for it. */
export function childFinished(queue: Queue, child: Job): void {
  const { parent: ref, returnValue, failedReason } = child.details ?? {};
  if (!ref || statusOf(queue, child) !== 'unprocessed') return;
  const effect = child.state === 'completed' ? 'complete' : ref.onFailure;
  if (!effect) return;
  const status = (
    {
      complete: 'processed',
      fail: 'failed',
      continue: 'ignored',
      ignore: 'ignored',
      remove: undefined,
    } as const
  )[effect];
  const { queue: parentQueue, parent } = refile(
    queue,
    child,
    status,
    effect === 'complete' ? returnValue : failedReason,
  )!;
  if (effect === 'fail')
    doom(parentQueue, parent, `child ${keyOf({ queue: queue.name, id: child.id })} failed`);
  else if (effect === 'continue') release(parentQueue, parent);
  else releaseIfDone(parentQueue, parent);
}

/** A worker fails it, so that its own parent and its listeners hear of that as usual. */
function doom(queue: Queue, parent: Job, deferredFailure: string): void {
  if (parent.state === 'failed') return;
  const doomed = queue.amend(parent, { deferredFailure });
  release(
    queue,
    parent.state === 'delayed' ? { ...doomed, state: 'waiting-children', delay: 0 } : doomed,
  );
}
