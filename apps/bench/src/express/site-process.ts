// An Express site, with rolling sessions in one of three stores, or with a rate limit.

import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { rateLimitStore } from '@uncorded/integrations/express-rate-limit';
import { sessionStore } from '@uncorded/integrations/express-session';
import { createServer, type Server, type ServerOptions } from '@uncorded/node';
import { RedisStore } from 'connect-redis';
import express, { type Express } from 'express';
import { rateLimit } from 'express-rate-limit';
import session, { MemoryStore, type Store } from 'express-session';
import { createClient } from 'redis';
import { LOOPBACK } from '../harness/ports.js';
import { serveCalls } from '../harness/remote.js';

declare module 'express-session' {
  interface SessionData {
    userId: string;
    role: string;
  }
}

const POLL_MS = 50;
const HOUR_MS = 3_600_000;
/** So long that no burst meets the end of one. */
const WINDOW_MS = 2 ** 31 - 1;

let db: Server;

async function listen(app: Express): Promise<string> {
  const server = app.listen(0, LOOPBACK);
  await once(server, 'listening');
  return `http://${LOOPBACK}:${(server.address() as AddressInfo).port}`;
}

function serveSessions(store: Store): Promise<string> {
  const options = { resave: false, saveUninitialized: false, cookie: { maxAge: HOUR_MS } };
  const app = express().use(session({ store, secret: 'benchmark', rolling: true, ...options }));
  app.get('/login', (request, response) => {
    Object.assign(request.session, { userId: 'ann', role: 'admin' });
    response.end();
  });
  app.get('/logout', (request, response, next) => {
    if (!request.session.userId) return void response.sendStatus(401);
    request.session.destroy((error) => (error ? next(error) : response.end()));
  });
  app.get('/me', ({ session: { userId } }, response) => {
    response.status(userId ? 200 : 401).json({ userId });
  });
  return listen(app);
}

const calls = {
  async join(seeds: string[], options: ServerOptions) {
    db = createServer({ host: LOOPBACK, port: 0, log: false, join: seeds, ...options });
    await db.ready;
    return db.address!;
  },
  async linked(peers: number) {
    while (db.stats().links.open !== peers) await sleep(POLL_MS);
  },
  serveFromMember: () => serveSessions(sessionStore(db)),
  serveFromMemory: () => serveSessions(new MemoryStore()),
  async serveFromRedis(port: number) {
    const client = await createClient({ socket: { host: LOOPBACK, port } }).connect();
    return serveSessions(new RedisStore({ client }));
  },
  /** Each path is a client of its own. */
  serveLimited(limit: number) {
    const store = rateLimitStore(db, { exact: false });
    const limiter = rateLimit({ store, limit, windowMs: WINDOW_MS, keyGenerator: (it) => it.path });
    return listen(express().use(limiter, (_request, response) => void response.end()));
  },
};

export type SiteCalls = typeof calls;

serveCalls(calls);
