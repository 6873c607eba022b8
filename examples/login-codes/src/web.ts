// One process of the application: a web server, and a member on a port of its own.

import { once } from 'node:events';
import { createServer as createHttpServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { parseArgs } from 'node:util';
import { getRequestListener } from '@hono/node-server';
import { createServer } from '@uncorded/node';
import { createApp } from './app.js';
import { createLogins } from './logins.js';

const HOST = '127.0.0.1';
const MAX_DRAIN_MS = 5000;

const { values: flags } = parseArgs({
  options: { port: { type: 'string', default: '0' }, join: { type: 'string', multiple: true } },
});

let state: 'starting' | 'ready' | 'stopping' = 'starting';
const stopRequest = new Promise<'stopping'>((resolve) => {
  // 'disconnect' comes when the parent has gone, however it ended.
  for (const event of ['SIGTERM', 'SIGINT', 'disconnect']) {
    process.on(event, () => resolve('stopping'));
  }
  process.channel?.unref();
});

const db = createServer({
  host: HOST,
  port: 0,
  join: flags.join ?? [],
  secret: process.env.UNCORDED_SECRET || undefined,
  log: { info() {}, warn: console.warn, error: console.error },
});
const app = createApp({
  logins: createLogins(db),
  isReady: () => state === 'ready',
  origins: () =>
    db.members().flatMap(({ status, tags }) => (status === 'alive' && tags.origin) || []),
});
const http = createHttpServer(getRequestListener(app.fetch));

try {
  await once(http.listen(Number(flags.port), HOST), 'listening');
  const origin = `http://${HOST}:${(http.address() as AddressInfo).port}`;
  console.log(`process ${process.pid} listens on ${origin}`);

  state = await Promise.race([db.ready.then(() => 'ready' as const), stopRequest]);
  if (state === 'ready') {
    db.setTags({ origin });
    console.log(`process ${process.pid} is ready, as the member at ${db.address}`);
    process.send?.({ address: db.address }, () => {});
    state = await stopRequest;
  }
} catch (error) {
  console.error(`Cannot start: ${(error as Error).message}`);
  process.exitCode = 1;
} finally {
  // Requests end first, since they need the member. It then hands its unspent codes to a peer.
  setTimeout(() => http.closeAllConnections(), MAX_DRAIN_MS).unref();
  await new Promise((resolve) => http.close(resolve));
  await db.close();
}
