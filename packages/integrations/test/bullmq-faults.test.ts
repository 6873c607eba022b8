import { expect, test } from 'vitest';
import { simulateGroup } from '../../atomic/test/group.js';
import { queueBackend } from '../src/bullmq/index.js';

// These call the backend as BullMQ does, since its classes keep timers that are not simulated.

const backendOf = (member, options = {}, role = undefined) =>
  queueBackend(member, { inMemory: true })('mail', { connection: {}, ...options }, role);

const add = (member, opts = {}, data = '{}') =>
  backendOf(member).addJob(
    { name: 'send', data, opts, timestamp: member.host.clock.now() },
    opts.jobId,
  );

async function start(options) {
  const group = await simulateGroup({ size: 4, ...options });
  const [leader] = group.withRole('leader');
  const [a, b] = group.withRole('follower');
  const [spare] = group.withRole('none');
  const counts = (member, ...types) => group.settle(backendOf(member).getCounts(types));
  return { ...group, leader, a, b, spare, counts };
}

/** Waits for a job, and takes it. */
async function nextJob(worker, token) {
  for (;;) {
    await worker.waitForJob(5);
    const [job] = await worker.moveToActive(token);
    if (job) return job;
  }
}

const complete = (worker, job, token, value = 'done') =>
  worker.moveToCompleted(job, value, false, token, false);

test('a worker that is frozen past its lock is refused, and the job completes once', async () => {
  const { a, spare, settle, network } = await start();
  const [frozen, other] = [spare, a].map((member) => backendOf(member, { lockDuration: 1000 }));
  await settle(add(a));
  const job = await settle(nextJob(frozen, 'first'));
  network.pause(spare.host, 2000);
  await network.run(1500);
  expect(await settle(other.moveStalledJobsToWait())).toEqual([job.id]);
  await settle(nextJob(other, 'second'));
  await network.run(500);
  await expect(settle(complete(frozen, job, 'first', 'late'))).rejects.toThrow('Lock mismatch');
  await settle(complete(other, job, 'second'));
  expect(await settle(other.isFinished(job.id, true))).toEqual([1, '"done"']);
});

test('a worker that closes during a long job keeps its lock until the job ends', async () => {
  const { a, b, settle, network } = await start();
  const [worker, other] = [a, b].map((member) => backendOf(member, { lockDuration: 1000 }));
  await settle(add(a));
  const job = await settle(nextJob(worker, 'token'));
  a.retire();
  await worker.disconnectBlocking();
  for (let count = 0; count < 20; count++) {
    await network.run(400);
    expect(await settle(worker.extendLocks([job.id], ['token'], 1000))).toEqual([]);
    expect(await settle(other.moveStalledJobsToWait())).toEqual([]);
  }
  await settle(complete(worker, job, 'token'));
});

test('restarts and changes of leader around a scheduled time make one job, and the schedule goes on', async () => {
  const { a, running, withRole, crash, restart, settle, network, seated } = await start({
    disks: true,
  });
  const repeat = { name: 'tick', every: 10_000 };
  const upsert = (member) =>
    backendOf(member).addJobScheduler('tick', undefined, '{}', {}, repeat, {});
  const [firstId] = await settle(upsert(a));
  const firstAt = Number(firstId.split(':')[2]);
  const ran = [];
  for (let round = 0; round < 3; round++) {
    const [doomed] = withRole('leader');
    const worker = backendOf(running().find((it) => it !== doomed));
    await network.run(Math.max(0, firstAt + round * 10_000 - 2 - doomed.host.clock.now()));
    crash(doomed);
    // An application upserts its schedulers at each start.
    const upserted = upsert(restart(doomed));
    const job = await settle(nextJob(worker, 'token'));
    // Twice, as after a stall.
    for (const _ of [1, 2])
      await settle(worker.updateJobSchedulerNextMillis('tick', undefined, '{}', {}, job.id));
    await settle(Promise.all([upserted, complete(worker, job, 'token')]));
    ran.push(Number(job.id.split(':')[2]) - firstAt);
    await seated();
  }
  expect(ran).toEqual([0, 10_000, 20_000]);
  expect(await settle(backendOf(running()[0]).getCounts(['waiting', 'delayed']))).toEqual([0, 1]);
});

test.each([
  ['completes', (worker, job) => complete(worker, job, 'token')],
  ['fails for good', (worker, job) => worker.moveToFailed(job, 'why', false, 'token', false)],
  [
    'is removed',
    (worker, job) =>
      Promise.all([worker.moveJobFromActiveToWait(job.id, 'token'), worker.remove(job.id)]),
  ],
])('a deduplication id is free in the step in which its job %s', async (_, end) => {
  const { a, settle } = await start();
  const worker = backendOf(a);
  const opts = { deduplication: { id: 'once' } };
  const id = await settle(add(a, opts));
  expect(await settle(add(a, opts))).toBe(id);
  const job = await settle(nextJob(worker, 'token'));
  // Sent in one turn, and so applied in one entry.
  const [, next] = await settle(Promise.all([end(worker, job), add(a, opts)]));
  expect(next).not.toBe(id);
});

test.each([0, 1, 2, 3, 4, 5])(
  'an add that was sent %i ms before the leader died makes one job',
  async (afterMs) => {
    const { spare, leader, crash, settle, network, counts } = await start();
    await settle(add(spare));
    const adding = add(spare);
    await network.run(afterMs);
    crash(leader);
    expect(await settle(adding)).toBe('2');
    expect(await counts(spare, 'waiting')).toEqual([2]);
  },
);

