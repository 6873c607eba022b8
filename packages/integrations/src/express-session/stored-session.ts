/** A session as either framework hands it over. */
// biome-ignore lint/suspicious/noExplicitAny: it must fit both frameworks' types, and import neither.
export type Session = any;
export type Cookie = Record<string, unknown>;

export interface StoredSession {
  /** Everything but the cookie, as JSON. */
  data: string;
  cookie: Cookie;
  /** Whose it is, as the member that saved it found. */
  user?: string;
  /** The session's id, if its framework has generations. */
  id?: string;
  /** How often that id had been destroyed before this session began, if ever. */
  life?: number;
}

export const dataOf = ({ cookie, ...data }: Session): string => JSON.stringify(data);

export function cookieOf({ cookie }: Session): Cookie {
  // Fastify works that one out from `expires` on each request.
  const { originalExpires, ...kept } = JSON.parse(JSON.stringify(cookie ?? {}));
  return kept;
}

/** A touch leaves the stored cookie's date behind, so the record's own takes its place. */
export function fromStored({ data, cookie }: StoredSession, expiresAt: number): Session {
  const session = JSON.parse(data);
  session.cookie = cookie.expires ? { ...cookie, expires: new Date(expiresAt) } : { ...cookie };
  return session;
}

/** When its cookie ends. `undefined` for one that ends with the browser. */
export function expiryOf({ cookie }: Session): number | undefined {
  return cookie?.expires ? new Date(cookie.expires).getTime() : undefined;
}
