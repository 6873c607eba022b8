import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { exportOf, startMember, transfersOn } from '../../../commands/test/commands.js';
import { bullOn, expectFilled, fillQueues } from './sample-queues.js';

async function start(options = {}) {
  const db = startMember({ voters: 1, ...options });
  await db.ready;
  return { db, bull: db.atomic && bullOn(db), ...transfersOn(db) };
}

async function exported(fill = fillQueues) {
  const source = await start();
  await fill(source.bull);
  const text = await source.save();
  return { source, text, records: text.trim().split('\n').length - 2 };
}

const addThree = (bull) =>
  bull
    .queue('mail')
    .addBulk(['a', 'b', 'c'].map((name) => ({ name, opts: { removeOnComplete: true } })));

async function finishAll(bull, queue = 'mail') {
  const { take } = bull.worker(queue);
  const names = [];
  for (let job = await take(); job; job = await take()) {
    names.push(job.name);
    await job.moveToCompleted(job.name, 'token', false);
  }
  return names;
}

/** The export as far as its first line that has `text`, as an import that was broken off leaves it. */
const upTo = (whole, text) =>
  `${whole.slice(0, whole.indexOf('\n', whole.indexOf(text)))}\n{"end":true}`;

test('queues come back whole in another cluster, with active jobs first in line', async () => {
  const { text, records } = await exported();
  const { db, bull, restore } = await start();
  expect(await restore(text, '--dry-run')).toMatchObject({ written: records });
  expect(db.stats().atomic.jobs).toMatchObject({ queueCount: 0, bytes: 0 });
  expect(await restore(text)).toMatchObject({ written: records });
  expect(await restore(text)).toMatchObject({ present: records });
  await expectFilled(bull, { isActiveKept: false });
});

// WRITE_FIXTURES=1 makes the file again. That is right only until the format has been released.
test('a file in format 3 can be imported', async () => {
  const file = new URL('fixtures/export-v3.jsonl', import.meta.url);
  if (process.env.WRITE_FIXTURES) writeFileSync(file, (await exported()).text);
  const { bull, restore } = await start();
  await restore(readFileSync(file, 'utf8'));
  await expectFilled(bull, { isActiveKept: false });
});

test('only an export with a queue has version 3', async () => {
  const { source, text } = await exported(addThree);
  source.db.createMap('flags').set('beta', true);
  expect(text).toContain('"version":3');
  expect(await source.save('--collection', 'mail')).toMatch(/"version":3.*"job":"3"/s);
  expect(await source.save('--collection', 'flags')).toMatch(/"version":2.*"records":1}/s);
  expect(await source.save('--skip-atomic')).toMatch(/"version":2.*"records":1}/s);
});

test('an export at level 1 makes no call that would raise the level', async () => {
  const { db, save } = await start();
  vi.spyOn(db.atomic, 'groupLevel', 'get').mockReturnValue(1);
  const write = vi.spyOn(db.atomic.jobs, 'write');
  expect(await save()).toContain('"version":2');
  expect(write).not.toHaveBeenCalled();
});

test('in the cluster that made the export, a job that finished since runs again only with --revive', async () => {
  const { source, text } = await exported(addThree);
  await finishAll(source.bull);
  expect(await source.restore(text, '--dry-run')).toMatchObject({ written: 0, gone: 3 });
  expect(await source.restore(text)).toMatchObject({ written: 0, gone: 3 });
  expect(await finishAll(source.bull)).toEqual([]);
  expect(await source.restore(text, '--revive')).toMatchObject({ written: 3 });
  expect(await finishAll(source.bull)).toEqual(['a', 'b', 'c']);
});

test('an import that is run again repeats no job that has finished meanwhile', async () => {
  const { text } = await exported(addThree);
  const { bull, restore } = await start();
  await restore(upTo(text, '"job":"2"'));
  expect(await finishAll(bull)).toEqual(['a', 'b']);
  expect(await restore(text)).toMatchObject({ written: 1, gone: 2 });
  expect(await finishAll(bull)).toEqual(['c']);
});

