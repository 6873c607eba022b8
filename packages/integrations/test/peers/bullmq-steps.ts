import fc from 'fast-check';
import { waits } from '../reference/compare.js';

// Calls of BullMQ as plain data. `bullmq-application.ts` plays them.
//
// They avoid these cases, in which we differ from Redis on purpose. `bullmq.test.ts` has our outcomes.
// - `obliterate` leaves jobs that wait for children in Redis. We remove them.
// - When more finished jobs are past their `age` than its `limit`, Redis removes the newest of those. We remove the oldest.
// - A job kept by `keepLastIfActive` overwrites a job that has its `jobId` in Redis. We keep the earlier job.
// - Redis adds such a job when any job with that deduplication id ends. We wait for the one that holds the id.
// - An upsert whose pattern next falls on a job that ran early overwrites that job in Redis. We add another.
// - A job that is finished with the token '0' keeps its lock in Redis. We release it.

export const QUEUES = ['mail', 'video'];
/** Redis counts lifetimes by its own clock, so none may end during a sequence. */
export const HOUR = 3_600_000;

const oneOf = fc.constantFrom;
/** An object in which each field is there one time in `odds`. */
const someOf = (fields, odds = 4) =>
  fc
    .tuple(
      ...Object.entries(fields).map(([name, value]) =>
        fc.oneof(
          { weight: odds - 1, arbitrary: fc.constant({}) },
          value.map((it) => ({ [name]: it })),
        ),
      ),
    )
    .map((parts) => Object.assign({}, ...parts));
const merged = (...parts) => fc.tuple(...parts).map((all) => Object.assign({}, ...all));

const yes = fc.constant(true);
const flag = fc.boolean();
const queue = oneOf(QUEUES[0], QUEUES[0], QUEUES[0], QUEUES[1]);
const data = oneOf({}, { n: 1 }, 'text', 0, null, ['é', '😀']);
const delay = oneOf(1000, 5000, 90_000);
const priority = oneOf(1, 2, 2 ** 21 - 1);
const keep = oneOf(
  true,
  false,
  0,
  1,
  2,
  { count: 1 },
  { age: 3 },
  { age: 60, count: 2 },
  { age: 1, limit: 100 },
);
const range = fc.tuple(oneOf(0, 0, 1, 2, -2), oneOf(-1, -1, 0, 1, 5, -2));
export const STATES = [
  'waiting',
  'prioritized',
  'delayed',
  'waiting-children',
  'active',
  'completed',
  'failed',
];

/** Stands for one of the jobs that there are then: mostly one in such a state, if there is any. */
const job = (...states) =>
  fc.record({ states: oneOf(states, states, states, []), nth: fc.nat(20) });
const token = fc.oneof({ weight: 12, arbitrary: oneOf('token') }, oneOf('another'));

const template = merged(
  someOf(
    { priority, lifo: yes, removeOnComplete: keep, removeOnFail: keep, keepLogs: oneOf(1, 2) },
    6,
  ),
  someOf(
    {
      attempts: oneOf(2, 3),
      backoff: oneOf(1000, { type: 'exponential', delay: 2000 }),
      stackTraceLimit: oneOf(0, 1),
    },
    3,
  ),
);
const onFailure = oneOf(
  {},
  { failParentOnFailure: true },
  { continueParentOnFailure: true },
  { ignoreDependencyOnFailure: true },
  { removeDependencyOnFailure: true },
);
const deduplicationId = oneOf('first', 'first', 'second');
const deduplication = merged(
  fc.record({ id: deduplicationId }),
  someOf(
    { ttl: oneOf(HOUR), extend: yes, replace: yes, reschedule: yes, keepLastIfActive: yes },
    3,
  ),
);
const plain = merged(template, someOf({ delay }), someOf({ jobId: oneOf('ann', 'bob') }, 6));
const deduplicated = merged(plain, someOf({ delay }, 2), fc.record({ deduplication })).map(
  (opts) => (opts.deduplication.keepLastIfActive ? { ...opts, jobId: undefined } : opts),
);
const child = merged(plain, onFailure, fc.record({ parent: job('active', 'waiting-children') }));

const node = (depth) =>
  fc.record({
    queueName: queue,
    data,
    opts: merged(template, someOf({ delay }, 8), onFailure),
    children: depth ? fc.array(node(depth - 1), { maxLength: depth + 1 }) : fc.constant([]),
  });

const schedulerId = oneOf('daily', 'daily', 'a:b');
/** The dates count from the time of the step. */
const repeat = merged(
  fc.oneof(
    merged(fc.record({ every: oneOf(1000, 7000) }), someOf({ offset: oneOf(300, 9000) }, 5)),
    merged(
      fc.record({ pattern: oneOf('*/2 * * * * *', '0 * * * *') }),
      someOf({ tz: oneOf('Asia/Kolkata'), immediately: yes }),
    ),
  ),
  someOf({ limit: oneOf(1, 3), startDate: oneOf(-2500, 2500), endDate: oneOf(8000) }, 5),
);

