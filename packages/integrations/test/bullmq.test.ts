import { once } from 'node:events';
import { QueueEventsProducer, RateLimitError } from 'bullmq';
import { describe, expect, test } from 'vitest';
import { startJobs } from './bullmq-classes.js';

// `peers/bullmq-redis.test.ts` compares single calls with Redis. These have what it cannot: running
// workers, lifetimes that end, and the cases in which we differ.

const idsOf = (jobs) => jobs.map(({ id }) => id);
const part = (jobId, children = [], opts = {}) => ({
  name: 'part',
  queueName: 'mail',
  opts: { jobId, ...opts },
  children,
});

describe('with a running worker', () => {
  test('a flow ends with its parent, whose result reaches the producer', async () => {
    const { flows, workerOf, eventsOf } = await startJobs(3);
    const events = eventsOf();
    workerOf(async (job) => [job.id, ...Object.values(await job.getChildrenValues())].join('+'));
    const { job } = await flows.add(part('parent', [part('child')]));
    expect(await job.waitUntilFinished(events)).toBe('parent+child');
  });

  test.for(['paused', 'at its concurrency'])('a delay ends in a queue that is %s', async (how) => {
    const { queue, workerOf } = await startJobs();
    await (how === 'paused' ? queue.pause() : queue.setGlobalConcurrency(0));
    workerOf(async () => {}, { drainDelay: 600 });
    const job = await queue.add('send', {}, { delay: 20 });
    await expect.poll(() => job.getState()).toBe('waiting');
    await (how === 'paused' ? queue.resume() : queue.removeGlobalConcurrency());
    await expect.poll(() => job.getState()).toBe('completed');
  });

  test('a job runs again after its backoff, and after a rate limit that it set', async () => {
    const { queue, workerOf } = await startJobs();
    const worker = workerOf(
      async ({ attemptsStarted }) => {
        if (attemptsStarted === 1) throw new Error('not yet');
        if (attemptsStarted === 2) throw await queue.rateLimit(20).then(() => new RateLimitError());
      },
      { limiter: { max: 1, duration: 20 }, drainDelay: 600, autorun: false },
    );
    await queue.add('send', {}, { attempts: 2, backoff: 20 });
    worker.run();
    const [job] = await once(worker, 'completed');
    expect(job).toMatchObject({ attemptsStarted: 3, attemptsMade: 2 });
  });

  test('a worker that is ready has asked for a job before the next add', async () => {
    const { queue, workerOf } = await startJobs(3);
    const worker = workerOf(async () => {});
    const first = Promise.race(
      ['drained', 'active'].map((name) => once(worker, name).then(() => name)),
    );
    await worker.waitUntilReady();
    await queue.add('send', {});
    expect(await first).toBe('drained');
  });

  test('a job fails once it has stalled too often, and does not run', async () => {
    const { queue, workerOf, take } = await startJobs();
    await queue.add('send', {});
    await (await take()).extendLock('token', 1);
    const worker = workerOf(async () => {}, { stalledInterval: 5, maxStalledCount: 0 });
    const [, error] = await once(worker, 'failed');
    expect(error.message).toBe('job stalled more than allowable limit');
  });

  test('workers and readers of events are listed until they close', async () => {
    const { queue, workerOf, eventsOf } = await startJobs();
    const [worker, events] = [workerOf(null, { name: 'ann' }), eventsOf()];
    await Promise.all([worker.waitUntilReady(), events.waitUntilReady()]);
    const listed = async () =>
      [...(await queue.getWorkers()), ...(await queue.getQueueEvents())].map(
        ({ rawname }) => rawname,
      );
    expect(await listed()).toEqual(['bull:bWFpbA==', 'bull:bWFpbA==:w:ann', 'bull:bWFpbA==:qe']);
    await Promise.all([worker.close(), events.close()]);
    expect(await listed()).toEqual(['bull:bWFpbA==']);
  });
});

test("a reader goes on after an event's id, and hears an application's own events", async () => {
  const { queue, backend, eventsOf } = await startJobs();
  const first = eventsOf();
  await first.waitUntilReady();
  const [[, lastEventId]] = await Promise.all([once(first, 'waiting'), queue.add('send', {})]);
  const producer = new QueueEventsProducer('mail', { connection: {} }, backend);
  await producer.publishEvent({ eventName: 'greeting', to: 'ann' });
  const second = eventsOf({ lastEventId });
  const heard = await Promise.race([once(second, 'waiting'), once(second, 'greeting')]);
  expect(heard[0]).toEqual({ to: 'ann' });
});