test.each([-6, -3, -1, 0, 1, 3])(
  'a job that is added %i ms after a worker begins to wait starts at once',
  async (afterMs) => {
    const { a, spare, settle, network } = await start();
    await settle(backendOf(a).setQueueMeta({ version: 1 }));
    const steps = [() => nextJob(backendOf(spare), 'token'), () => add(a)];
    const [first, second] = afterMs < 0 ? steps.toReversed() : steps;
    const one = first();
    await network.run(Math.abs(afterMs));
    const startedAtMs = network.elapsedMs;
    await settle(Promise.all([one, second()]));
    expect(network.elapsedMs - startedAtMs).toBeLessThan(30);
  },
);

test('a delayed job starts on time, though its producer and the leader are gone', async () => {
  const { a, spare, leader, crash, settle, network } = await start();
  const dueAtMs = network.elapsedMs + 20_000;
  await settle(add(spare, { delay: 20_000 }));
  const started = nextJob(backendOf(a), 'token');
  crash(spare, leader);
  await settle(started);
  expect(network.elapsedMs - dueAtMs).toSatisfy((lateMs) => lateMs > -1 && lateMs < 30);
});

test('the jobs of a member that was seen to crash stall at once, and those of a silent one do not', async () => {
  const { a, b, spare, crash, cutOff, settle, network, counts } = await start({ onOneHost: true });
  for (const member of [spare, b]) {
    await settle(add(a));
    await settle(nextJob(backendOf(member), 'token'));
  }
  await network.run(100);
  crash(spare);
  await network.run(100);
  expect(await counts(a, 'waiting', 'active')).toEqual([1, 1]);
  cutOff(b);
  await network.run(20_000);
  expect(await settle(backendOf(a).moveStalledJobsToWait())).toEqual(['1']);
  expect(await counts(a, 'waiting', 'active')).toEqual([1, 1]);
});

test('a read after a write does not wait for the next batch of commits', async () => {
  const { a, settle } = await start({ delayMs: 0.1 });
  const { clock } = a.host;
  const timeOfRead = async () => {
    await add(a);
    await add(a);
    const startMs = clock.monotonic();
    await backendOf(a).getCounts(['waiting']);
    return clock.monotonic() - startMs;
  };
  expect(await settle(timeOfRead())).toBeLessThan(1);
});

test('an idle worker makes no call', async () => {
  const { a, spare, settle, network, leader } = await start();
  const worker = backendOf(spare);
  await settle(add(a));
  await settle(complete(worker, await settle(nextJob(worker, 'token')), 'token'));
  void nextJob(worker, 'token');
  await network.run(100);
  const { serial } = leader.atomic.jobs.context.copy();
  await network.run(30_000);
  await settle(worker.moveStalledJobsToWait());
  expect(leader.atomic.jobs.context.copy().serial).toBe(serial);
});

test('a full budget fails an add whole, and blocks no finishing, key or lease', async () => {
  const { a, settle, counts } = await start({
    limits: { maxJobBytes: 1_000_000, maxAtomicBytes: 100_000 },
  });
  const backend = backendOf(a);
  const job = { name: 'send', data: JSON.stringify('x'.repeat(100_000)), opts: {}, timestamp: 0 };
  const bulk = (length) => backend.addJobs(Array.from({ length }, () => ({ job })));
  const full = { code: 'STORE_FULL', message: expect.stringContaining('maxJobBytes') };
  await expect(settle(bulk(12))).rejects.toMatchObject(full);
  await settle(bulk(9));
  await expect(settle(bulk(1))).rejects.toMatchObject(full);
  await expect(
    settle(add(a, {}, 'x'.repeat(a.store.limits.maxValueBytes + 1))),
  ).rejects.toMatchObject({
    code: 'VALUE_TOO_LARGE',
  });
  expect(await counts(a, 'waiting')).toEqual([9]);
  await settle(a.keys.set('k', 1));
  expect(await settle(a.acquireLease('job'))).toBeDefined();
  await settle(
    backend.moveToCompleted(await settle(nextJob(backend, 'token')), 1, true, 'token', false),
  );
  await settle(bulk(1));
});

test('with no majority an add rejects, a worker resumes afterwards, and a close ends', async () => {
  const { a, b, cutOff, settle, network } = await start();
  const role = { withBlockingConnection: true };
  const [staying, closing] = [1, 2].map(() => backendOf(a, { lockDuration: 120_000 }, role));
  for (const _ of [1, 2]) await settle(add(b));
  const [first, second] = await settle(
    Promise.all([nextJob(staying, 'one'), nextJob(closing, 'two')]),
  );
  cutOff(a);
  await network.run(30_000);
  await expect(settle(add(a))).rejects.toMatchObject({ code: 'NO_QUORUM' });
  const completed = complete(staying, first, 'one');
  const abandoned = complete(closing, second, 'two').catch((error) => error);
  await network.settle(closing.close(), 6000);
  // BullMQ fails a job whose completion was rejected, which must not cost it an attempt.
  await expect(closing.moveToFailed(second, 'why', false, 'two', false)).rejects.toBe(
    await abandoned,
  );
  network.heal();
  await settle(completed);
  expect(await settle(staying.getCounts(['completed', 'failed']))).toEqual([1, 0]);
});

test('a worker that starts with no majority is listed once there is one', async () => {
  const { a, cutOff, settle, network } = await start();
  cutOff(a);
  const worker = backendOf(a, { name: 'late' }, { withBlockingConnection: true });
  await network.run(20_000);
  network.heal();
  await network.run(30_000);
  expect(await settle(worker.getClientList())).toEqual([expect.stringContaining(':w:late')]);
});

test('it needs voters, and a disk unless it is told otherwise', async () => {
  const { a, add } = await start();
  expect(() => queueBackend(a)).toThrow('inMemory');
  expect(() => queueBackend(add({ atomic: undefined }), { inMemory: true })).toThrow('voters');
});
