import { Job, withBackend } from 'bullmq';
import { HOUR, QUEUES, STATES } from './bullmq-steps.js';

const idsOf = (jobs) => jobs.map(({ id }) => id);
const inHours = (ms) => (ms > 0 ? Math.ceil(ms / HOUR) : ms);
const byId = (a, b) => (a.id < b.id ? -1 : 1);

const withoutNullOffset = (key, value) => (key === 'offset' ? (value ?? undefined) : value);

/** Redis removes a family in no fixed order, and on the way releases the parents that it then removes. */
function comparable({ name }, eventsByQueue) {
  // These release a parent silently in Redis.
  if (name === 'drain' || name === 'clean')
    return eventsByQueue.map((events) => events.filter(({ event }) => event !== 'waiting'));
  if (name !== 'remove' && name !== 'removeUnprocessedChildren') return eventsByQueue;
  return eventsByQueue.map((events) => {
    const released = (id) => events.find(({ event, jobId }) => event !== 'removed' && jobId === id);
    const isRemoved = (id) =>
      events.some(({ event, jobId }) => event === 'removed' && jobId === id);
    return events
      .filter(({ event, jobId }) => event === 'removed' || !isRemoved(jobId))
      .map((it) =>
        it.event === 'removed' && released(it.jobId) ? { ...it, prev: 'waiting-children' } : it,
      )
      .sort((a, b) => (a.jobId < b.jobId ? -1 : 1));
  });
}

