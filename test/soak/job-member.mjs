// A member that adds jobs of every kind and runs them, and reports what BullMQ acknowledged.

import { setTimeout as sleep } from 'node:timers/promises';
import { Queue, setDefaultBackendFactory, Worker } from 'bullmq';
import { queueBackend } from '../../packages/integrations/dist/bullmq.js';
import { db, isClosing, report, reportFailure, serve } from './voter.mjs';

const LANES = 4;
const PAUSE_MS = 20;
const BULK = 10;
const PAGE = 5000;
/** A job with two attempts fails its first. */
const KINDS = [
  {},
  {},
  { priority: 2 },
  { delay: 200 },
  { lifo: true },
  { attempts: 2 },
  { attempts: 2, backoff: 50 },
];

setDefaultBackendFactory(queueBackend(db, { inMemory: true }));
const connection = {};
const queue = new Queue('work', { connection }).on('error', reportFailure);
let serial = 0;
let isAdding = true;

/** No two jobs, and no two runs, have the same mark. */
const newMark = () => `${db.id}/${serial++}`;
const newJob = () => ({ name: 'job', opts: KINDS[serial % KINDS.length], data: newMark() });

async function addSome() {
  if (Math.random() < 0.25) return queue.addBulk(Array.from({ length: BULK }, newJob));
  const { name, data, opts } = newJob();
  return [await queue.add(name, data, opts)];
}

async function produce() {
  while (isAdding && !isClosing) {
    await addSome().then(
      (jobs) => report({ added: jobs.map(({ id, data }) => [data, id]) }),
      reportFailure,
    );
    await sleep(PAUSE_MS);
  }
}

async function run(job) {
  report({ started: job.id });
  // So each fault finds some jobs running.
  await sleep(Math.random() * PAUSE_MS);
  if (job.attemptsMade + 1 < job.opts.attempts) throw new Error('The first attempt fails.');
  return newMark();
}

const worker = new Worker('work', run, {
  connection,
  autorun: false,
  concurrency: 32,
  lockDuration: 2000,
  stalledInterval: 500,
  maxStalledCount: 1000,
})
  .on('completed', ({ id }, mark) => report({ completed: id, mark }))
  .on('error', reportFailure);

async function readAll() {
  const stored = [];
  for (let start = 0; start === stored.length; start += PAGE) {
    for (const job of await queue.getJobs('completed', start, start + PAGE - 1, true)) {
      const { id, data, returnvalue, attemptsMade, stalledCounter: stalls, opts } = job;
      stored.push({
        id,
        data,
        returnvalue,
        stalls,
        extraEnds: attemptsMade - (opts.attempts || 1),
      });
    }
  }
  return stored;
}

await serve(() => worker.close());
void worker.run();
const lanes = Array.from({ length: LANES }, produce);

const questions = {
  async stopAdding() {
    isAdding = false;
    await Promise.all(lanes);
    return true;
  },
  counts: () => queue.getJobCounts(),
  states: (ids) => Promise.all(ids.map((id) => queue.getJobState(id))),
  readAll,
};
process.on('message', async ([name, input]) => report({ reply: await questions[name](input) }));
