import type { Server } from '@uncorded/node';

const CODE_TTL_MS = 5 * 60_000;
export const SESSION_TTL_MS = 60 * 60_000;
/** A browser can get from one process to the next before its session does. */
const SESSION_WAIT_MS = 500;

interface Login {
  user: string;
}

/** All that the application asks of Uncorded. An entry's random id is the code, or the cookie. */
export function createLogins(db: Server) {
  const codes = db.createExpiringSet<Login>('codes', { ttl: CODE_TTL_MS });
  // A set, not a map: in a set no concurrent write can undo a removal.
  const sessions = db.createExpiringSet<Login>('sessions', { ttl: SESSION_TTL_MS });
  const find = (session: string) => sessions.waitFor(session, { timeout: SESSION_WAIT_MS });

  return {
    issue: (user: string) => codes.add({ user }).id,

    /** Gives a new session to at most one caller in the cluster. */
    async redeem(code: string) {
      const entry = await codes.take(code);
      return entry && sessions.add(entry.doc).id;
    },

    userOf: async (session: string) => (await find(session))?.doc.user,

    /** Resolves once no live process accepts the session, or with false if it is unknown here. */
    async logOut(session: string) {
      await find(session);
      sessions.remove(session);
      // One that was removed before is flushed again, since that flush may have timed out.
      if (!sessions.isRemoved(session)) return false;
      await db.flush({ peers: 'all' });
      return true;
    },
  };
}

export type Logins = ReturnType<typeof createLogins>;