test('a job whose number is taken gets another id, and its flow goes on', async () => {
  const { text } = await exported(async (bull) => {
    const mail = bull.queue('mail');
    await mail.add('parent', {});
    const parent = await bull.worker('mail').take();
    await mail.add('child', {}, { parent: { id: parent.id, queue: mail.qualifiedName } });
    await parent.moveToWaitingChildren('token');
    await mail.add('theirs', {}, { jobId: 'chosen' });
  });
  const { bull, restore } = await start();
  await addThree(bull);
  await bull.queue('mail').add('ours', {}, { jobId: 'chosen' });
  expect(await restore(text)).toMatchObject({ written: 2, differs: 1 });
  expect(await restore(text, '--revive')).toMatchObject({ written: 0, differs: 1 });
  expect(await finishAll(bull)).toEqual(['a', 'b', 'c', 'ours', 'child', 'parent']);
  const parent = await bull.queue('mail').getJob('imported-1');
  expect(await parent.getChildrenValues()).toEqual({ 'bull:mail:imported-2': 'child' });
});

test('a flow ends in order, wherever its import pauses while workers run', async () => {
  const { text } = await exported(async (bull) => {
    const node = (name, ...children) => ({ name, queueName: 'mail', children });
    await bull.flows().add(node('top', node('middle', node('first')), node('second')));
  });
  for (const name of ['top', 'middle', 'first']) {
    const { bull, restore } = await start();
    await restore(upTo(text, `"name":"${name}"`));
    const early = await finishAll(bull);
    await restore(text);
    const order = [...early, ...(await finishAll(bull))];
    expect(order.filter((it) => it !== 'second')).toEqual(['first', 'middle', 'top']);
    expect(order.at(-1)).toBe('top');
  }
});

test('a job with a long log starts only once all of that has come', async () => {
  const rows = Array.from({ length: 40 }, (_, n) => `${n}`.padEnd(2000));
  const { text } = await exported(async (bull) => {
    const job = await bull.queue('mail').add('long', {});
    for (const row of rows) await job.log(row);
  });
  const { bull, restore } = await start();
  await restore(upTo(text, '"partOf"'));
  expect(await finishAll(bull)).toEqual([]);
  await restore(text);
  await restore(text, '--revive');
  expect(await finishAll(bull)).toEqual(['long']);
  expect((await bull.queue('mail').getJobLogs('1')).logs).toEqual(rows);
});

test('a job whose data and result are each at the limit reaches every member', async () => {
  const large = 'é'.repeat(8 * 1024 * 1024 - 100);
  const { text } = await exported(async (bull) => {
    await bull.queue('mail').add('large', large);
    await (await bull.worker('mail').take()).moveToCompleted(large, 'token', false);
  });
  const first = await start();
  const second = await start({ join: first.db.address });
  await second.restore(text);
  const { data, returnvalue } = await first.bull.queue('mail').getJob('1');
  expect([data === large, returnvalue === large]).toEqual([true, true]);
}, 60_000);

test('a job with every part at its limit comes back, however much of it needs escapes', async () => {
  const maxValueBytes = 1024 * 1024;
  const [value, row] = ['"'.repeat(maxValueBytes / 2 - 100), '\x01'.repeat(maxValueBytes)];
  const deduplication = { id: 'once', keepLastIfActive: true };
  const options = { limits: { maxValueBytes } };
  const source = await start(options);
  const mail = source.bull.queue('mail');
  const { take } = source.bull.worker('mail');
  await mail.add('done', value, { attempts: 2, note: value });
  await (await take()).moveToFailed(new Error(row), 'token', false);
  const job = await take();
  await job.log(row);
  await job.updateProgress(value);
  await job.moveToCompleted(value, 'token', false);
  await mail.add('running', value, { deduplication });
  await take();
  await mail.add('next', value, { deduplication });

  const { bull, restore } = await start(options);
  await restore(await source.save());
  const { data, returnvalue, progress } = await bull.queue('mail').getJob('1');
  const { logs } = await bull.queue('mail').getJobLogs('1');
  expect([data, returnvalue, progress].every((it) => it === value) && logs[0] === row).toBe(true);
  expect(await finishAll(bull)).toEqual(['running', 'next']);
}, 60_000);

test('a scheduler that the application has made again keeps its one next job', async () => {
  const schedule = (bull, every) =>
    bull.queue('timers').upsertJobScheduler('tick', { every, startDate: Date.now() + every });
  const { text } = await exported((bull) => schedule(bull, 3_600_000));
  const { bull, restore } = await start();
  const { id } = await schedule(bull, 7_200_000);
  await restore(text, '--overwrite');
  expect(await bull.queue('timers').getJobs()).toMatchObject([{ id }]);
});

