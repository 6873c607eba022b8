import { JOB_STATES } from '@uncorded/queue/internal';
import { countOf, idOf, numberOf } from './conversion.js';
import { Editing } from './editing.js';
import { stateOf } from './getters.js';

/** Removes jobs, one or many. */
export class Removal extends Editing {
  async remove(id: string, withChildren: boolean): Promise<number> {
    return (
      await this.write(
        { op: 'removeJob', id: idOf(id), withChildren: !!withChildren },
        { call: 'removeJob', id },
      )
    ).number!;
  }

  async removeUnprocessedChildren(id: string): Promise<void> {
    await this.write({ op: 'removeUnprocessedChildren', id: idOf(id) });
  }

  async removeChildDependency(id: string, parentKey: string): Promise<boolean> {
    return (
      (
        await this.write(
          { op: 'leaveParent', id: idOf(id) },
          { call: 'removeChildDependency', id, parentKey },
        )
      ).number === 1
    );
  }

  async removeDeduplicationKey(id: string, jobId?: string): Promise<number> {
    return (
      await this.write({
        op: 'freeDeduplicationId',
        id: idOf(id),
        jobId: jobId == null ? undefined : idOf(jobId),
      })
    ).number!;
  }

  deleteDeduplicationKey(id: string): Promise<number> {
    return this.removeDeduplicationKey(id);
  }

  /** In steps, which spare the jobs that are added meanwhile. */
  async drain(withDelayed: boolean): Promise<void> {
    let step = await this.write({ op: 'drainQueue', withDelayed: !!withDelayed });
    const upTo = step.serial;
    while (step.number)
      step = await this.write({ op: 'drainQueue', withDelayed: !!withDelayed, upTo });
  }

  async cleanJobsByState(type: string, before: number, limit = 0): Promise<string[]> {
    const state = stateOf(type);
    if (!JOB_STATES.includes(state)) return [];
    const most = countOf('limit', limit) || Number.MAX_SAFE_INTEGER;
    const step = { op: 'cleanQueue', state, before: numberOf('The grace period', before) } as const;
    const cleaned: string[] = [];
    for (;;) {
      const { ids, number: isCutShort } = await this.write({
        ...step,
        limit: most - cleaned.length,
      });
      cleaned.push(...(ids as string[]));
      if (!isCutShort) return cleaned;
    }
  }

  async obliterate({ force, count }: { force: boolean; count: number }): Promise<number> {
    return (
      await this.write(
        { op: 'obliterateQueue', isForced: !!force, most: countOf('count', count) },
        { call: 'obliterate' },
      )
    ).number!;
  }

  /** A job is in exactly one state's line, so none can be an orphan. */
  async removeOrphanedJobs(): Promise<number> {
    return 0;
  }

  /** Only Redis ever held such a key. */
  async removeDeprecatedPriorityKey(): Promise<number> {
    return 0;
  }
}
