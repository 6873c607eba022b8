import type { ChainableCommander, Redis } from 'ioredis';
import { BATCH } from '../harness/timing.js';

/** Enough that neither the client nor the server waits for the other. */
const PIPELINES_IN_FLIGHT = 4;

/** Resolves when the server has answered all `count` commands. */
export async function inPipelines(
  server: Redis,
  count: number,
  add: (pipeline: ChainableCommander, index: number) => unknown,
): Promise<void> {
  let next = 0;
  const pump = async () => {
    while (next < count) {
      const pipeline = server.pipeline();
      for (const stop = Math.min(next + BATCH, count); next < stop; next++) add(pipeline, next);
      await pipeline.exec();
    }
  };
  await Promise.all(Array.from({ length: PIPELINES_IN_FLIGHT }, pump));
}
