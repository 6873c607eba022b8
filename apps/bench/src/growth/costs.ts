import { endChildren } from '../harness/child.js';
import { median } from '../harness/figure.js';
import type { Bound, GrowthTable } from '../harness/growth-table.js';
import { BATCH } from '../harness/timing.js';
import { type Cluster, untilLinked, usageOf } from './cluster.js';
import { PAGE_ITEMS } from './work.js';

/** Unrecorded rounds come first, or cold code at the first size would hide growth. */
const WARM_UP_ROUNDS = 2;
const ROUNDS = 5;
const READS = 50_000;
const LATER_PAGES = 200;
const WARM_UP_KEYS = 5000;
/** A member sorts only once, so each gives one sample. */
const SORTING_MEMBERS = 3;
const MISSED = 100;
const SETTLE_MS = 2000;
const IDLE_WINDOWS = 3;
const IDLE_SECONDS = 2;

const COSTS = {
  writeUs: ['A write in a batch: processor time for each member', 'µs'],
  writeBytes: ['A write in a batch: bytes for each peer', 'B'],
  loneWriteUs: ['A lone write, until every peer confirms it', 'µs'],
  readUs: ['A read', 'µs'],
  firstPageMs: [`The first page of ${PAGE_ITEMS}, which sorts`, 'ms'],
  laterPageUs: ['A later page', 'µs'],
  idleUs: ['An idle second: processor time for each member', 'µs'],
  idleBytes: ['An idle second: bytes from each member', 'B'],
  repairMs: [`A repair of ${MISSED} missed changes: time`, 'ms'],
  repairProcessorMs: [`A repair of ${MISSED} missed changes: processor time of all`, 'ms'],
  repairBytes: [`A repair of ${MISSED} missed changes: bytes`, 'B'],
} as const;

type Cost = keyof typeof COSTS;
type Sample = Partial<Record<Cost, number>>;

export interface Workload {
  keys: number;
  /** In each round. */
  writes: number;
  loneWrites: number;
}

export interface Series {
  subject: string;
  sizes: readonly number[];
  start(size: number): Promise<Cluster>;
  workload(size: number): Workload;
  /** The rows of its table. */
  bounds: Partial<Record<Cost, Bound>>;
}

/** Measures a new cluster at each size. */
export async function measureSeries(
  { subject, sizes, start, workload, bounds }: Series,
  progress: (note: string) => void,
): Promise<GrowthTable> {
  const columns: Sample[][] = [];
  for (const size of sizes) {
    progress(`${subject}: ${size}`);
    columns.push(await measure(await start(size), workload(size)));
    await endChildren();
  }
  const rows = (Object.keys(COSTS) as Cost[]).flatMap((cost) => {
    const [work, unit] = COSTS[cost];
    const bound = bounds[cost];
    const valuesIn = (samples: Sample[]) => samples.flatMap((sample) => sample[cost] ?? []);
    return bound ? { work, bound, figures: columns.map((it) => median(valuesIn(it), unit)) } : [];
  });
  return { subject, sizes, rows };
}

async function measure(cluster: Cluster, workload: Workload): Promise<Sample[]> {
  const writer = cluster.members[0]!;
  await writer.call('load', workload.keys);
  return [
    ...(await rounds(() => writes(cluster, workload))),
    ...(await rounds(async () => ({
      readUs: ((await writer.call('readMs', READS)) * 1000) / READS,
    }))),
    ...(await idleSeconds(cluster)),
    ...(await rounds(() => repair(cluster))),
    // Last, since writes to a collection that is being listed also keep its order.
    ...(await pages(cluster)),
  ];
}

async function rounds(sample: () => Promise<Sample>): Promise<Sample[]> {
  const samples: Sample[] = [];
  while (samples.length < WARM_UP_ROUNDS + ROUNDS) samples.push(await sample());
  return samples.slice(WARM_UP_ROUNDS);
}

async function writes(cluster: Cluster, { writes, loneWrites }: Workload): Promise<Sample> {
  const { members } = cluster;
  const usage = await usageOf(cluster, () => members[0]!.call('overwriteMs', writes, BATCH));
  return {
    writeUs: usage.processorUs / writes / members.length,
    writeBytes: usage.bytes / writes / (members.length - 1),
    loneWriteUs: ((await members[0]!.call('overwriteMs', loneWrites, 1)) * 1000) / loneWrites,
  };
}

async function idleSeconds(cluster: Cluster): Promise<Sample[]> {
  // The garbage of the writes is no cost of idling.
  await Promise.all(cluster.processes.map((it) => it.call('memoryBytes')));
  await cluster.pass(SETTLE_MS);
  const memberSeconds = cluster.members.length * IDLE_SECONDS;
  const samples: Sample[] = [];
  while (samples.length < IDLE_WINDOWS) {
    const { processorUs, bytes } = await usageOf(cluster, () => cluster.pass(IDLE_SECONDS * 1000));
    samples.push({ idleUs: processorUs / memberSeconds, idleBytes: bytes / memberSeconds });
  }
  return samples;
}

/** The last member leaves, misses some changes, and joins again. */
async function repair(cluster: Cluster): Promise<Sample> {
  const { members, seed } = cluster;
  const [writer, absentee] = [members[0]!, members.at(-1)!];
  await absentee.call('leave');
  await untilLinked(cluster, members.slice(0, -1), members.length - 2);
  await writer.call('change', MISSED);

  const before = await absentee.call('status');
  let repairMs = Number.NaN;
  const { processorUs } = await usageOf(cluster, async () => {
    repairMs = await absentee.call('rejoinMs', seed, MISSED);
    await untilLinked(cluster, [absentee], members.length - 1);
    // Each side's confirmation comes after any repair that it has to give.
    await absentee.call('flush');
    await writer.call('flush');
  });
  const after = await absentee.call('status');
  if (after.stateHash !== (await writer.call('status')).stateHash) {
    throw new Error('Two members differ after the repair.');
  }
  return {
    repairMs,
    repairProcessorMs: processorUs / 1000,
    repairBytes: after.replicationBytes - before.replicationBytes,
  };
}

async function pages({ members }: Cluster): Promise<Sample[]> {
  const writer = members[0]!;
  await writer.call('loadOther', 'warm-up', WARM_UP_KEYS);
  const samples: Sample[] = [];
  for (const member of members.slice(0, SORTING_MEMBERS)) {
    await member.call('firstPageMs', 'warm-up');
    samples.push({ firstPageMs: await member.call('firstPageMs', 'sessions') });
  }
  const later = await rounds(async () => ({
    laterPageUs: ((await writer.call('laterPagesMs', LATER_PAGES)) * 1000) / LATER_PAGES,
  }));
  return [...samples, ...later];
}
