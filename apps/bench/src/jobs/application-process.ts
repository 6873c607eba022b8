// An application on BullMQ, whose backend is a member of its own or Redis. Only `join` and `connect` differ.

import { setTimeout as sleep } from 'node:timers/promises';
import { queueBackend } from '@uncorded/integrations/bullmq';
import { createServer, type Server } from '@uncorded/node';
import { type Job, Queue, setDefaultBackendFactory, Worker } from 'bullmq';
import { untilSeated } from '../atomic/seating.js';
import { memoryBytes } from '../harness/memory.js';
import { pauseCalls } from '../harness/pause.js';
import { LOOPBACK } from '../harness/ports.js';
import { serveCalls } from '../harness/remote.js';
import {
  BATCH,
  latencyOf,
  latencyOfEach,
  nowUs,
  perSecond,
  processorUs,
} from '../harness/timing.js';
import { documentFor } from '../harness/workload.js';

const QUEUE = 'work';
/** Long enough for a worker to find its queue empty, and begin to wait. */
const IDLE_MS = 5;

let db: Server;
let connection = {};
let queue: Queue;
let heldAtUs: number | null = null;

const indexes = (count: number) => Array.from({ length: count }, (_, index) => index);
const add = (index: number) => queue.add('job', documentFor(index));

async function addInBulks(count: number) {
  for (let start = 0; start < count; start += BATCH) {
    await queue.addBulk(
      indexes(Math.min(BATCH, count - start)).map((at) => ({
        name: 'job',
        data: documentFor(start + at),
      })),
    );
  }
}

async function newWorker(concurrency: number, process: (job: Job) => Promise<unknown>) {
  const options = { connection, concurrency, autorun: false, removeOnComplete: { count: 0 } };
  const worker = new Worker(QUEUE, process, options);
  await worker.waitUntilReady();
  return worker;
}

/** Resolves once it has completed that many jobs. */
function runFor(worker: Worker, count: number): Promise<unknown> {
  let left = count;
  const done = new Promise((resolve) => worker.on('completed', () => --left || resolve(0)));
  return Promise.race([worker.run(), done]);
}

/** The calls that an application or bull-board makes on a long queue. None changes its length. */
const probes = {
  '`add`, and `remove`': async () => (await add(0)).remove(),
  'The same with a priority': async () => (await queue.add('job', {}, { priority: 5 })).remove(),
  'The same with a delay': async () => (await queue.add('job', {}, { delay: 60_000 })).remove(),
  '`getJobCounts`': () => queue.getJobCounts(),
  '`getJob`, and `getState`': async () => (await queue.getJob('500'))!.getState(),
  '`getJobs`, the oldest ten': () => queue.getJobs('waiting', 0, 9, true),
  '`getJobs`, the newest ten': () => queue.getJobs('waiting', 0, 9),
  '`pause`, and `resume`': () => queue.pause().then(() => queue.resume()),
  '`clean` that finds nothing old': () => queue.clean(3_600_000, 100, 'wait'),
};

export type Probe = keyof typeof probes;

const calls = {
  async join(seeds: string[], dataDir: string | null) {
    const disk = dataDir ? { dataDir } : {};
    db = createServer({ host: LOOPBACK, port: 0, log: false, join: seeds, voters: 3, ...disk });
    setDefaultBackendFactory(queueBackend(db, { inMemory: !dataDir }));
    await db.ready;
    return db.address!;
  },
  seated: () => untilSeated(db),
  connect(port: number) {
    connection = { host: LOOPBACK, port };
  },
  async open() {
    queue = new Queue(QUEUE, { connection });
    await queue.waitUntilReady();
  },

  addRate(count: number, callers: number) {
    let left = count;
    const work = async () => {
      while (left > 0) await add(left--);
    };
    return perSecond(count, () => Promise.all(indexes(callers).map(work)));
  },
  bulkRate: (count: number) => perSecond(count, () => addInBulks(count)),
  addUs: async (count: number) => (await latencyOfEach(indexes(count), add)).medianUs,

  /** So many must be waiting. */
  async workRate(count: number, concurrency: number) {
    const worker = await newWorker(concurrency, async () => {});
    const rate = await perSecond(count, () => runFor(worker, count));
    await worker.close();
    return rate;
  },

  /** Resolves with the median wait of that many jobs from `addSlowly`. */
  async wakeUs(count: number) {
    const samples: number[] = [];
    const worker = await newWorker(
      1,
      async ({ data }) => void samples.push(nowUs() - data.addedAtUs),
    );
    await runFor(worker, count);
    await worker.close();
    return latencyOf(samples).medianUs;
  },
  async addSlowly(count: number) {
    while ((await queue.getWorkersCount()) === 0) await sleep(IDLE_MS);
    for (let left = count; left > 0; left--) {
      await sleep(IDLE_MS);
      await queue.add('job', { addedAtUs: nowUs() });
    }
  },

  /** Starts a worker that takes one job, and never ends it. */
  async hold() {
    const worker = await newWorker(1, () => {
      heldAtUs = nowUs();
      return new Promise(() => {});
    });
    void worker.run();
  },
  heldAtUs: () => heldAtUs,

  probes: () => Object.keys(probes) as Probe[],
  probeUs: async (name: Probe, count: number) =>
    (await latencyOfEach(indexes(count), probes[name] as () => Promise<unknown>)).medianUs,
  waitingCount: () => queue.getWaitingCount(),
  drain: () => queue.drain(),
  clean: async () => (await queue.clean(0, 0, 'wait')).length,
  obliterate: () => queue.obliterate(),
  processorUs,
  memoryBytes,
  ...pauseCalls,
};

export type ApplicationCalls = typeof calls;

serveCalls(calls);
