import { once } from 'node:events';
import { createServer as createHttpServer } from 'node:http';
import { createServer } from '@uncorded/node';
import { onTestFinished } from 'vitest';
import { createClient } from '../src/index.js';

export async function startMember(options = {}) {
  const db = createServer({ host: '127.0.0.1', port: 0, api: true, log: false, ...options });
  onTestFinished(() => db.close());
  await db.ready;
  return db;
}

export function clientOf(urls, options = {}) {
  // A member's first request loads its routes, which is slow on a busy machine.
  const client = createClient({ urls, timeoutMs: 50_000, ...options });
  onTestFinished(() => client.close());
  return client;
}

/** Stands in for a member that misbehaves. `calls` has all that it was asked but `/readyz`. */
export async function startStandIn(handle, { isReady = true } = {}) {
  const calls = [];
  const server = createHttpServer((request, response) => {
    if (request.url === '/readyz') return response.writeHead(isReady ? 200 : 503).end();
    calls.push(`${request.method} ${request.url}`);
    handle(request, response, calls.length);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const close = () => {
    server.close();
    server.closeAllConnections();
  };
  onTestFinished(close);
  return { address: `127.0.0.1:${server.address().port}`, calls, close };
}

export const failure = (code, more = {}) => ({ name: 'ClientError', code, ...more });
