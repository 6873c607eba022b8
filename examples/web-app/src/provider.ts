import { randomUUID } from 'node:crypto';
import express from 'express';

/** Stands in for a payment provider. The card says whether it works, refuses, fails or hangs. */
export function createProvider() {
  const receipts = new Map<string, string>();

  return express().post('/charges', (request, response) => {
    const { card } = request.query;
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
}
