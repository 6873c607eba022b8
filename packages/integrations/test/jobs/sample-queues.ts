import { FlowProducer, Queue, Worker } from 'bullmq';
import { expect, onTestFinished } from 'vitest';
import { queueBackend } from '../../src/bullmq/index.js';

const CENTURY_MS = 100 * 365 * 86_400_000;
const SCHEDULE = { every: 86_400_000, startDate: Date.UTC(2100, 0) };

/** BullMQ's classes on that member. Workers take a job only when they are asked to. */
export function bullOn(db, prefix = 'bull') {
  const backend = queueBackend(db, { inMemory: true });
  const options = { connection: {}, prefix };
  const manual = { autorun: false, skipStalledCheck: true, lockDuration: 600_000 };
  return {
    queue: (name) => new Queue(name, options, backend),
    flows: () => new FlowProducer(options, backend),
    worker(name) {
      const worker = new Worker(name, null, { ...options, ...manual }, backend);
      onTestFinished(() => void worker.close(true));
      return { take: () => worker.getNextJob('token', { block: false }) };
    },
  };
}

/** A job in every state, and one of everything else that a queue keeps. */
export async function fillQueues(bull) {
  const mail = bull.queue('mail');
  const { take } = bull.worker('mail');
  await mail.setGlobalConcurrency(7);
  await mail.add('completed', { text: 'Åsa 😀' });
  await (await take()).moveToCompleted({ sent: true }, 'token', false);
  await mail.add('failed', {});
  await (await take()).moveToFailed(new Error('on purpose'), 'token', false);
  await mail.add('active', {});
  const active = await take();
  await active.log('first');
  await active.log('second');
  await active.updateProgress(40);
  await mail.add('waiting', {}, { deduplication: { id: 'until it ends' } });
  await mail.add(
    'prioritized',
    {},
    { priority: 3, deduplication: { id: 'timed', ttl: CENTURY_MS } },
  );
  await mail.add('delayed', {}, { delay: CENTURY_MS });

  const children = ['done', 'to do'].map((name) => ({ name, queueName: 'parts' }));
  await bull
    .flows()
    .add({ name: 'parent', queueName: 'mail', opts: { jobId: 'parent' }, children });
  await (await bull.worker('parts').take()).moveToCompleted(1, 'token', false);

  const timers = bull.queue('timers');
  await timers.upsertJobScheduler('daily', SCHEDULE, { data: { n: 1 } });
  await timers.pause();
}

/** Checks for all that `fillQueues` made, and that its flow and its ids go on. */
export async function expectFilled(bull, { isActiveKept }) {
  const mail = bull.queue('mail');
  const names = async (state) => (await mail.getJobs(state, 0, -1, true)).map((it) => it.name);
  expect(await names('active')).toEqual(isActiveKept ? ['active'] : []);
  expect(await names('waiting')).toEqual(isActiveKept ? ['waiting'] : ['active', 'waiting']);
  for (const state of ['completed', 'failed', 'prioritized', 'delayed'])
    expect(await names(state)).toEqual([state]);
  expect(await names('waiting-children')).toEqual(['parent']);
  expect(await mail.getJob('1')).toMatchObject({
    data: { text: 'Åsa 😀' },
    returnvalue: { sent: true },
    attemptsMade: 1,
  });
  expect(await mail.getJob('2')).toMatchObject({ failedReason: 'on purpose' });
  expect(await mail.getJob('3')).toMatchObject({ progress: 40 });
  expect(await mail.getJobLogs('3')).toEqual({ logs: ['first', 'second'], count: 2 });
  expect(await mail.getGlobalConcurrency()).toBe(7);
  expect(await mail.getDeduplicationJobId('until it ends')).toBe('4');
  expect(await mail.getDeduplicationJobId('timed')).toBe('5');
  expect((await mail.add('next', {})).id).toBe('8');

  const timers = bull.queue('timers');
  expect(await timers.isPaused()).toBe(true);
  expect(await timers.getJobSchedulers()).toMatchObject([
    { key: 'daily', ...SCHEDULE, template: { data: { n: 1 } } },
  ]);
  expect(await timers.getDelayedCount()).toBe(1);

  await (await bull.worker('parts').take()).moveToCompleted(2, 'token', false);
  const parent = await mail.getJob('parent');
  expect(await parent.getState()).toBe('waiting');
  expect(Object.values(await parent.getChildrenValues()).sort()).toEqual([1, 2]);
}
