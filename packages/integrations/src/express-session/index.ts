import type { Db } from '@uncorded/member';
import { SessionStore, type SessionStoreOptions } from './session-store.js';

export type { SessionStore, SessionStoreOptions };

/** A store for express-session and for @fastify/session. */
export function sessionStore(db: Db, options?: SessionStoreOptions): SessionStore {
  return new SessionStore(db, options);
}
