// A worker for pm2: one-time codes that are exchanged for sessions. SETTINGS has its settings as JSON.

import { sessionStore } from '@uncorded/integrations/express-session';
import { createServer } from '@uncorded/node';
import express from 'express';
import session from 'express-session';

const { webPort, ...options } = JSON.parse(process.env.SETTINGS);
const db = createServer({ ...options, logLevel: 'error' });
const codes = db.createExpiringSet('codes', { ttl: 600_000 });
await db.ready;

const app = express();
app.use(
  session({
    store: sessionStore(db),
    secret: 'only for this test',
    resave: false,
    saveUninitialized: false,
    rolling: true,
    cookie: { maxAge: 600_000 },
  }),
);
app.post('/codes', (_request, response) => response.json(codes.add({}).id));
app.post('/login/:code', async (request, response) => {
  if (!(await codes.take(request.params.code))) return response.status(404).json('no such code');
  request.session.user = request.params.code;
  response.json(request.session.user);
});
app.get('/me', (request, response) => response.json(request.session.user ?? 'nobody'));
app.get('/member', (_request, response) =>
  response.json({ links: db.stats().links.open, quorum: db.quorum().state }),
);
app.use((error, _request, response, _next) => {
  if (response.headersSent) response.destroy();
  else response.status(500).json(error.code ?? error.message);
});

const server = app.listen(webPort, options.host);
if (!options.closeOnSignals) {
  process.once('SIGINT', () => server.close(() => db.close().then(() => process.exit())));
}
