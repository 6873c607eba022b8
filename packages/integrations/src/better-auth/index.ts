import type { Db } from '@uncorded/member';
import { rules } from '@uncorded/store';
import { boundedKey } from '../common/bounded-key.js';
import { Coherence } from '../common/coherence.js';
import { requireVoters } from '../common/voters.js';
import { isSession, Sessions } from './sessions.js';

/** better-auth rewrites such a list whole, and two sign-ins at once lose an entry. So it is derived. */
const SESSION_LIST = 'active-sessions-';
/** Read with every session, and nearly always missing. So it is local, and a miss does not sync. */
const REVOCATION = 'revoked-sessions-before-';
/** No session has such a key, so these go straight to the atomic map. */
const ATOMIC_KEY = /^(verification|api-key):/;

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
export function secondaryStorage(db: Db, options?: SecondaryStorageOptions): SecondaryStorage {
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
    return ATOMIC_KEY.test(key) ? valueAt(boundedKey(key)) : sessionOrValue(boundedKey(key));
  }

  const valueAt = async (key: string) => (await values.get(key))?.value;

  /** The sync for a session that has not arrived comes last, so that no plugin's key waits for one. */
  async function sessionOrValue(key: string): Promise<string | number | undefined> {
    await coherence.refresh();
    const found = sessions.get(key) ?? (await valueAt(key));
    if (found !== undefined) return found;
    await coherence.catchUp();
    return sessions.get(key);
  }

  // better-auth calls some of these without their object.
  return {
    get: async (key) => (await find(key))?.toString() ?? null,

    async set(key, value, ttl) {
      if (key.startsWith(SESSION_LIST)) return;
      if (key.startsWith(REVOCATION)) {
        revocations.set(boundedKey(key), value, lifetimeOf(ttl));
        await coherence.confirm();
      } else if (!ATOMIC_KEY.test(key) && isSession(key, value)) {
        // A session gets a `ttl` of 0 in its last second, and must not then stay for ever.
        await sessions.set(boundedKey(key), value, (ttl ?? Infinity) * 1000);
      } else await values.set(boundedKey(key), countOrText(value), lifetimeOf(ttl));
    },

    async delete(key) {
      if (key.startsWith(SESSION_LIST)) return;
      if (key.startsWith(REVOCATION)) {
        revocations.delete(boundedKey(key));
        await coherence.confirm();
      } else if (ATOMIC_KEY.test(key)) await values.delete(boundedKey(key));
      else await Promise.all([sessions.delete(boundedKey(key)), values.delete(boundedKey(key))]);
    },

    getAndDelete: async (key) => (await values.take(boundedKey(key)))?.toString() ?? null,

    increment: async (key, ttl) =>
      (await values.increment(boundedKey(key), 1, lifetimeOf(ttl))).count,
  };
}

/** So that `increment` can go on from a count that was `set`. */
function countOrText(text: string): string | number {
  const count = Number(text);
  return Number.isSafeInteger(count) && String(count) === text ? count : text;
}

const lifetimeOf = (seconds: number | undefined) => ({ ttl: seconds ? seconds * 1000 : Infinity });
