import { setTimeout as sleep } from 'node:timers/promises';
import type { Benchmark } from '../harness/benchmark.js';
import { median } from '../harness/figure.js';
import { packageProgram } from '../harness/program.js';
import { noTarget, type Row, ratioAtLeast, ratioAtMost, type Target } from '../harness/table.js';
import { nowUs } from '../harness/timing.js';
import { inOwnFolder } from '../harness/trial.js';
import { redisPrograms } from '../redis/servers.js';
import { takeSamples } from '../web/sides.js';
import { longQueue } from './long-queue.js';
import { type Application, type Side, startOurs, startPeer } from './sides.js';

const CALLERS = 64;
const OUR_CRASHES = 5;
const POLL_MS = 50;

type Progress = (note: string) => void;

interface Work {
  work: string;
  unit: string;
  target: Target;
  /** The jobs of one turn, which takes a few tenths of a second. */
  jobs: number;
  /** They are added before the turn begins. */
  areWaiting?: boolean;
  run(side: Side, jobs: number): Promise<number>;
}

/** Single calls come first, since it takes thousands of them to warm up the code that runs once for a batch. */
const works: Work[] = [
  {
    work: 'One `add` at a time',
    unit: 'µs',
    target: ratioAtMost(1),
    jobs: 500,
    run: ({ caller }, jobs) => caller.call('addUs', jobs),
  },
  {
    work: 'Empty jobs at a concurrency of 1',
    unit: '/s',
    target: ratioAtLeast(1),
    jobs: 500,
    areWaiting: true,
    run: ({ caller }, jobs) => caller.call('workRate', jobs, 1),
  },
  {
    work: 'From `add` until an idle worker starts',
    unit: 'µs',
    target: ratioAtMost(1),
    jobs: 50,
    run: async ({ caller, other }, jobs) =>
      (await Promise.all([other.call('wakeUs', jobs), caller.call('addSlowly', jobs)]))[0],
  },
  {
    work: '`add` from 64 callers',
    unit: '/s',
    target: ratioAtLeast(2),
    jobs: 5000,
    run: ({ caller }, jobs) => caller.call('addRate', jobs, CALLERS),
  },
  {
    work: '`addBulk` of 1,000',
    unit: '/s',
    target: ratioAtLeast(3),
    jobs: 10_000,
    run: ({ caller }, jobs) => caller.call('bulkRate', jobs),
  },
  {
    work: 'Empty jobs at a concurrency of 64',
    unit: '/s',
    target: ratioAtLeast(2),
    jobs: 5000,
    areWaiting: true,
    run: ({ caller }, jobs) => caller.call('workRate', jobs, CALLERS),
  },
];

/** The figure, and what a job cost all the processes of each side. */
async function compare(work: Work, ours: Side, peer: Side, isSynced: boolean): Promise<Row[]> {
  const { jobs, unit } = work;
  const turnOf = (side: Side) => async () => {
    if (work.areWaiting) await side.caller.call('bulkRate', jobs);
    const beforeUs = await side.processorUs();
    const figure = await work.run(side, jobs);
    const costUs = ((await side.processorUs()) - beforeUs) / jobs;
    await side.caller.call('drain');
    return { figure, costUs };
  };
  const samples = await takeSamples(turnOf(ours), turnOf(peer));
  const both = (field: 'figure' | 'costUs', unit: string) => ({
    ours: median(
      samples.ours.map((it) => it[field]),
      unit,
    ),
    peer: median(
      samples.peer.map((it) => it[field]),
      unit,
    ),
  });
  return [
    { work: work.work, ...both('figure', unit), target: isSynced ? noTarget : work.target },
    { work: '… processor time for each job', ...both('costUs', 'µs'), target: noTarget },
  ];
}

async function speed(folder: string, isSynced: boolean, progress: Progress): Promise<Row[]> {
  const [ours, peer] = [await startOurs(folder, isSynced), await startPeer(folder, isSynced)];
  const rows = [];
  for (const work of works) {
    rows.push(...(await compare(work, ours, peer, isSynced)));
    progress(work.work);
  }
  return rows;
}

/** Both have BullMQ's defaults: a lock of 30 s, and a check for stalled jobs as often. */
async function takeOverMs({ caller, other }: Side): Promise<number> {
  const untilHeld = async (application: Application) => {
    while ((await application.call('heldAtUs')) === null) await sleep(POLL_MS);
    return (await application.call('heldAtUs'))!;
  };
  await other.call('hold');
  await caller.call('addRate', 1, 1);
  await untilHeld(other);
  await caller.call('hold');
  await sleep(POLL_MS);
  const killedAtUs = nowUs();
  await other.child.end();
  return ((await untilHeld(caller)) - killedAtUs) / 1000;
}

async function crash(isSynced: boolean): Promise<Row> {
  const measure = (start: typeof startPeer) =>
    inOwnFolder(async (folder) => takeOverMs(await start(folder, isSynced)));
  const ours = [];
  while (ours.length < OUR_CRASHES) ours.push(await measure(startOurs));
  return {
    work: `From \`kill -9\` of a worker until another runs its job${isSynced ? ', on disk' : ''}`,
    ours: median(ours, 'ms'),
    peer: median([await measure(startPeer)], 'ms'),
    target: ratioAtMost(0.1),
  };
}

const beside = (
  name: string,
  summary: string,
  rows: (progress: Progress) => Promise<Row[]>,
): Benchmark => ({
  name,
  summary,
  isDefault: name === 'jobs',
  programs: [redisPrograms[0]!, packageProgram('bullmq'), packageProgram('ioredis')],
  run: async (progress) => ({ subject: 'BullMQ', peerName: 'Redis', rows: await rows(progress) }),
});

export const jobBenchmarks: Benchmark[] = [
  beside('jobs', 'BullMQ on three voters, beside BullMQ on Redis', (progress) =>
    inOwnFolder((folder) => speed(folder, false, progress)),
  ),
  beside('jobs-disk', 'the same with both on a synced disk', (progress) =>
    inOwnFolder((folder) => speed(folder, true, progress)),
  ),
  beside('jobs-crash', "how soon a killed worker's job runs again", async () => [
    await crash(false),
    await crash(true),
  ]),
  beside('jobs-million', 'a million waiting jobs: memory, calls, and removing them', () =>
    inOwnFolder(longQueue),
  ),
];
