import { queueKind } from '@uncorded/queue/internal';
import { decodeValue, encodeValue } from '@uncorded/store';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { startJobs } from './bullmq-classes.js';

// A message that does not fit its schema closes a link, and an entry that throws stops every voter.

const MAX = Number.MAX_SAFE_INTEGER;
const odd = fc.constantFrom(
  ...[
    undefined,
    null,
    true,
    false,
    NaN,
    Infinity,
    -Infinity,
    -0,
    -1,
    0.5,
    1e-320,
    MAX,
    -MAX,
    1e308,
    1n,
  ],
  ...['', '0', '5', '-5', 'Infinity', '1e999', '__proto__', '\ud800', 'a:b', 'x'.repeat(9000)],
  ...[[], [1], {}, new Date(0), new Date(NaN), Symbol('odd'), () => {}],
);
/** Mostly a good value, so that calls get past their first check. */
const or = (...good) => fc.oneof({ weight: 4, arbitrary: fc.constantFrom(...good) }, odd);
const some = (fields) =>
  fc.record(
    Object.fromEntries(
      Object.entries(fields).map(([name, value]) => [
        name,
        fc.oneof({ weight: 2, arbitrary: fc.constant(undefined) }, value),
      ]),
    ),
  );

const [number, flag, id, token] = [
  or(1, 2),
  or(true, false),
  or('ann', 'bob', '1', '2'),
  or('token', '0'),
];
const state = or('completed', 'failed', 'wait', 'delayed', 'active', 'waiting-children');
const keep = fc.oneof(number, some({ count: number, age: number, limit: number }));
const ref = fc.record({ id, queue: or('bull:mail') });
const options = some({
  ...Object.fromEntries(
    ['delay', 'priority', 'attempts', 'backoff', 'timestamp', 'keepLogs'].map((it) => [it, number]),
  ),
  jobId: or('ann', 'bob'),
  lifo: flag,
  removeOnComplete: keep,
  removeOnFail: keep,
});
const related = fc.oneof(
  fc.constant({}),
  some({ parent: ref, failParentOnFailure: flag, repeatJobKey: id }),
  fc.record({ parent: ref }),
  fc.record({
    deduplication: fc.record({
      id,
      ttl: number,
      replace: flag,
      reschedule: flag,
      keepLastIfActive: flag,
    }),
  }),
);
const allOptions = fc.tuple(options, related).map(([own, more]) => ({ ...own, ...more }));
const leaf = fc.record({ name: id, queueName: or('mail'), data: odd, opts: options });
const repeat = fc
  .tuple(
    fc.oneof(fc.record({ every: number }), fc.record({ pattern: or('* * * * *'), tz: or('UTC') })),
    some({ offset: number, limit: number, startDate: number }),
  )
  .map(([kind, more]) => ({ ...kind, ...more }));

const calls = (target, table) =>
  Object.entries(table).map(([name, args]) =>
    fc.tuple(fc.constant(target), fc.constant(name), fc.tuple(...args)),
  );
const [add] = calls('queue', { add: [id, odd, allOptions] });
const [take] = calls('worker', { getNextJob: [token, fc.constant({ block: false })] });
const step = fc.oneof(
  { weight: 10, arbitrary: add },
  { weight: 10, arbitrary: take },
  ...calls('flows', {
    add: [
      fc
        .tuple(leaf, fc.array(leaf, { maxLength: 2 }))
        .map(([node, children]) => ({ ...node, children })),
    ],
  }),
  ...calls('queue', {
    upsertJobScheduler: [id, repeat, some({ name: id, data: odd, opts: options })],
    removeJobScheduler: [id],
    setGlobalConcurrency: [or(100)],
    setGlobalRateLimit: [or(100), fc.oneof(number, odd)],
    rateLimit: [number],
    removeRateLimitKey: [],
    removeDeduplicationKey: [id],
    remove: [id, some({ removeChildren: flag })],
    addJobLog: [id, odd, number],
    updateJobProgress: [id, odd],
    drain: [flag],
    clean: [number, number, state],
    retryJobs: [some({ state, count: number })],
    promoteJobs: [some({ count: number })],
    trimEvents: [number],
  }),
  ...calls('backend', {
    publishEvent: [fc.record({ event: id, field: odd }), number],
    moveStalledJobsToWait: [],
  }),
  ...calls('job', {
    moveToCompleted: [odd, token, flag],
    moveToFailed: [fc.record({ message: odd, stack: odd }), token, flag],
    moveToDelayed: [number, token],
    moveToWait: [token],
    moveToWaitingChildren: [token, some({ child: fc.oneof(ref, odd) })],
    extendLock: [token, number],
    updateData: [odd],
    clearLogs: [number],
    changeDelay: [number],
    changePriority: [some({ priority: number, lifo: flag })],
    promote: [],
    retry: [state, some({ resetAttemptsMade: flag })],
    removeChildDependency: [],
    removeUnprocessedChildren: [],
    removeDeduplicationKey: [],
  }),
);
const workerOptions = some({
  name: id,
  lockDuration: or(30_000),
  maxStalledCount: fc.constantFrom(0, 0.5, NaN, Infinity),
  limiter: fc.record({ max: or(100), duration: number }),
  metrics: fc.record({ maxDataPoints: number }),
  removeOnComplete: keep,
});

