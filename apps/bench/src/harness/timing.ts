import { setImmediate as nextTurn } from 'node:timers/promises';

/** Work is done in batches of this size, on both sides, with a turn of the event loop between. */
export const BATCH = 1000;

/** Microseconds on the system's monotonic clock, which all processes of a machine share. */
export const nowUs = (): number => Number(process.hrtime.bigint() / 100n) / 10;

/** Of all this process's threads, so far. */
export function processorUs(): number {
  const { user, system } = process.cpuUsage();
  return user + system;
}

export async function msOf(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

export async function perSecond(count: number, work: () => unknown): Promise<number> {
  return (count / (await msOf(work))) * 1000;
}

export async function inBatches(count: number, action: (index: number) => unknown): Promise<void> {
  for (let start = 0; start < count; start += BATCH) {
    for (let index = start; index < Math.min(start + BATCH, count); index++) action(index);
    await nextTurn();
  }
}

export interface Latency {
  medianUs: number;
  p99Us: number;
}

/** The first fifth of the samples is taken as warming up, on both sides. */
export function latencyOf(samplesUs: number[]): Latency {
  const sorted = samplesUs.slice(samplesUs.length / 5).sort((a, b) => a - b);
  const at = (fraction: number) => sorted[Math.floor(sorted.length * fraction)]!;
  return { medianUs: at(0.5), p99Us: at(0.99) };
}

/** Does one thing at a time, and times each. */
export async function latencyOfEach<T>(
  items: readonly T[],
  action: (item: T) => Promise<unknown>,
): Promise<Latency> {
  const samples: number[] = [];
  for (const item of items) {
    const start = nowUs();
    await action(item);
    samples.push(nowUs() - start);
  }
  return latencyOf(samples);
}
