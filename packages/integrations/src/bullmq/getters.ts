import type { Child, ChildStatus, JobState, Queue, RecordOf } from '@uncorded/queue/internal';
import type { DependenciesOpts, JobJson, JobType } from 'bullmq';
import { Connection } from './connection.js';
import { jobJsonOf, rangeOf, ranksOf } from './conversion.js';

const DEFAULT_CHILDREN = 20;
const CURSORS = {
  unprocessed: 'nextUnprocessedCursor',
  processed: 'nextProcessedCursor',
  ignored: 'nextIgnoredCursor',
  failed: 'nextFailedCursor',
} as const;

export const stateOf = (type: string) => (type === 'wait' ? 'waiting' : type) as JobState;

const lineOf = (queue: Queue | undefined, type: string) =>
  queue && Object.hasOwn(queue.lines, stateOf(type)) ? queue.lines[stateOf(type)] : undefined;

/** From the rank `from` up to, and without, `to`. It copies no other. */
function childrenOf(
  queue: Queue | undefined,
  id: string,
  status: ChildStatus,
  from = 0,
  to = Infinity,
) {
  const page: [key: string, child: Child][] = [];
  let rank = 0;
  for (const entry of queue?.families.get(`${id}`)?.[status] ?? []) {
    if (rank >= to) break;
    if (rank++ >= from) page.push(entry);
  }
  return page;
}

const countChildren = (queue: Queue | undefined, id: string, status: ChildStatus) =>
  queue?.families.get(`${id}`)?.[status]?.size ?? 0;

const valuesOf = (
  children: ReturnType<typeof childrenOf>,
  read: (value: string) => unknown = String,
) =>
  Object.fromEntries(children.map(([key, { value = 'null' }]) => [key, read(value)])) as Record<
    string,
    never
  >;

const schedulersOf = (queue: Queue | undefined) =>
  [...(queue?.tables.schedulers ?? [])].sort(
    ([a, first], [b, second]) => first.nextAt - second.nextAt || (a < b ? -1 : 1),
  );

function fieldsOf(scheduler: RecordOf<'schedulers'> | undefined): Record<string, string> {
  if (!scheduler) return {};
  const { nextAt: _, iterations: ic, data, options, ...rest } = scheduler;
  const fields = {
    ...rest,
    ic,
    data: data === '{}' ? undefined : data,
    opts: options === '{}' ? undefined : options,
  };
  return Object.fromEntries(
    Object.entries(fields).flatMap(([name, value]) =>
      value === undefined ? [] : [[name, `${value}`]],
    ),
  );
}

/** Each reads this member's copy, once that shows every earlier write. */
export class Getters extends Connection {
  getState(id: string) {
    return this.read((queue) => queue?.jobs.get(`${id}`)?.state ?? 'unknown');
  }

  async isJobInState(state: string, id: string): Promise<boolean> {
    return (await this.getState(id)) === stateOf(state);
  }

  isFinished(id: string, withResult = false): Promise<number | [number, string]> {
    return this.read((queue) => {
      const job = queue?.jobs.get(`${id}`);
      const { returnValue = '', failedReason = '' } = job?.details ?? {};
      const outcomes: Partial<Record<JobState, [number, string]>> = {
        completed: [1, returnValue],
        failed: [2, failedReason],
      };
      const outcome: [number, string] = job
        ? (outcomes[job.state] ?? [0, ''])
        : [-1, `Missing key for job ${this.toKey(id)}. isFinished`];
      return withResult ? outcome : outcome[0];
    });
  }

  isMaxed(): Promise<boolean> {
    return this.read((queue) => queue?.isMaxed ?? false);
  }

  getJobData(id: string): Promise<JobJson | undefined> {
    return this.read((queue) => {
      const job = queue?.jobs.get(`${id}`);
      return job && jobJsonOf(job);
    });
  }

  getDeduplicationJobId(id: string): Promise<string | null> {
    return this.read((queue, time) => queue?.claimOf(`${id}`, time)?.jobId ?? null, true);
  }

  getJobLogs(id: string, start: number, end: number, asc: boolean) {
    return this.read((queue) => {
      const rows = queue?.logs.get(`${id}`) ?? [];
      return { logs: rangeOf(rows, start, end, asc), count: rows.length };
    });
  }

  /** With no limit to go by, -2 says that no window is open. */
  getRateLimitTtl(maxJobs?: number): Promise<number> {
    return this.read((queue, time) => {
      const max = maxJobs || queue?.setting('max');
      const leftMs = Math.ceil((queue?.window.endsAt ?? 0) - time);
      if (max === undefined) return leftMs > 0 ? leftMs : -2;
      return leftMs > 0 && queue!.window.started >= max ? leftMs : 0;
    }, true);
  }

  getCounts(types: JobType[], dueBefore?: number): Promise<number[]> {
    return this.read((queue) =>
      types.map((type) => {
        if (type === 'repeat') return queue?.tables.schedulers.size ?? 0;
        const line = lineOf(queue, type);
        return (
          (type === 'delayed' && dueBefore !== undefined
            ? line?.countBelow(dueBefore)
            : line?.size) ?? 0
        );
      }),
    );
  }

  getCountsPerPriority(priorities: number[]): Promise<number[]> {
    return this.read((queue) =>
      priorities.map((priority) => {
        if (!queue) return 0;
        const { waiting, prioritized } = queue.lines;
        return priority
          ? prioritized.countBelow(priority + 1) - prioritized.countBelow(priority)
          : waiting.size;
      }),
    );
  }

