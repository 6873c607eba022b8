// One process of the application. All of them run this file with the same settings.

import { once } from 'node:events';
import { createServer as createHttpServer } from 'node:http';
import { join } from 'node:path';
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

const { PORT = 3000, MEMBER_PORTS: port = '8300-8307', DATA_DIR: dataDir } = process.env;
const db = createServer({ host: '127.0.0.1', port, voters: 3, dataDir, logLevel: 'warn' });
await db.ready;
setDefaultBackendFactory(queueBackend(db));

const app = express();
const http = createHttpServer(app);
const logins = createLogins(db);
const chat = createChat(db, http, logins.session);
const payments = createPayments();
const tick = await startTick(() => chat.io.emit('tick', process.pid));
const serverAdapter = new ExpressAdapter().setBasePath('/jobs');
const queues = [payments.queue, tick.queue].map((queue) => new BullMQAdapter(queue));
createBullBoard({ queues, serverAdapter });

// The example has no HTTPS to upgrade to.
app.use(helmet({ contentSecurityPolicy: { directives: { upgradeInsecureRequests: null } } }));
app.use(express.static(join(import.meta.dirname, '../public')));
app.use(express.json(), logins.session, logins.routes);
app.use('/messages', requireLogin, chat.routes);
app.use('/orders', requireLogin, payments.routes);
app.use('/jobs', requireAdmin, serverAdapter.getRouter());
app.use(answerError);

// node:cluster shares out connections, so this sends each request to the next process.
http.maxRequestsPerSocket = 1;
http.listen(Number(PORT), '127.0.0.1');

await Promise.race([once(process, 'SIGTERM'), once(process, 'SIGINT')]);
// Requests and jobs end first, since they need the member.
await Promise.all([chat.io.close(), payments.worker.close(), tick.worker.close()]);
await db.close();
process.exit();
