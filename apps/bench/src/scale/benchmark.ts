import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import type { Benchmark } from '../harness/benchmark.js';
import { count, greatest, median } from '../harness/figure.js';
import { never, type Row } from '../harness/table.js';
import type { Simulations } from './simulation-worker.js';

type Simulate = <Name extends keyof Simulations>(
  name: Name,
) => Promise<Awaited<ReturnType<Simulations[Name]>>>;

export const membershipScale: Benchmark = {
  name: 'membership-scale',
  summary: '1,000 members on the simulated network',
  isDefault: false,
  programs: [],
  async run(progress) {
    const workers: Worker[] = [];
    const simulate: Simulate = async (name) => {
      const worker = new Worker(new URL('simulation-worker.js', import.meta.url), {
        workerData: name,
      });
      workers.push(worker);
      const [result] = await once(worker, 'message');
      progress(`${name} is done`);
      return result;
    };
    try {
      progress('simulating, which takes minutes');
      const rows = await Promise.all([news, loss, stalls, idle].map((row) => row(simulate)));
      return { subject: '1,000 simulated members', peerName: 'Baseline', rows };
    } finally {
      await Promise.all(workers.map((worker) => worker.terminate()));
    }
  },
};

async function news(simulate: Simulate): Promise<Row> {
  return {
    work: 'News, until all have it',
    ours: greatest(await simulate('news'), 'ms'),
    target: { text: 'each within 2,000 ms', isMet: (slowestMs) => slowestMs <= 2000 },
  };
}

async function loss(simulate: Simulate): Promise<Row> {
  return {
    work: 'Deaths in ten minutes at 10% loss',
    ours: count(await simulate('loss')),
    target: never,
  };
}

async function stalls(simulate: Simulate): Promise<Row> {
  const [guarded, unguarded] = await Promise.all([simulate('stalls'), simulate('plainStalls')]);
  return {
    work: 'Deaths of healthy members while 5% stall, beside plain SWIM',
    ours: count(guarded),
    peer: count(unguarded),
    target: {
      text: 'at most 0.05 ×, of 100 or more',
      isMet: (ours, plain) => plain >= 100 && ours * 20 <= plain,
    },
  };
}

async function idle(simulate: Simulate): Promise<Row> {
  const [inThousand, inTen] = await Promise.all([simulate('idle'), simulate('idleInTen')]);
  return {
    work: 'Idle traffic of a member, beside a cluster of ten',
    ours: median(inThousand, 'B/s'),
    peer: median(inTen, 'B/s'),
    target: { text: '0.8 to 1.2 ×', isMet: (large, small) => Math.abs(large / small - 1) <= 0.2 },
  };
}
