import { promisify } from 'node:util';
import { rateLimitStore } from '@uncorded/integrations/express-rate-limit';
import { sessionStore } from '@uncorded/integrations/express-session';
import type { Db } from '@uncorded/node';
import { type RequestHandler, Router } from 'express';
import { rateLimit } from 'express-rate-limit';
import expressSession from 'express-session';
import * as z from 'zod';
import { createAccounts } from './accounts.js';

declare module 'express-session' {
  interface SessionData {
    user: string;
  }
}

const credentials = z.object({
  user: z.string().trim().min(1).max(40),
  password: z.string().min(8).max(200),
});

export const requireLogin: RequestHandler = (request, response, next) => {
  if (request.session.user) next();
  else response.status(401).json({ error: 'Log in first.' });
};

/** `disconnect` closes the sockets in a room: that of one session, or of one user. */
export function createLogins(db: Db, disconnect: (room: string) => void) {
  const isPasswordOf = createAccounts(db);
  const store = sessionStore(db, { user: (session) => session.user });
  const session = expressSession({
    store,
    secret: process.env.SESSION_SECRET!,
    resave: false,
    saveUninitialized: false,
    rolling: true,
    cookie: { maxAge: 30 * 60_000, sameSite: 'strict', secure: 'auto' },
  });
  // With voters the count is exact, however a burst is spread over the processes.
  const limit = rateLimit({
    store: rateLimitStore(db, { name: 'login' }),
    windowMs: 60_000,
    limit: 5,
    message: { error: 'Too many attempts. Wait a minute.' },
  });

  const routes = Router();
  routes.get('/me', requireLogin, (request, response) => {
    response.json({ user: request.session.user });
  });

  routes.post('/login', limit, async (request, response) => {
    const { user, password } = credentials.parse(request.body);
    if (!(await isPasswordOf(user, password))) {
      response.status(401).json({ error: 'That name has another password.' });
      return;
    }
    // A new id, so that one which somebody knew before the login is worth nothing.
    await promisify(request.session.regenerate).call(request.session);
    request.session.user = user;
    // Now, since express-session would let the headers go out before it has saved.
    await promisify(request.session.save).call(request.session);
    response.json({ user });
  });

  routes.post('/logout', requireLogin, async (request, response) => {
    await promisify(request.session.destroy).call(request.session);
    disconnect(`session:${request.sessionID}`);
    response.json({});
  });

  routes.post('/logout-everywhere', requireLogin, async (request, response) => {
    await store.destroyByUser(request.session.user!);
    disconnect(`user:${request.session.user}`);
    response.json({});
  });
  return { session, routes };
}
