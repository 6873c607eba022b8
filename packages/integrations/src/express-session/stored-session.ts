import { rules } from '@uncorded/store';

/** A session as either framework hands it over. */
// biome-ignore lint/suspicious/noExplicitAny: it must fit both frameworks' types, and import neither.
export type Session = any;
export type UserId = string | number;
export type UserOf = (session: Session) => UserId | null | undefined;
export type Cookie = Record<string, unknown>;

export interface StoredSession {
  /** Everything but the cookie, as JSON. */
  data: string;
  cookie: Cookie;
  user?: string;
  /** The session's id, if its framework has generations. */
  id?: string;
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
const LIFETIME_DRIFT_MS = 1000;

const isUserId = (id: unknown): id is UserId => typeof id === 'string' || typeof id === 'number';

/** Where most applications, and Passport, keep the user. */
export const usualUserOf: UserOf = ({ userId, user, passport }) =>
  [userId, user, user?.id, passport?.user, passport?.user?.id].find(isUserId);

/** As text, so that an id from a URL finds a user who was stored by number. */
export function checkUserId(id: unknown): string {
  if (isUserId(id)) return String(id);
  throw rules.invalidOption("A user's id", 'a string or a number');
}

export const dataOf = ({ cookie, ...data }: Session): string => JSON.stringify(data);

export const cookieOf = ({ cookie }: Session): Cookie => JSON.parse(JSON.stringify(cookie ?? {}));

export function toStored(session: Session, userOf: UserOf): StoredSession {
  const stored = { data: dataOf(session), cookie: cookieOf(session) };
  const user = userOf(JSON.parse(stored.data));
  return user == null ? stored : { ...stored, user: checkUserId(user) };
}

/** A touch leaves the stored cookie's date behind, so the record's own takes its place. */
export function fromStored({ data, cookie }: StoredSession, expiresAt: number): Session {
  const session = JSON.parse(data);
  session.cookie = { ...cookie, expires: cookie.expires ? new Date(expiresAt) : null };
  return session;
}

/** When its cookie ends. `undefined` for one that ends with the browser. */
export function expiryOf({ cookie }: Session): number | undefined {
  return cookie?.expires ? new Date(cookie.expires).getTime() : undefined;
}

/** Whether the application has changed a cookie, beyond the renewal that each request makes. */
export function isCookieChanged(before: Cookie, { cookie = {} }: Session): boolean {
  const driftMs = Number(before.originalMaxAge ?? 0) - (cookie.originalMaxAge ?? 0);
  return (
    Math.abs(driftMs) > LIFETIME_DRIFT_MS ||
    COOKIE_ATTRIBUTES.some((name) => (before[name] ?? null) !== (cookie[name] ?? null))
  );
}