test('an import that would pass the budget writes nothing', async () => {
  // More than one batch, each of which would fit.
  const jobs = Array.from({ length: 30 }, () => ({ name: 'send', data: 'x'.repeat(20_000) }));
  const { text, records } = await exported((bull) => bull.queue('mail').addBulk(jobs));
  const { db, restore } = await start({ limits: { maxJobBytes: 500_000 } });
  await expect(restore(text)).rejects.toMatchObject({
    code: 'STORE_FULL',
    message: expect.stringMatching(/^Line \d+: .*maxJobBytes.*Nothing was written/),
  });
  expect(db.stats().atomic.jobs.queueCount).toBe(0);
  const larger = await start({ limits: { maxJobBytes: 620_000 } });
  expect(await larger.restore(text)).toMatchObject({ written: records });
  expect(await larger.restore(text)).toMatchObject({ present: records });
});

test('an import stops if others fill the budget meanwhile, and goes on once there is room', async () => {
  const names = Array.from({ length: 20 }, (_, n) => `${n}`);
  const job = (name) => ({ name, data: 'x'.repeat(1000), opts: { removeOnComplete: true } });
  const { text } = await exported((bull) => bull.queue('mail').addBulk(names.map(job)));
  const { db, bull, restore } = await start({ limits: { maxJobBytes: 32_000 } });
  const write = db.atomic.jobs.write.bind(db.atomic.jobs);
  const spy = vi.spyOn(db.atomic.jobs, 'write').mockImplementation(async (operation, ...rest) => {
    if (operation.op === 'restoreJobs') await bull.queue('other').add('large', 'x'.repeat(10_000));
    return write(operation, ...rest);
  });
  await expect(restore(text)).rejects.toThrow(/^Line \d+: .*maxJobBytes.*Run it again/);
  spy.mockRestore();
  const early = await finishAll(bull);
  await bull.queue('other').obliterate();
  await restore(text);
  expect([...early, ...(await finishAll(bull))]).toEqual(names);
});

test('the jobs of a log that is set aside are exported', async () => {
  const winner = await start();
  await winner.db.createAtomicMap('m').set('k', 1);
  const loser = await start();
  await fillQueues(loser.bull);
  await loser.db.join([winner.db.address]);
  await expect.poll(() => loser.db.atomic.setAside, { timeout: 30_000 }).toBeDefined();
  await winner.restore(await loser.save('--set-aside'));
  await expectFilled(winner.bull, { isActiveKept: false });
}, 60_000);

const job = {
  queue: 'bull:mail',
  job: '1',
  name: '',
  data: '{}',
  options: '{}',
  timestamp: 1,
  delay: 0,
  priority: 0,
  state: 'waiting',
  score: 0,
};

test.each([
  [{ ...job, state: 'active' }, '"state" must be'],
  [{ ...job, name: undefined }, '"name" is missing'],
  [{ ...job, options: '{' }, '"options" must be JSON'],
  [{ ...job, more: 1 }, '"more" does not belong'],
  [{ ...job, data: `"${'x'.repeat(10_000_000)}"` }, 'maxValueBytes'],
  [{ queue: 'bull:mail', lastId: Number.MAX_SAFE_INTEGER }, '"lastId" is out of range'],
  [{ ...job, details: { stalls: Number.MAX_SAFE_INTEGER } }, '"stalls" is out of range'],
  [{ ...job, delay: 1e308 }, '"delay" is out of range'],
  [
    {
      queue: 'bull:mail',
      metrics: 'failed',
      value: { count: 0, pointAt: 0, pointCount: 1, points: [] },
    },
    '"pointCount" is out of range',
  ],
  [{ queue: 'bull:mail' }, 'must have one of "job"'],
])('bad line %# is named, and nothing is written', async (record, fault) => {
  const { db, restore } = await start({ limits: { maxValueBytes: 2 ** 21 } });
  await expect(restore(exportOf([job, record]))).rejects.toThrow(RegExp(`^Line 3: .*${fault}`));
  expect(db.stats().atomic.jobs.queueCount).toBe(0);
});

test("an add is not lost to an imported job's id, though the file lacks the counter", async () => {
  const { bull, restore } = await start();
  await restore(exportOf([{ ...job, name: 'imported' }]));
  await bull.queue('mail').add('added', {});
  expect(await finishAll(bull)).toEqual(['imported', 'added']);
});

test('without voters an import says so', async () => {
  const { restore } = await start({ voters: undefined });
  await expect(restore(exportOf([job]))).rejects.toMatchObject({ code: 'NO_VOTERS' });
});
