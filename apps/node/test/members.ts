import { createServer } from '@uncorded/node';
import { onTestFinished } from 'vitest';

export function start(options = {}) {
  const db = createServer({ host: '127.0.0.1', port: 0, log: false, ...options });
  onTestFinished(() => db.close());
  return db;
}

export async function ready(options) {
  const db = start(options);
  await db.ready;
  return db;
}
