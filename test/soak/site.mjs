// The rest of an application around the README's first example: what that leaves undefined, and routes.

import { createRequire } from 'node:module';
import { promisify } from 'node:util';

const require = createRequire(new URL('../../packages/integrations/', import.meta.url));

const BULK_VALUE_BYTES = 10_000;
const BULK_LANES = 64;

export const app = require('express')();
export const session = require('express-session');
export const secret = 'signs-the-cookies';

export function serve(db, { flushesCodes }) {
  const codes = db.createSet('codes');

  app.post('/login/:user', async (req, res) => {
    req.session.user = req.params.user;
    // Otherwise express-session saves as the response ends, as most applications have it do.
    if ('save' in req.query) await promisify(req.session.save).call(req.session);
    res.send('in');
  });
  app.get('/me', (req, res) => res.send(req.session.user ?? 'nobody'));
  app.post('/logout', async (req, res) => {
    await promisify(req.session.destroy).call(req.session);
    res.send('out');
  });
  app.post('/codes', async (_req, res) => {
    const { id } = codes.add({});
    if (flushesCodes) await db.flush();
    res.send(id);
  });
  app.post('/codes/:id/take', async (req, res) => {
    res.send((await codes.take(req.params.id)) ? 'won' : 'gone');
  });
  if (db.quorum().state !== 'off') serveAtomic(db);
  app.use((error, _req, res, next) => {
    if (res.headersSent) next(error);
    else res.status(500).send(error.code ?? error.stack);
  });

  const server = app.listen(0, '127.0.0.1', () => {
    console.log(`Listening on 127.0.0.1:${server.address().port}`);
  });
  // A request that met the end of an idle connection would fail through no fault of the member.
  server.keepAliveTimeout = 0;
}

function serveAtomic(db) {
  const [keys, counters, bulk] = ['keys', 'counters', 'bulk'].map((it) => db.createAtomicMap(it));
  const route = (path, answer) =>
    app.post(path, async (req, res) => res.json((await answer(req.params)) ?? null));
  const bulkValue = (index) => String(index).padEnd(BULK_VALUE_BYTES, '.');

  route('/keys/:key/set/:value', ({ key, value }) => keys.set(key, value));
  route('/keys/:key/take', ({ key }) => keys.take(key));
  route('/keys', async () => {
    const all = {};
    for await (const [key, { value }] of keys.entries()) all[key] = value;
    return all;
  });
  route('/counters/:key/increment', async ({ key }) => (await counters.increment(key)).count);
  route('/bulk/fill/:megabytes', async ({ megabytes }) => {
    const count = (megabytes * 1e6) / BULK_VALUE_BYTES;
    let next = 0;
    const lane = async () => {
      while (next < count) await bulk.set(String(next), bulkValue(next++));
    };
    await Promise.all(Array.from({ length: BULK_LANES }, lane));
  });
  route('/bulk/intact-megabytes', async () => {
    let count = 0;
    for await (const [key, { value }] of bulk.entries()) if (value === bulkValue(key)) count++;
    return (count * BULK_VALUE_BYTES) / 1e6;
  });
  route('/quorum', () => ({ id: db.id, ...db.stats().atomic }));
  route('/recover', () => db.recoverQuorum());
}