  /** BullMQ takes the waiting and the active to be the newest first, and turns them round itself. */
  getRanges(types: JobType[], start = 0, end = 1, asc = false): Promise<[string][]> {
    return this.read((queue) =>
      types.map((type) => {
        if (type === 'repeat')
          return rangeOf(schedulersOf(queue), start, end, asc).map(([id]) => id);
        const line = lineOf(queue, type);
        const ids = line?.slice(...ranksOf(line.size, start, end, asc)).map(({ id }) => id) ?? [];
        return asc && !['waiting', 'active'].includes(stateOf(type)) ? ids : ids.reverse();
      }),
    ) as Promise<[string][]>;
  }

  getDependencyCounts(id: string, types: string[]): Promise<number[]> {
    return this.read((queue) => types.map((type) => countChildren(queue, id, type as ChildStatus)));
  }

  /** With no options it gives all. A cursor is a count of children, and 0 after the last page. */
  getDependencies(id: string, options: DependenciesOpts) {
    return this.read((queue) => {
      const statuses = Object.keys(CURSORS) as ChildStatus[];
      const asked = statuses.filter((status) => options[status]);
      const result: Record<string, unknown> = {};
      for (const status of asked.length > 0 ? asked : statuses) {
        const { cursor = 0, count = DEFAULT_CHILDREN } = options[status] ?? { count: Infinity };
        const end = cursor + count;
        const children = childrenOf(queue, id, status, cursor, end);
        if (options[status])
          result[CURSORS[status]] = end < countChildren(queue, id, status) ? end : 0;
        if (status === 'processed') result[status] = valuesOf(children, JSON.parse);
        else
          result[status] = status === 'ignored' ? valuesOf(children) : children.map(([key]) => key);
      }
      return result;
    });
  }

  getProcessedChildrenValues(id: string): Promise<Record<string, string>> {
    return this.read((queue) => valuesOf(childrenOf(queue, id, 'processed')));
  }

  getIgnoredChildrenFailures(id: string): Promise<Record<string, string>> {
    return this.read((queue) => valuesOf(childrenOf(queue, id, 'ignored')));
  }

  /** The key is a parent's, with `:processed` or `:dependencies`. */
  paginate(
    key: string,
    { start, end, fetchJobs }: { start: number; end: number; fetchJobs?: boolean },
  ) {
    const isProcessed = key.endsWith(':processed');
    const id = key.slice(this.qualifiedName.length + 1, key.lastIndexOf(':'));
    return this.jobs.read(({ byName }) => {
      const queue = byName.get(this.qualifiedName);
      const status = isProcessed ? 'processed' : 'unprocessed';
      const total = countChildren(queue, id, status);
      const page = childrenOf(queue, id, status, ...ranksOf(total, start, end));
      const items = page.map(([id, { value = 'null' }]) =>
        isProcessed ? { id, v: JSON.parse(value) } : { id },
      );
      const jobs = fetchJobs
        ? page.flatMap(([, child]) => byName.get(child.queue)?.jobs.get(child.id) ?? [])
        : [];
      return { cursor: '0', items, total, jobs: jobs.map(jobJsonOf) };
    });
  }

  getMetrics(
    type: 'completed' | 'failed',
    start = 0,
    end = -1,
  ): Promise<[string[], string[], number]> {
    return this.read((queue) => {
      const {
        count = 0,
        pointAt = 0,
        pointCount = 0,
        points = [],
      } = queue?.tables.metrics.get(type) ?? {};
      return [
        [count, pointAt, pointCount].map(String),
        rangeOf(points, start, end).map(String),
        points.length,
      ];
    });
  }

  async getClientList(): Promise<string[]> {
    const clients = await this.jobs.read((queues) => [...queues.clients]);
    const live = this.host.db
      .members()
      .filter(({ status }) => status === 'alive' || status === 'suspect');
    const lines = clients.flatMap(([id, { member, name }]) => {
      const address =
        member === this.host.db.id
          ? (this.host.db.address ?? '')
          : live.find((it) => it.id === member)?.address;
      return address === undefined ? [] : `id=${id} addr=${address} name=${name}`;
    });
    return [lines.join('\n')];
  }

  getQueueMeta(): Promise<Record<string, string>> {
    return this.read((queue) => Object.fromEntries(queue?.tables.meta ?? []));
  }

  getQueueMetaFields(fields: string[]): Promise<(string | null)[]> {
    return this.read((queue) => fields.map((field) => queue?.tables.meta.get(field) ?? null));
  }

  async getQueueMetaField(field: string): Promise<string | null> {
    return (await this.getQueueMetaFields([field]))[0]!;
  }

  async hasQueueMetaField(field: string): Promise<boolean> {
    return (await this.getQueueMetaField(field)) !== null;
  }

  getJobScheduler(id: string): Promise<[string[] | null, string | null]> {
    return this.read((queue) => {
      const scheduler = queue?.tables.schedulers.get(`${id}`);
      return scheduler
        ? [Object.entries(fieldsOf(scheduler)).flat(), `${scheduler.nextAt}`]
        : [null, null];
    });
  }

  getJobSchedulerData(id: string): Promise<Record<string, string>> {
    return this.read((queue) => fieldsOf(queue?.tables.schedulers.get(`${id}`)));
  }

  isJobScheduler(id: string): Promise<boolean> {
    return this.read((queue) => queue?.tables.schedulers.has(`${id}`) ?? false);
  }

  getJobSchedulersRange(start: number, end: number, asc: boolean): Promise<string[]> {
    return this.read((queue) =>
      rangeOf(schedulersOf(queue), start, end, asc).flatMap(([id, { nextAt }]) => [
        id,
        `${nextAt}`,
      ]),
    );
  }

  getJobSchedulersCount(): Promise<number> {
    return this.read((queue) => queue?.tables.schedulers.size ?? 0);
  }
}
