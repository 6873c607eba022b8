import { expiryOf, type Session, type StoredSession } from './stored-session.js';

/** A session as a request read it, or last saved it. */
export interface Original {
  key: string;
  stored: StoredSession;
  expiresAt: number;
  /** Unknown for a session that Fastify has copied. */
  readAt?: number | undefined;
}

const COOKIE_ATTRIBUTES = [
  'path',
  'domain',
  'secure',
  'httpOnly',
  'sameSite',
  'partitioned',
  'priority',
];
/** express-session works a lifetime out anew on each request, from two readings of the clock. */
const LIFETIME_DRIFT_MS = 20;
const USUAL_SKEW_MS = 1000;

/** Whether the application has changed a cookie, beyond the renewal that each request makes. */
export function isCookieChanged(original: Original, session: Session): boolean {
  const before = original.stored.cookie;
  const { cookie = {} } = session;
  const lifetimeMs = Number(cookie.originalMaxAge ?? 0);
  if (Math.abs(Number(before.originalMaxAge ?? 0) - lifetimeMs) > LIFETIME_DRIFT_MS) return true;
  if (COOKIE_ATTRIBUTES.some((it) => (before[it] ?? null) !== (cookie[it] ?? null))) return true;
  const asked = expiryOf(session);
  if (asked === undefined || !before.expires) return !asked !== !before.expires;
  return asked !== original.expiresAt && !isRenewal(original, asked, lifetimeMs);
}

/** A renewal ends the cookie one lifetime after some moment of the request. */
function isRenewal({ expiresAt, readAt }: Original, asked: number, lifetimeMs: number): boolean {
  const latest = Date.now() + lifetimeMs;
  if (asked > expiresAt) return asked <= latest + LIFETIME_DRIFT_MS;
  // That is earlier than before only if the last renewal was made by a clock that is ahead.
  const mostSkewMs = lifetimeMs / 10;
  const earliest =
    readAt === undefined
      ? Math.min(expiresAt, latest) - Math.min(mostSkewMs, USUAL_SKEW_MS)
      : readAt + lifetimeMs - LIFETIME_DRIFT_MS;
  return asked >= Math.max(earliest, expiresAt - mostSkewMs);
}