test('the oldest events make room for a long result, however many queues there are', async () => {
  const { db, queue, flows, take, eventsOf } = await startJobs();
  await flows.addBulk(
    Array.from({ length: 100 }, (_, at) => ({ name: 'idle', queueName: `other-${at}` })),
  );
  const events = eventsOf();
  await events.waitUntilReady();
  const result = 'x'.repeat(5_000_000);
  for (let count = 0; count < 8; count++) {
    await queue.add('send', {}, { removeOnComplete: true });
    const heard = once(events, 'completed');
    await (await take()).moveToCompleted(result, 'token', false);
    expect((await heard)[0].returnvalue.length).toBe(result.length);
  }
  expect(db.atomic.jobs.context.copy().eventBytes).toBeLessThan(32 * 1024 * 1024);
});

test('a deduplication id is free once its ttl has passed, though its job waits', async () => {
  const { queue } = await startJobs();
  const add = () => queue.add('send', {}, { deduplication: { id: 'ann', ttl: 20 } });
  await add();
  await expect.poll(() => queue.getDeduplicationJobId('ann')).toBe(null);
  expect((await add()).id).toBe('2');
});

test('the duplicate that waits for a running job outlasts the removal of its id', async () => {
  const { queue, take } = await startJobs();
  const add = (data) =>
    queue.add('send', data, { deduplication: { id: 'ann', keepLastIfActive: true } });
  await add('first');
  const job = await take();
  await add('last');
  await queue.removeDeduplicationKey('ann');
  await job.moveToCompleted('done', 'token', false);
  expect((await take()).data).toBe('last');
});

test('removing the unprocessed children spares those that run or have failed', async () => {
  const { queue, flows, take } = await startJobs();
  const { job } = await flows.add(
    part(
      'parent',
      ['failed', 'active', 'idle'].map((id) => part(id)),
    ),
  );
  await (await take()).moveToFailed(new Error('no'), 'token');
  await take();
  await job.removeUnprocessedChildren();
  expect(idsOf(await queue.getJobs()).sort()).toEqual(['active', 'failed', 'parent']);
});

test('a clean takes several steps if the ids are long', async () => {
  const { queue } = await startJobs();
  const ids = Array.from({ length: 300 }, (_, at) => `${at}`.padEnd(8000, 'x'));
  await queue.addBulk(ids.map((jobId) => ({ name: 'send', data: {}, opts: { jobId } })));
  expect(await queue.clean(0, 299, 'wait')).toEqual(ids.slice(0, 299));
});

describe('unlike on Redis', () => {
  test('obliterate removes the jobs that wait for children in another queue', async () => {
    const { queue, flows } = await startJobs();
    await flows.add(part('parent', [{ ...part('child'), queueName: 'video' }]));
    await queue.obliterate();
    expect(await queue.getJobs()).toEqual([]);
  });

  test('the oldest jobs go first when more are past their age than its limit', async () => {
    const { queue, take } = await startJobs();
    for (const removeOnComplete of [false, false, { age: 0, limit: 1 }]) {
      await queue.add('send', {}, { removeOnComplete });
      await (await take()).moveToCompleted('done', 'token', false);
    }
    expect(idsOf(await queue.getCompleted())).toEqual(['3', '2']);
  });

  test('a duplicate that was kept waits for the job that holds its id, and for no other', async () => {
    const { queue, take } = await startJobs();
    const add = () =>
      queue.add('send', {}, { deduplication: { id: 'ann', keepLastIfActive: true } });
    const former = await add().then(() => take());
    await queue.removeDeduplicationKey('ann');
    const holder = await add().then(() => take());
    await add();
    await former.moveToCompleted('done', 'token', false);
    expect(await queue.getWaitingCount()).toBe(0);
    await holder.moveToCompleted('done', 'token', false);
    expect(await queue.getWaitingCount()).toBe(1);
  });

  test('a duplicate that was kept overwrites no job', async () => {
    const { queue, take } = await startJobs();
    const deduplication = { id: 'ann', keepLastIfActive: true };
    await queue.add('send', 'running', { deduplication });
    const job = await take();
    await queue.add('send', 'kept', { deduplication, jobId: 'bob' });
    await queue.add('send', 'added', { jobId: 'bob' });
    await job.moveToCompleted('done', 'token', false);
    expect((await queue.getWaiting()).map(({ data }) => data)).toEqual(['added']);
  });

  test('an upsert leaves alone the job that ran early, and the schedule goes on', async () => {
    const { queue, take } = await startJobs();
    const upsert = (data) => queue.upsertJobScheduler('yearly', { pattern: '0 0 1 1 *' }, { data });
    await (await upsert('old')).promote();
    const early = await take();
    const next = await upsert('new');
    await early.moveToCompleted('done', 'token', false);
    await expect(next.remove()).rejects.toThrow('belongs to a job scheduler');
    await next.promote();
    expect((await take()).data).toBe('new');
    expect(await queue.getJobCounts('completed', 'delayed')).toEqual({ completed: 1, delayed: 1 });
  });

  test("a job that is finished with the token '0' loses its lock", async () => {
    const { queue, take } = await startJobs();
    const { id } = await queue.add('send', {});
    await (await take()).moveToCompleted('done', '0', false);
    expect(await queue.remove(id)).toBe(1);
  });
});
