import type { MemberApi } from '@uncorded/member';
import { SessionStore, type SessionStoreOptions } from './session-store.js';

export { SessionStore, type SessionStoreOptions };

/** A store for express-session and for @fastify/session. */
export function sessionStore(db: MemberApi, options?: SessionStoreOptions): SessionStore {
  return new SessionStore(db, options);
}
