import type { MemberApi } from '@uncorded/member';
import { rules } from '@uncorded/store';
import { boundedKey } from '../common/bounded-key.js';
import { Coherence } from '../common/coherence.js';
import { requireVoters } from '../common/voters.js';
import { isSession, Sessions } from './sessions.js';

/** better-auth rewrites such a list whole, and two sign-ins at once lose an entry. So it is derived. */
const SESSION_LIST = 'active-sessions-';
/** Read with every session, and nearly always missing. So it is local, and a miss does not sync. */
const REVOCATION = 'revoked-sessions-before-';
const VERIFICATION = 'verification:';

export interface SecondaryStorageOptions {
  /** Instances with the same name share their data. The default is `better-auth`. */
  name?: string;
}

/** Each `ttl` is in seconds. */
export interface SecondaryStorage {
  get(key: string): Promise<string | null>;
  set(key: string, value: string, ttl?: number): Promise<void>;
  delete(key: string): Promise<void>;
  /** Exactly one caller gets the value. It does not reach sessions. */
  getAndDelete(key: string): Promise<string | null>;
  /** The lifetime starts with the first increment. */
  increment(key: string, ttl: number): Promise<number>;
}

/** Storage for better-auth: `betterAuth({ secondaryStorage: secondaryStorage(db) })`. Needs `voters`. */
export function secondaryStorage(
  db: MemberApi,
  options?: SecondaryStorageOptions,
): SecondaryStorage {
  const { name = 'better-auth' } = rules.checkOptions(options, ['name']);
  rules.checkName(name);
  requireVoters(
    db,
    'secondaryStorage',
    'one reset link or code could be used on several members at once',
  );
  const coherence = new Coherence(db);
  const sessions = new Sessions(db, `${name}:sessions`, coherence);
  const revocations = db.createMap<string>(`${name}:revocations`);
  const values = db.createAtomicMap<string | number>(`${name}:values`);

  async function find(key: string): Promise<string | number | undefined> {
    if (key.startsWith(SESSION_LIST)) return sessions.listOf(key.slice(SESSION_LIST.length));
    if (key.startsWith(REVOCATION)) {
      await coherence.refresh();
      return revocations.get(boundedKey(key));
    }
    const session = key.startsWith(VERIFICATION) ? undefined : await sessions.get(boundedKey(key));
    return session ?? (await values.get(boundedKey(key)))?.value;
  }

  // better-auth calls some of these without their object.
  return {
    get: async (key) => (await find(key))?.toString() ?? null,

    async set(key, value, ttl) {
      if (key.startsWith(SESSION_LIST)) return;
      if (key.startsWith(REVOCATION)) {
        revocations.set(boundedKey(key), value, lifetimeOf(ttl));
        await coherence.confirm();
      } else if (isSession(key, value)) {
        // A session gets a `ttl` of 0 in its last second, and must not then stay for ever.
        await sessions.set(boundedKey(key), value, (ttl ?? Infinity) * 1000);
      } else await values.set(boundedKey(key), value, lifetimeOf(ttl));
    },

    async delete(key) {
      if (key.startsWith(SESSION_LIST)) return;
      if (key.startsWith(REVOCATION)) {
        revocations.delete(boundedKey(key));
        await coherence.confirm();
      } else if (key.startsWith(VERIFICATION)) await values.delete(boundedKey(key));
      else await Promise.all([sessions.delete(boundedKey(key)), values.delete(boundedKey(key))]);
    },

    getAndDelete: async (key) => (await values.take(boundedKey(key)))?.toString() ?? null,

    increment: async (key, ttl) =>
      (await values.increment(boundedKey(key), 1, lifetimeOf(ttl))).count,
  };
}

const lifetimeOf = (seconds: number | undefined) => ({ ttl: seconds ? seconds * 1000 : Infinity });
