import type { Benchmark } from '../harness/benchmark.js';
import { count, greatest, median } from '../harness/figure.js';
import { never, type Row } from '../harness/table.js';
import { simulate } from './simulated-cluster.js';
import {
  deathsUnderLoss,
  deathsUnderStalls,
  idleTraffic,
  type StallPattern,
  timeNews,
} from './trials.js';

const SIZE = 1000;
const NEWS_TRIALS = 20;
const IDLE_MS = 60_000;
const STALLS: StallPattern = { share: 0.05, stallMs: 16_000, awakeMs: 64, durationMs: 120_000 };

export const membershipScale: Benchmark = {
  name: 'membership-scale',
  summary: '1,000 members on the simulated network',
  isDefault: false,
  programs: [],
  async run(progress) {
    const rows: Row[] = [];
    for (const [name, measure] of Object.entries({ news, loss, stalls, idle })) {
      progress(name);
      rows.push(await measure());
    }
    return { subject: '1,000 simulated members', peerName: 'Baseline', rows };
  },
};

async function news(): Promise<Row> {
  const cluster = await simulate(SIZE);
  const times: number[] = [];
  for (const source of cluster.members.slice(0, NEWS_TRIALS)) {
    times.push(await timeNews(cluster, source));
  }
  return {
    work: 'News, until all have it',
    ours: greatest(times, 'ms'),
    target: { text: 'each within 2,000 ms', isMet: (slowestMs) => slowestMs <= 2000 },
  };
}

async function loss(): Promise<Row> {
  return {
    work: 'Deaths in ten minutes at 10% loss',
    ours: count(await deathsUnderLoss(await simulate(SIZE), 0.1, 600_000)),
    target: never,
  };
}

async function stalls(): Promise<Row> {
  const deaths = async (lifeguard: boolean) =>
    count(await deathsUnderStalls(await simulate(SIZE, { lifeguard }), STALLS));
  return {
    work: 'Deaths of healthy members while 5% stall, beside plain SWIM',
    ours: await deaths(true),
    peer: await deaths(false),
    target: {
      text: 'at most 0.05 ×, of 100 or more',
      isMet: (ours, plain) => plain >= 100 && ours * 20 <= plain,
    },
  };
}

async function idle(): Promise<Row> {
  const traffic = async (size: number) =>
    median(await idleTraffic(await simulate(size), IDLE_MS), 'B/s');
  return {
    work: 'Idle traffic of a member, beside a cluster of ten',
    ours: await traffic(SIZE),
    peer: await traffic(10),
    target: { text: '0.8 to 1.2 ×', isMet: (large, small) => Math.abs(large / small - 1) <= 0.2 },
  };
}