test('no input makes a call, a reply or a snapshot that another member would refuse', async () => {
  const { db, queue, flows, workerOf } = await startJobs();
  const { context } = db.atomic.jobs;
  const faults = [];
  const check = (schema, value) => {
    const { error } = schema.safeParse(decodeValue(encodeValue(value)));
    if (error) faults.push({ value, issues: error.issues });
  };
  const call = context.caller.call.bind(context.caller);
  const applied = new Set();
  vi.spyOn(context.caller, 'call').mockImplementation(async (operation, ...rest) => {
    if (!Object.hasOwn(queueKind.operations, operation.op)) return call(operation, ...rest);
    try {
      check(queueKind.operations[operation.op].input, operation);
      const result = await call(operation, ...rest);
      check(queueKind.results, result);
      applied.add(operation.op);
      return result;
    } catch (error) {
      faults.push({ operation, error });
      throw error;
    }
  });

  const sequence = fc.tuple(workerOptions, fc.array(step, { minLength: 60, maxLength: 60 }));
  const runs = {
    seed: Number(process.env.SEED ?? 1),
    numRuns: Number(process.env.SEEDS ?? 40),
    unbiased: true,
  };
  for (const [options, steps] of fc.sample(sequence, runs)) {
    const worker = await attempt(() =>
      workerOf(null, { ...options, maxStalledCount: options.maxStalledCount ?? 1 }),
    );
    worker?.on('error', () => {});
    // Or a call for a job that fails would pause.
    await worker?.disconnect();
    const targets = { queue, flows, worker, backend: worker?.getBackend(), job: undefined };
    for (const [target, name, args] of steps) {
      const result = await attempt(() => targets[target]?.[name](...args));
      if (result?.moveToCompleted && (name === 'getNextJob' || !targets.job)) targets.job = result;
    }
    const queues = context.copy();
    const restored = queueKind.create(queues.group);
    for (const [item] of queues.snapshot()) {
      check(queueKind.items[item.is], item);
      restored.restore(decodeValue(encodeValue(item)));
    }
    expect(faults).toEqual([]);
    // Or members would disagree on whether an add has room.
    expect([restored.usedBytes, restored.bytes]).toEqual([queues.usedBytes, queues.bytes]);
    await worker?.close();
    await queue.obliterate({ force: true });
  }
  expect(applied.size).toBeGreaterThan(28);
});

/** Bad input may be refused. */
const attempt = (act) =>
  Promise.resolve()
    .then(act)
    .catch(() => undefined);

test('a job with every part at its limit crosses links, and one byte more is refused', async () => {
  const maxValueBytes = 2 * 1024 * 1024;
  const { queue, take, members } = await startJobs(3, {
    maxValueBytes,
    maxFrameBytes: 3 * 1024 * 1024,
  });
  const jsonOf = (bytes) => 'x'.repeat(bytes - 2);
  const [value, note] = [jsonOf(maxValueBytes), jsonOf(1024 * 1024)];
  const tooLarge = { code: 'VALUE_TOO_LARGE' };
  await expect(queue.add('send', `${value}x`)).rejects.toMatchObject(tooLarge);
  await expect(queue.add('send', {}, { note })).rejects.toMatchObject(tooLarge);
  await expect(queue.add('send', {}, { jobId: 'x'.repeat(8193) })).rejects.toThrow(
    'The id is over 8192',
  );
  await expect(queue.remove(value)).rejects.toThrow('The id is over 8192');

  await queue.add('send', value, { attempts: 2, note: note.slice(100) });
  const job = await take();
  await expect(job.updateProgress(`${note}x`)).rejects.toMatchObject(tooLarge);
  await job.updateProgress(note);
  await job.moveToFailed(new Error('€'.repeat(maxValueBytes)), 'token');
  const again = await take();
  await expect(again.moveToCompleted(`${value}x`, 'token')).rejects.toMatchObject(tooLarge);
  await again.moveToCompleted(value, 'token');
  expect(await queue.getJobState(job.id)).toBe('completed');
  expect(members.map((db) => db.stats().links.open)).toEqual([2, 2, 2]);
});

test('options that are used once a job has run are checked before it does', async () => {
  const { queue, workerOf } = await startJobs();
  for (const opts of [
    { removeOnComplete: { age: '1h' } },
    { removeOnFail: 'all' },
    { attempts: 'many' },
  ])
    await expect(queue.add('pay', {}, opts)).rejects.toMatchObject({ code: 'INVALID_OPTION' });

  const job = await queue.add('pay', {});
  const pay = vi.fn(async () => {});
  const unfit = workerOf(pay, { removeOnComplete: { age: '1h' } });
  const error = await new Promise((resolve) => unfit.on('error', resolve));
  expect(error.message).toContain('The age of jobs to keep');
  workerOf(pay, { removeOnComplete: { count: Infinity, age: Infinity } });
  await expect.poll(() => job.getState()).toBe('completed');
  expect(pay).toHaveBeenCalledOnce();
});
