import { promisify } from 'node:util';
import { sessionStore } from '@uncorded/integrations/express-session';
import type { Db } from '@uncorded/node';
import { type RequestHandler, Router } from 'express';
import expressSession from 'express-session';
import * as z from 'zod';
import { createAccounts } from './accounts.js';
import { refusal, withinLimit } from './errors.js';

declare module 'express-session' {
  interface SessionData {
    user: string;
  }
}

const credentials = z.object({
  user: z.string('A name has 1 to 40 characters.').trim().min(1).max(40),
  password: z.string('A password has 8 to 200 characters.').min(8).max(200),
});

export const requireLogin: RequestHandler = ({ session }, _response, next) =>
  next(session.user ? undefined : refusal(401, 'Log in first.'));

/** Stands in for a role in your database. Here, whoever first logs in under this name has it. */
export const requireAdmin: RequestHandler = ({ session }, _response, next) =>
  next(session.user === 'admin' ? undefined : refusal(403, 'Log in as admin first.'));

export function createLogins(db: Db) {
  const isPasswordOf = createAccounts(db);
  const guesses = db.createLimiter('guesses', { limit: 5, window: 60_000 });
  const store = sessionStore(db);
  const session = expressSession({
    store,
    secret: process.env.SESSION_SECRET!,
    resave: false,
    saveUninitialized: false,
    rolling: true,
    cookie: { maxAge: 30 * 60_000, sameSite: 'strict', secure: 'auto' },
  });

  const routes = Router();
  routes.post('/login', async (request, response) => {
    const { user, password } = credentials.parse(request.body);
    // Counted before the check, or a burst of guesses would all pass.
    withinLimit(await guesses.consume(request.ip!), 'Too many wrong passwords.');
    if (!(await isPasswordOf(user, password)))
      throw refusal(403, 'That name has another password.');
    await guesses.refund(request.ip!);
    // A new id, so that one which somebody knew before the login is worth nothing.
    await promisify(request.session.regenerate).call(request.session);
    request.session.user = user;
    // Now, since express-session would let the headers go out before it has saved.
    await promisify(request.session.save).call(request.session);
    response.json({});
  });

  routes.post('/logout', async (request, response) => {
    await promisify(request.session.destroy).call(request.session);
    response.json({});
  });

  routes.post('/logout-everywhere', requireLogin, async (request, response) => {
    await store.destroyByUser(request.session.user!);
    response.json({});
  });
  return { session, routes };
}
