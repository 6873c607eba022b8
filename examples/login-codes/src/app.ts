import { type Context, Hono } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { deleteCookie, getCookie, setCookie } from 'hono/cookie';
import { csrf } from 'hono/csrf';
import { HTTPException } from 'hono/http-exception';
import { secureHeaders } from 'hono/secure-headers';
import { type Logins, SESSION_TTL_MS } from './logins.js';
import { askForName, confirmLogin, greet, MAX_USER_LENGTH, notice, showCode } from './pages.js';

const MAX_FORM_BYTES = 4096;
const COOKIE = 'session';
const ID = /^[\da-f-]{36}$/;

/** What to tell the user when the cluster cannot give a sure answer, by the error's code. */
const ADVICE = new Map<unknown, string>([
  ['ISSUER_UNREACHABLE', 'This code cannot be checked. Ask for a new one.'],
  ['TIMEOUT', 'Not every process has confirmed that yet. Try again.'],
]);

export interface AppOptions {
  logins: Logins;
  isReady(): boolean;
  /** Where the application's processes serve. */
  origins(): string[];
}

export function createApp({ logins, isReady, origins }: AppOptions): Hono {
  const app = new Hono();
  app.use(secureHeaders({ referrerPolicy: 'same-origin' }));
  app.use(async (c, next) => {
    c.header('cache-control', 'no-store');
    // A member that has not caught up would take a good session for an unknown one.
    return isReady() ? next() : c.text('This process is starting or stopping.', 503);
  });
  app.use(csrf(), bodyLimit({ maxSize: MAX_FORM_BYTES }));

  app.get('/readyz', (c) => c.text('ready'));

  app.get('/', async (c) => {
    const session = sessionOf(c);
    const user = session && (await logins.userOf(session));
    return c.html(user ? greet(user) : askForName());
  });

  app.post('/codes', async (c) => {
    const user = await fieldOf(c, 'user');
    if (!user || user.length > MAX_USER_LENGTH) {
      return c.html(notice(`Give a name of 1 to ${MAX_USER_LENGTH} characters.`), 400);
    }
    return c.html(showCode(user, logins.issue(user), origins()));
  });

  // Mail scanners open links, so only the form on this page spends the code.
  app.get('/login', (c) => c.html(confirmLogin(c.req.query('code') ?? '')));

  app.post('/login', async (c) => {
    const code = await fieldOf(c, 'code');
    const session = ID.test(code) && (await logins.redeem(code));
    if (!session) {
      return c.html(notice('This code is wrong, used or expired. Ask for a new one.'), 401);
    }
    // Behind HTTPS, add `secure: true`.
    setCookie(c, COOKIE, session, {
      httpOnly: true,
      sameSite: 'Lax',
      maxAge: SESSION_TTL_MS / 1000,
    });
    return c.redirect('/', 303);
  });

  app.post('/logout', async (c) => {
    const session = sessionOf(c);
    const hasEnded = session && (await logins.logOut(session));
    deleteCookie(c, COOKIE);
    return c.html(notice(hasEnded ? 'You are logged out.' : 'This process knows no such session.'));
  });

  app.onError((error, c) => {
    if (error instanceof HTTPException) return error.getResponse();
    const advice = ADVICE.get((error as { code?: string }).code);
    if (advice) return c.html(notice(advice), 503);
    console.error(error);
    return c.html(notice('Something went wrong here. Try again.'), 500);
  });
  return app;
}

function sessionOf(c: Context): string | undefined {
  const session = getCookie(c, COOKIE) ?? '';
  return ID.test(session) ? session : undefined;
}

async function fieldOf(c: Context, name: string): Promise<string> {
  return new URLSearchParams(await c.req.text()).get(name)?.trim() ?? '';
}
