import { randomUUID } from 'node:crypto';
import type { Db } from '@uncorded/node';
import type { RequestHandler } from 'express';
import * as z from 'zod';

const order = z.object({ orderId: z.uuid() });

/** Charges an order at most once, however often it is sent, and to whichever processes. */
export function createPayments(db: Db): RequestHandler {
  const payments = db.createAtomicMap<{ receipt?: string }>('payments', { ttl: 24 * 60 * 60_000 });

  return async (request, response) => {
    const { orderId } = order.parse(request.body);
    // With the user in the key, nobody can read or block the order of another.
    const key = `${orderId}:${request.session.user}`;
    const { won, value } = await payments.setIfAbsent(key, {});
    if (won) {
      const receipt = await charge(orderId);
      await payments.set(key, { receipt });
      response.status(201).json({ receipt });
    } else if (value.receipt) {
      response.json(value);
    } else {
      // Also for good if the winner crashed: only the provider then knows whether it charged.
      response.status(409).json({ error: 'This order is being charged.' });
    }
  };
}

/** Stands in for a payment provider. */
async function charge(orderId: string): Promise<string> {
  console.log(`process ${process.pid} charged order ${orderId}`);
  return randomUUID().slice(0, 8);
}
