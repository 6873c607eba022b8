import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import express from 'express';

/** Stands in for a payment provider. The card says whether it works, refuses, fails or hangs. */
export async function startProvider(): Promise<string> {
  const receipts = new Map<string, string>();
  const app = express().post('/charges/:card', (request, response) => {
    const { card } = request.params;
    const key = request.get('idempotency-key')!;
    if (card === 'refuses') return response.sendStatus(402);
    if (!receipts.has(key)) {
      receipts.set(key, randomUUID().slice(0, 8));
      console.log(`charged order ${key}`);
      // These two come after the charge, which is the worst case for the caller.
      if (card === 'fails') return response.sendStatus(500);
      if (card === 'hangs') return;
    }
    return response.send(receipts.get(key));
  });
  const server = app.listen(0, '127.0.0.1');
  await once(server, 'listening');
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}