/** Plays the steps of `bullmq-steps.ts`. Each gives its outcome, the events that it made, and every job. */
export async function application(backend, { connection, prefix, onEnd }) {
  const { Queue, Worker, FlowProducer } = withBackend(backend);
  const options = { connection, prefix };
  const open = async (made) => {
    onEnd(() => made.close());
    await made.waitUntilReady();
    return made;
  };
  const flows = await open(new FlowProducer(options));
  const workerOptions = {
    ...options,
    lockDuration: HOUR,
    stalledInterval: 1,
    metrics: { maxDataPoints: 3 },
  };
  const sites = new Map();
  for (const name of QUEUES) {
    const queue = await open(new Queue(name, options));
    await queue.getVersion();
    const worker = await open(new Worker(name, null, workerOptions));
    sites.set(name, { name, queue, worker, lastEventId: '0-0' });
  }
  /** As the last step left them. */
  let jobs = [];
  let claims = {};
  let flowJobCount = 0;

  const pick = ({ states, nth }) => {
    const fitting = jobs.filter(({ state }) => states.includes(state));
    const among = fitting.length > 0 ? fitting : jobs;
    return among[nth % among.length]?.job;
  };
  const refOf = (job) => job && { id: job.id, queue: job.queueQualifiedName };
  const optionsOf = (opts) => (opts.parent ? { ...opts, parent: refOf(pick(opts.parent)) } : opts);
  const flowOf = ({ opts, children, ...node }) => ({
    ...node,
    name: 'part',
    opts: { jobId: `part-${100 + flowJobCount++}`, ...optionsOf(opts) },
    children: children.map(flowOf),
  });
  const treeOf = ({ job, children = [] }) => ({
    id: job.id,
    children: children.map(treeOf).sort(byId),
  });
  const nextOf = (next) =>
    next?.length ? [next[0]?.name, next[1] || null, inHours(next[2]), next[3]] : next;

  async function take(worker) {
    const job = await worker.getNextJob('token', { block: false });
    const waits = {
      limited: inHours(Math.max(0, worker.limitUntil - Date.now())),
      dueAt: worker.blockUntil,
    };
    // Or it would not ask again for as long as the limit lasts.
    worker.limitUntil = 0;
    return { job, ...waits };
  }

  const onQueue = {
    add: async ({ queue }, data, opts) => (await queue.add('job', data, optionsOf(opts))).id,
    addBulk: async ({ queue }, all) =>
      idsOf(await queue.addBulk(all.map((it) => ({ name: 'bulk', ...it })))),
    addFlow: async (_, node) => treeOf(await flows.add(flowOf(node))),
    take: ({ worker }) => take(worker),
    async takeLimited(site) {
      const limiter = { max: 2, duration: 3 * HOUR };
      site.limited ??= await open(
        new Worker(site.name, null, { ...workerOptions, name: 'slow', limiter }),
      );
      return take(site.limited);
    },
    async obliterate(site, opts) {
      await site.queue.obliterate(opts);
      site.lastEventId = '0-0';
    },
    // With no limit, Redis lists the waiting and the active backwards.
    clean: async ({ queue }, ...args) => (await queue.clean(...args)).sort(),
    upsertJobScheduler({ queue }, id, repeat, template) {
      const ranEarly = ({ job }) => job.attemptsStarted > 0 && job.opts.prevMillis > Date.now();
      if (repeat.pattern && jobs.some(ranEarly)) return undefined;
      for (const date of ['startDate', 'endDate']) if (date in repeat) repeat[date] += Date.now();
      return queue.upsertJobScheduler(id, repeat, template);
    },
    readQueue: async ({ queue }, types, [start, end], isAscending) => ({
      jobs: idsOf(await queue.getJobs(types, start, end, isAscending)),
      ranges: await queue.getRanges(types, start, end, isAscending),
      counts: await queue.getJobCounts(...types),
      priorities: await queue.getCountsPerPriority([0, 1, 2]),
      dueSoon: await queue.getDelayedCount(Date.now() + 2000),
      completed: await queue.getMetrics('completed', start, end),
      failed: await queue.getMetrics('failed'),
    }),
    readLimits: async ({ queue }, max) => ({
      meta: await queue.getMeta(),
      isMaxed: await queue.isMaxed(),
      left: inHours(await queue.getRateLimitTtl(max)),
    }),
    readSchedulers: async ({ queue }, id, [start, end], isAscending) => [
      await queue.getJobScheduler(id),
      await queue.getJobSchedulers(start, end, isAscending),
      await queue.getJobSchedulersCount(),
    ],
  };

  const onJob = {
    moveToCompleted: async (job, _, ...args) => nextOf(await job.moveToCompleted(...args)),
    async moveToFailed(job, _, ...args) {
      const error = Object.assign(new Error(`attempt ${job.attemptsMade}`), {
        stack: `at ${job.attemptsMade}`,
      });
      return nextOf(await job.moveToFailed(error, ...args));
    },
    moveToDelayed: (job, _, delay, token) => job.moveToDelayed(Date.now() + delay, token),
    moveToWait: async (job, _, token) => inHours(await job.moveToWait(token)),
    moveToWaitingChildren: (job, _, token, child) =>
      job.moveToWaitingChildren(token, child ? { child: refOf(pick(child)) } : {}),
    removeOwnDeduplicationKey: (job) => job.removeDeduplicationKey(),
    async stall(job, { worker }) {
      if (!(await job.extendLock('token', 1))) return 'not locked';
      for (;;) {
        const stalled = await worker.getBackend().moveStalledJobsToWait();
        if (stalled.length > 0) return stalled;
      }
    },
    readJob: async (job, { queue }, [start, end], isAscending) => [
      await queue.getJobLogs(job.id, start, end, isAscending),
      await job.getState(),
      await Promise.all([
        job.isWaiting(),
        job.isActive(),
        job.isDelayed(),
        job.isCompleted(),
        job.isFailed(),
      ]),
    ],
    async readFamily(job, { queue, name }) {
      const pending = await queue.getDependencies(job.id, 'pending', 0, -1);
      const processed = await queue.getDependencies(job.id, 'processed', 0, -1);
      return [
        treeOf(await flows.getFlow({ id: job.id, queueName: name })),
        await job.getChildrenValues(),
        await job.getIgnoredChildrenFailures(),
        await job.getDependenciesCount(),
        ...[pending, processed].map(({ items, jobs, total }) => [
          items.sort(byId),
          jobs.length,
          total,
        ]),
      ];
    },
  };

  const hasLostClaim = ({ id, queueName, deduplicationId }) =>
    deduplicationId &&
    jobs.some(
      ({ job }) =>
        job.queueName === queueName &&
        job.deduplicationId === deduplicationId &&
        job.id !== id &&
        job.id === claims[`${queueName} ${deduplicationId}`] &&
        job.attemptsStarted > 0,
    );

  function call({ name, queue, args }) {
    if (!args[0]?.states) {
      const site = sites.get(queue);
      return onQueue[name] ? onQueue[name](site, ...args) : site.queue[name](...args);
    }
    const [choice, ...rest] = args;
    const job = pick(choice);
    if (!job || (/^moveTo(Completed|Failed)$/.test(name) && hasLostClaim(job))) return undefined;
    return onJob[name] ? onJob[name](job, sites.get(job.queueName), ...rest) : job[name](...rest);
  }

  /** A mark goes last, so that the read never has to wait. */
  async function eventsOf(site) {
    const backend = site.queue.getBackend();
    const markId = await backend.publishEvent({ event: 'mark' }, 10_000);
    const events = [];
    while (site.lastEventId !== markId) {
      const [[, entries]] = await backend.readEvents(site.lastEventId, 10_000);
      site.lastEventId = entries.at(-1)[0];
      events.push(...entries.map(([, fields]) => fields));
    }
    return events
      .slice(0, -1)
      .map((fields) =>
        Object.fromEntries(
          fields.flatMap((field, at) => (at % 2 ? [] : [[field, fields[at + 1]]])),
        ),
      );
  }

  async function jobsOf({ queue, worker }, state) {
    // A worker's own, so that they finish by its options.
    const found = await Promise.all(
      (await queue.getRanges([state], 0, -1, true)).map((id) => Job.fromId(worker, id)),
    );
    return Promise.all(
      found.map(async (job) => {
        if (job.name !== 'part' && !hasFamilies) return { state, job };
        const { unprocessed, failed, ...rest } = await job.getDependencies();
        return {
          state,
          job,
          children: { ...rest, unprocessed: unprocessed.sort(), failed: failed.sort() },
        };
      }),
    );
  }

  let hasFamilies = false;
  return async (step) => {
    hasFamilies ||= JSON.stringify(step).includes('"parent"');
    const outcome = await Promise.resolve(call(step)).then(
      (value) => ({ value }),
      ({ name, message, code }) => ({ error: { name, message, code } }),
    );
    const all = [...sites.values()];
    const { queue } = all[0];
    const [events, lines, schedulers, holders] = await Promise.all([
      Promise.all(all.map(eventsOf)),
      Promise.all(all.flatMap((site) => STATES.map((state) => jobsOf(site, state)))),
      queue.getJobSchedulers(),
      Promise.all(
        all.flatMap((site) =>
          ['first', 'second'].map(async (id) => [
            `${site.name} ${id}`,
            await site.queue.getDeduplicationJobId(id),
          ]),
        ),
      ),
    ]);
    jobs = lines.flat();
    claims = Object.fromEntries(holders);
    return JSON.parse(
      JSON.stringify(
        { ...outcome, events: comparable(step, events), jobs, schedulers, claims },
        withoutNullOffset,
      ),
    );
  };
}
