import { type Job, Queue, Worker } from 'bullmq';
import { Router } from 'express';
import * as z from 'zod';
import { refusal } from './errors.js';

const orderId = z.uuid('That is no order.');
const payment = z.object({ card: z.enum(['works', 'refuses', 'fails', 'hangs']) });
const defaultJobOptions = {
  attempts: 5,
  backoff: { type: 'exponential', delay: 1000 },
  // As long as the provider remembers a key. A failed job stays, since it may have charged.
  removeOnComplete: { age: 24 * 60 * 60 },
};

type Order = z.infer<typeof payment> & { user: string };

/** Charges each order once, however often it is sent, and whichever process dies. */
export function createPayments() {
  const queue = new Queue<Order>('payments', { connection: {}, defaultJobOptions });
  // By default, a job fails when its second worker dies.
  const options = { connection: {}, name: String(process.pid), maxStalledCount: 5 };
  const worker = new Worker('payments', charge, options);

  const routes = Router();
  // The page chooses the id before the first click. A second job with that id is not added.
  routes.put('/:id', async (request, response) => {
    const order = { ...payment.parse(request.body), user: request.session.user! };
    await queue.add('charge', order, { jobId: orderId.parse(request.params.id) });
    response.status(202).json({});
  });

  routes.get('/:id', async (request, response) => {
    const id = orderId.parse(request.params.id);
    // In this order, so that a job which shows as completed has its result.
    const state = await queue.getJobState(id);
    const job = await queue.getJob(id);
    if (!job || job.data.user !== request.session.user) throw refusal(404, 'That is no order.');
    response.json({ state, worker: job.processedBy, ...job.returnvalue });
  });
  return { queue, worker, routes };
}

/** A job may run twice, as when its worker dies before it reports. So each step is safe to repeat. */
async function charge({ id, data: { card, user } }: Job<Order>) {
  const response = await fetch(`${process.env.PROVIDER_URL}/charges/${card}`, {
    method: 'POST',
    // For a key that it knows, the provider repeats its answer and charges nothing.
    headers: { 'idempotency-key': id! },
    signal: AbortSignal.timeout(10_000),
  });
  // A refusal is an answer. An error or a timeout may hide a charge, so the job throws and asks again.
  if (response.status === 402) return { receipt: null };
  if (!response.ok) throw new Error(`The provider answered ${response.status}.`);
  const receipt = await response.text();
  console.log(`sent receipt ${receipt} to ${JSON.stringify(user)}`); // Stands in for an email.
  return { receipt };
}
