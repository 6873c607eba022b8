// One process of the application. All of them run this file with the same settings.

import { once } from 'node:events';
import { createServer as createHttpServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import { createBullBoard } from '@bull-board/api';
import { BullMQAdapter } from '@bull-board/api/bullMQAdapter';
import { ExpressAdapter } from '@bull-board/express';
import { queueBackend } from '@uncorded/integrations/bullmq';
import { createServer } from '@uncorded/node';
import { setDefaultBackendFactory } from 'bullmq';
import express from 'express';
import helmet from 'helmet';
import { createChat } from './chat.js';
import { answerError } from './errors.js';
import { createLogins, requireAdmin, requireLogin } from './logins.js';
import { createPayments } from './payments.js';
import { startTick } from './tick.js';

const db = createServer({
  name: String(process.pid),
  host: '127.0.0.1',
  port: process.env.MEMBER_PORTS,
  voters: 3,
  dataDir: process.env.DATA_DIR,
  logLevel: 'warn',
});
await db.ready;
setDefaultBackendFactory(queueBackend(db));

const app = express();
const http = createHttpServer(app);
const logins = createLogins(db, (room) => chat.io.in(room).disconnectSockets());
const chat = createChat(db, http, logins.session);
const payments = createPayments();
const tick = await startTick(() => {
  const processes = db.members().map(({ name, status }) => ({ name, status }));
  chat.io.emit('tick', { by: String(process.pid), processes });
});
const serverAdapter = new ExpressAdapter().setBasePath('/jobs');
const queues = [payments.queue, tick.queue].map((queue) => new BullMQAdapter(queue));
createBullBoard({ queues, serverAdapter });

app.set('trust proxy', 1); // The balancer says who the client is.
// The example has no HTTPS to upgrade to.
app.use(helmet({ contentSecurityPolicy: { directives: { upgradeInsecureRequests: null } } }));
app.use(express.static(fileURLToPath(new URL('../public', import.meta.url))));
app.use((_request, response, next) => {
  response.set({ 'cache-control': 'no-store', 'served-by': String(process.pid) });
  next();
});
app.use(express.json(), logins.session, logins.routes);
app.use('/messages', requireLogin, chat.routes);
app.use('/orders', requireLogin, payments.routes);
app.use('/jobs', requireAdmin, serverAdapter.getRouter());
app.use(answerError);

await once(http.listen(0, '127.0.0.1'), 'listening');
process.send?.((http.address() as AddressInfo).port);

await Promise.race(['SIGTERM', 'SIGINT', 'disconnect'].map((event) => once(process, event)));
// Requests and jobs end first, since they need the member.
await Promise.all([chat.io.close(), payments.worker.close(), tick.worker.close()]);
await db.close();
process.exit();
