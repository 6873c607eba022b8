// One process of the application. All of them run this file with the same settings.

import { once } from 'node:events';
import { createServer as createHttpServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import { createServer } from '@uncorded/node';
import express from 'express';
import helmet from 'helmet';
import { createChat } from './chat.js';
import { answerError } from './errors.js';
import { runOnOneProcess } from './job.js';
import { createLogins, requireLogin } from './logins.js';
import { createPayments } from './payments.js';

const db = createServer({
  cluster: 'web-app',
  name: String(process.pid),
  host: '127.0.0.1',
  port: process.env.MEMBER_PORTS,
  voters: 3,
  secret: process.env.UNCORDED_SECRET,
  logLevel: 'warn',
});
await db.ready;

const app = express();
const http = createHttpServer(app);
const logins = createLogins(db, (room) => io.in(room).disconnectSockets());
const io = createChat(db, http, logins.session);

app.set('trust proxy', 1); // The balancer says who the client is.
// The example has no HTTPS to upgrade to.
app.use(helmet({ contentSecurityPolicy: { directives: { upgradeInsecureRequests: null } } }));
app.use(express.static(fileURLToPath(new URL('../public', import.meta.url))));
app.use((_request, response, next) => {
  response.set({ 'cache-control': 'no-store', 'served-by': String(process.pid) });
  next();
});
app.use(express.json({ limit: '4kb' }), logins.session, logins.routes);
app.post('/payments', requireLogin, createPayments(db));
app.use(answerError);

const stopping = new AbortController();
for (const event of ['SIGTERM', 'SIGINT', 'disconnect']) process.on(event, () => stopping.abort());

await once(http.listen(0, '127.0.0.1'), 'listening');
process.send?.((http.address() as AddressInfo).port);

await runOnOneProcess(db, 'report', stopping.signal, () => {
  const alive = db.members().filter(({ status }) => status === 'alive');
  io.emit('report', { by: process.pid, processes: alive.map(({ name }) => Number(name)) });
});

// Requests end first, since they need the member. It then hands its seat and its writes over.
await io.close();
await db.close();
process.exit();
