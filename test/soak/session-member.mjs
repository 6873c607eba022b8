import { createServer } from '../../apps/node/dist/index.js';

const ttl = 3_600_000;
/** So much longer that a touch always writes. */
const renewal = { ttl: 2 * ttl };

let db;
let sessions;
/** What slow requests have read, and will save. */
const loaded = new Map();

const functions = {
  async start(open, seeds) {
    db = createServer({ host: '127.0.0.1', port: 0, log: false, join: seeds });
    sessions = db[open]('sessions', { ttl });
    await db.ready;
    return db.address;
  },
  links: () => db.stats().links.open,
  flush: () => db.flush({ peers: 'all', timeout: 30_000 }),
  logIn(keys) {
    for (const key of keys) sessions.set(key, { role: 'admin' });
    return functions.flush();
  },
  load(keys) {
    for (const key of keys) loaded.set(key, sessions.get(key));
  },
  roles: (keys) => keys.map((key) => sessions.get(key)?.role ?? 'none'),

  logOut: (key) => sessions.delete(key),
  demote: (key) => sessions.set(key, { role: 'guest' }),

  /** Whether it wrote while the old session still showed. A plain map renews a key by setting it. */
  touch(key) {
    const [session, expiresAt] = [sessions.get(key), sessions.expiresAt(key)];
    if (sessions.touch) sessions.touch(key, renewal);
    else if (session) sessions.set(key, session, renewal);
    return session?.role === 'admin' && sessions.expiresAt(key) > expiresAt;
  },
  /** Whether it had an old session to save. */
  save(key) {
    sessions.set(key, loaded.get(key));
    return loaded.get(key).role === 'admin';
  },
};

process.on('message', async ({ id, name, args }) => {
  process.send({ id, result: await functions[name](...args) });
});
process.on('disconnect', () => db.close());
