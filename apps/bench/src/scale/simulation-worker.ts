// Runs one simulation, so that several can share the cores and each frees its memory at the end.

import { parentPort, workerData } from 'node:worker_threads';
import { simulate } from './simulated-cluster.js';
import { deathsUnderLoss, deathsUnderStalls, idleTraffic, timeNews } from './trials.js';

const SIZE = 1000;
const NEWS_TRIALS = 20;
const IDLE_MS = 60_000;
/** Longer than plain SWIM's suspicion at this size, and awake for less than a round trip. */
const STALLS = { share: 0.05, stallMs: 10_000, awakeMs: 1, durationMs: 60_000 };

const simulations = {
  async news() {
    const cluster = await simulate(SIZE);
    const times: number[] = [];
    for (const source of cluster.members.slice(0, NEWS_TRIALS)) {
      times.push(await timeNews(cluster, source));
    }
    return times;
  },
  loss: async () => deathsUnderLoss(await simulate(SIZE), 0.1, 600_000),
  stalls: async () => deathsUnderStalls(await simulate(SIZE), STALLS),
  plainStalls: async () => deathsUnderStalls(await simulate(SIZE, { lifeguard: false }), STALLS),
  idle: async () => idleTraffic(await simulate(SIZE), IDLE_MS),
  idleInTen: async () => idleTraffic(await simulate(10), IDLE_MS),
};

export type Simulations = typeof simulations;

parentPort!.postMessage(await simulations[workerData as keyof Simulations]());
