import { Queue, Worker } from 'bullmq';

/** Every process calls this, and each second one of them runs `job`. */
export async function startTick(job: () => void) {
  const queue = new Queue('tick', { connection: {} });
  const opts = { removeOnComplete: 100, removeOnFail: 100 };
  await queue.upsertJobScheduler('tick', { every: 1000 }, { opts });
  return { queue, worker: new Worker('tick', async () => job(), { connection: {} }) };
}
