import { expect, test } from 'vitest';
import { startMember } from '../../../commands/test/commands.js';
import { bullOn, fillQueues } from './sample-queues.js';

async function start(options = {}) {
  const db = startMember({ voters: 1, ...options });
  await db.ready;
  const get = (path) => fetch(`http://${db.address}${path}`);
  return { db, bull: bullOn(db), get, scrape: async () => (await get('/metrics')).text() };
}

test("metrics have each queue's counts, and the budget", async () => {
  const { bull, scrape } = await start({ limits: { maxJobBytes: 1_000_000 } });
  await fillQueues(bull);
  await bull.queue('a "b"\n').add('private', 'private');
  const text = await scrape();
  expect(text.match(/^uncorded_jobs\{queue="bull:mail",state="[a-z-]+"\} 1$/gm)).toHaveLength(7);
  expect(text).toContain('uncorded_jobs{queue="bull:a \\"b\\"\\n",state="waiting"} 1');
  expect(text).toMatch(/^uncorded_job_queues 4$.*_job_bytes [1-9].*_job_limit_bytes 1000000$/ms);
  expect(text).not.toContain('private');
});

test('stats and metrics list a hundred queues, and count the rest', async () => {
  const { bull, scrape, get } = await start();
  await Promise.all(Array.from({ length: 150 }, (_, n) => bull.queue(`${n}`).add('job', {})));
  const { jobs } = (await (await get('/v1/stats')).json()).atomic;
  expect([jobs.queueCount, jobs.queues.length]).toEqual([150, 100]);
  expect((await scrape()).match(/^uncorded_jobs\{/gm)).toHaveLength(700);
});

test('health warns before the budget is spent, and fails once it is', async () => {
  const { db, bull } = await start({ limits: { maxJobBytes: 100_000 } });
  const mail = bull.queue('mail');
  const findings = () => db.health().findings.filter(({ code }) => code.startsWith('JOBS'));
  await mail.add('large', 'x'.repeat(80_000));
  expect(findings()).toMatchObject([{ code: 'JOBS_NEARLY_FULL', severity: 'warning' }]);
  const fill = async () => {
    for (;;) await mail.add('small', {});
  };
  await expect(fill()).rejects.toMatchObject({ code: 'STORE_FULL' });
  expect(findings()).toMatchObject([
    { code: 'JOBS_FULL', severity: 'fault', advice: expect.stringContaining('maxJobBytes') },
  ]);
  await mail.drain();
  expect(findings()).toEqual([]);
});
