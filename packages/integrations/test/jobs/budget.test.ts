import { once } from 'node:events';
import { expect, test } from 'vitest';
import { simulateGroup } from '../../../atomic/test/group.js';
import { startJobs } from '../bullmq-classes.js';
import { bullOn } from './sample-queues.js';

const MIB = 1024 * 1024;
const full = { code: 'STORE_FULL', message: expect.stringContaining('maxJobBytes') };

async function simulate(maxJobBytes) {
  const group = await simulateGroup({ size: 1, voters: 1, limits: { maxJobBytes } });
  const [member] = group.members;
  return { ...group, bull: bullOn(member), stats: () => member.atomic.jobs.stats() };
}

test('deduplication ids that have run out do not keep the budget full', async () => {
  const { bull, settle, network } = await simulate(30_000);
  const mail = bull.queue('mail');
  const { take } = bull.worker('mail');
  async function fill() {
    for (let n = 0; ; n++) {
      const deduplication = { id: `${n}`.padEnd(1000), ttl: 60_000 };
      await mail.add('send', {}, { deduplication, removeOnComplete: true });
      await (await take()).moveToCompleted(1, 'token', false);
    }
  }
  await expect(settle(fill())).rejects.toMatchObject(full);
  const add = () => settle(bull.queue('other').add('send', 'x'.repeat(10_000)));
  await expect(add()).rejects.toMatchObject(full);
  await network.run(60_000);
  expect(await add()).toMatchObject({ id: '1' });
});

test.each([
  ['a parent', () => ({ parent: { id: 'parent', queue: 'bull:mail' } })],
  ['a deduplication id', (n) => ({ deduplication: { id: `${n}` } })],
])('a bulk of jobs with %s that would pass the budget adds none', async (_, optsOf) => {
  const { bull, settle } = await simulate(2 * MIB);
  const mail = bull.queue('mail');
  await settle(mail.add('parent', {}, { jobId: 'parent' }));
  const jobs = Array.from({ length: 5000 }, (_, n) => ({ name: '', opts: optsOf(n) }));
  await expect(settle(mail.addBulk(jobs))).rejects.toMatchObject(full);
  expect(await settle(mail.getWaitingCount())).toBe(1);
});

test('queues that are only opened stay within the budget', async () => {
  const { bull, network, stats } = await simulate(40_000);
  for (let n = 0; n < 100; n++) bull.queue(`tenant ${n}`).on('error', () => {});
  await network.run(1000);
  expect(stats().queueCount).toBeGreaterThan(5);
  expect(stats().bytes).toBeLessThan(52_000);
});

test('results that are kept stop the workers before they fill the heap, until they are cleaned', async () => {
  const { queue, workerOf } = await startJobs(1, { maxJobBytes: MIB });
  await queue.addBulk(Array.from({ length: 5 }, () => ({ name: 'report' })));
  const worker = workerOf(async () => 'x'.repeat(3.5 * MIB));
  worker.on('error', () => {});
  expect(await once(worker, 'error')).toMatchObject([full]);
  // The fourth began in the step in which the third passed the limit.
  expect(await queue.getJobCounts()).toMatchObject({ completed: 4, active: 0, waiting: 1 });
  await queue.clean(0, 0);
  await expect.poll(() => queue.getCompletedCount(), { timeout: 20_000 }).toBe(1);
}, 60_000);