const call = (weight, name, ...args) => ({
  weight,
  arbitrary: fc.record({ name: oneOf(name), queue, args: fc.tuple(...args) }),
});

const working = [
  call(22, 'take'),
  call(10, 'moveToCompleted', job('active'), oneOf(undefined, 0, 'done', { n: 2 }), token, flag),
  call(12, 'moveToFailed', job('active'), token, flag),
  call(1, 'moveToDelayed', job('active'), oneOf(0, 1000), token),
  call(1, 'moveToWait', job('active'), token),
  call(1, 'stall', job('active')),
  call(1, 'remove', job(), fc.record({ removeChildren: flag })),
  call(
    2,
    'retry',
    job('failed'),
    oneOf('failed'),
    someOf({ resetAttemptsMade: yes, resetAttemptsStarted: yes }),
  ),
  call(1, 'retry', job('completed'), oneOf('completed')),
  call(1, 'promote', job('delayed')),
  call(1, 'clean', oneOf(0, 2000), oneOf(0, 0, 1, 2), oneOf(...STATES)),
  { weight: 6, arbitrary: waits(1000, 3000, 61_000) },
];
const inBulk = [
  call(1, 'drain', flag),
  call(1, 'retryJobs', someOf({ state: oneOf('completed'), count: oneOf(1) }, 2)),
  call(1, 'promoteJobs', someOf({ count: oneOf(1) })),
];
const obliterate = call(1, 'obliterate', fc.record({ force: flag }));
const editing = [
  call(1, 'changeDelay', job('delayed'), oneOf(0, 500, 7000)),
  call(2, 'changePriority', job('waiting', 'prioritized'), someOf({ priority, lifo: yes }, 2)),
];

/** Each theme has its own sequences, so that its calls meet often. */
export const themes = {
  'jobs, with their options and getters': fc.oneof(
    call(20, 'add', data, plain),
    call(3, 'addBulk', fc.array(fc.record({ data, opts: plain }), { maxLength: 4 })),
    call(1, 'updateData', job(), data),
    call(1, 'updateProgress', job(), oneOf(5, 'half', { of: 2 }, true)),
    call(3, 'log', job('active'), oneOf('a row', '')),
    call(1, 'clearLogs', job('active'), oneOf(undefined, 1)),
    call(1, 'extendLock', job('active'), token, oneOf(HOUR)),
    call(2, 'readJob', job('active'), range, flag),
    call(4, 'readQueue', fc.subarray([...STATES, 'wait']), range, flag),
    ...working,
    ...inBulk,
    obliterate,
    ...editing,
  ),
  'pauses and limits': fc.oneof(
    call(20, 'add', data, plain),
    call(2, 'pause'),
    call(3, 'resume'),
    call(2, 'setGlobalConcurrency', oneOf(0, 1, 2)),
    call(2, 'removeGlobalConcurrency'),
    call(2, 'setGlobalRateLimit', oneOf(1, 3), oneOf(HOUR)),
    call(2, 'removeGlobalRateLimit'),
    call(1, 'rateLimit', oneOf(2 * HOUR)),
    call(3, 'removeRateLimitKey'),
    call(6, 'takeLimited'),
    call(6, 'readLimits', oneOf(undefined, 1, 2)),
    ...working,
  ),
  flows: fc.oneof(
    call(6, 'addFlow', node(2)),
    call(1, 'addFlow', merged(node(1), fc.record({ opts: child }))),
    call(4, 'add', data, child),
    call(3, 'moveToWaitingChildren', job('active'), token, fc.option(job())),
    call(1, 'removeChildDependency', job()),
    call(1, 'removeUnprocessedChildren', job('waiting-children')),
    call(3, 'readFamily', job('waiting-children')),
    ...working,
    ...working.slice(0, 3),
    ...inBulk,
    ...editing,
  ),
  deduplication: fc.oneof(
    call(25, 'add', data, deduplicated),
    call(2, 'addBulk', fc.array(fc.record({ data, opts: deduplicated }), { maxLength: 3 })),
    call(1, 'removeDeduplicationKey', deduplicationId),
    call(1, 'removeOwnDeduplicationKey', job()),
    ...working,
    ...inBulk,
    obliterate,
  ),
  schedulers: fc.oneof(
    call(
      12,
      'upsertJobScheduler',
      schedulerId,
      repeat,
      someOf({ name: oneOf('tick'), data, opts: template }, 2),
    ),
    call(2, 'removeJobScheduler', schedulerId),
    call(1, 'pause'),
    call(3, 'resume'),
    call(2, 'readSchedulers', schedulerId, range, flag),
    { weight: 6, arbitrary: waits(500, 1000, 7000) },
    ...working,
    ...inBulk,
    obliterate,
    ...editing,
  ),
};
