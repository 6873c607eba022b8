import { expect, test, vi } from 'vitest';
import { simulateGroup } from '../../atomic/test/group.js';
import { queueBackend } from '../src/bullmq/index.js';

// Calls of one turn may travel as one operation. Each must still end as it would alone.

async function start(options = {}) {
  const group = await simulateGroup({ size: 3, ...options });
  const [member] = group.withRole('follower');
  const backend = queueBackend(member, { inMemory: true })('mail', { connection: {} }, undefined);
  const add = (data, opts = {}, name = 'send') =>
    backend.addJob({ name, data: JSON.stringify(data), opts, timestamp: 1 }, opts.jobId);
  const all = (calls) => group.settle(Promise.all(calls));
  const outcomes = async (calls) =>
    (await group.settle(Promise.allSettled(calls))).map((it) => it.value ?? it.reason.code);
  const take = async (count) =>
    (await all(Array.from({ length: count }, (_, at) => backend.moveToActive(`t${at}`)))).map(
      ([job]) => job,
    );
  const complete = (job, token) => backend.moveToCompleted(job, `of ${job.id}`, false, token, true);
  // A member's first write waits for its id.
  await group.settle(backend.pause(false));
  const call = vi.spyOn(member.atomic.jobs.context.caller, 'call');
  const sent = () => call.mock.calls.splice(0).map(([{ op }]) => op);
  return { ...group, backend, add, all, outcomes, take, complete, sent };
}

test('the adds of a turn are one operation, and each job keeps what is its own', async () => {
  const { backend, add, all, sent } = await start();
  const given = [
    ['a', {}, 'send'],
    ['b', {}, 'send'],
    ['c', {}, 'bounce'],
    ['d', { priority: 3 }, 'bounce'],
    ['e', { priority: 3 }, 'bounce'],
    ['f', { jobId: 'own' }, 'send'],
  ];
  const ids = await all(given.map((it) => add(...it)));
  expect(sent()).toEqual(['addJobs']);
  expect(ids).toEqual(['1', '2', '3', '4', '5', 'own']);
  const jobs = await all(ids.map((id) => backend.getJobData(id)));
  expect(jobs.map(({ data, opts, name }) => [JSON.parse(data), opts, name])).toEqual(given);
});

test('like adds with one id, or one deduplication id, make one job', async () => {
  const { add, all } = await start();
  const twice = (opts) => [add('first', opts), add('second', opts)];
  const ids = await all([...twice({ deduplication: { id: 'd' } }), ...twice({ jobId: 'own' })]);
  expect(ids).toEqual(['1', '1', 'own', 'own']);
});

test('no other call overtakes an add of its turn', async () => {
  const { backend, add, all } = await start();
  const calls = [
    add('a'),
    add('b'),
    backend.remove('2'),
    add('c'),
    backend.getRanges(['waiting'], 0, 9),
  ];
  expect((await all(calls)).at(-1)).toEqual([['3', '1']]);
});

test('an add that fits the budget does not fail with one that does not', async () => {
  const { add, outcomes } = await start({ limits: { maxJobBytes: 20_000 } });
  expect(await outcomes([add('a'), add('x'.repeat(30_000)), add('c')])).toEqual([
    '1',
    'STORE_FULL',
    '2',
  ]);
});

test('the completions of a turn are one operation, and a refusal is only of its job', async () => {
  const { backend, add, all, outcomes, take, complete, sent } = await start();
  await all([1, 2, 3, 4, 5].map((it) => add(it)));
  const [a, b, c] = await take(3);
  sent();
  const [first, second, third] = await outcomes([
    complete(a, 't0'),
    complete(b, 'stale'),
    complete(c, 't2'),
  ]);
  expect(sent()).toEqual(['completeJobs']);
  expect([first.result[1], second, third.result[1]]).toEqual(['4', -6, '5']);
  const [stored] = await all([backend.getJobData('3')]);
  expect(stored).toMatchObject({ returnvalue: '"of 3"', finishedOn: third.finishedOn });
  expect(await all([backend.extendLocks(['4', '5'], ['t0', 't2'], 1000)])).toEqual([[]]);
});

test('each completion gets its next job, though all of those would not fit a frame', async () => {
  const { add, all, take, complete } = await start();
  const count = 40;
  await all(Array.from({ length: count }, (_, at) => add(at)));
  for (let left = count; left > 0; left--) await all([add('x'.repeat(500_000))]);
  const ends = await all((await take(count)).map((job, at) => complete(job, `t${at}`)));
  expect(new Set(ends.map(({ result }) => result[0].id)).size).toBe(count);
});
