import { setImmediate as endOfTurn } from 'node:timers/promises';
import type { Coherence } from '../common/coherence.js';
import type { RollCall } from '../common/roll-call.js';
import { isCookieChanged, type Original } from './cookie-changes.js';
import { keyOf, type SessionTable } from './session-table.js';
import {
  cookieOf,
  dataOf,
  expiryOf,
  fromStored,
  type Session,
  type StoredSession,
} from './stored-session.js';

export interface SessionsOptions {
  readonly table: SessionTable;
  readonly coherence: Coherence;
  readonly rollCall: RollCall;
  userIdsOf(data: Session): string[];
}

const generationOf = (session: Session): string | undefined =>
  session.__fastifySessionMetadata?.generation;

/** Reads and writes one session at a time, and waits for the other members where it must. */
export class Sessions {
  readonly #table: SessionTable;
  readonly #coherence: Coherence;
  readonly #rollCall: RollCall;
  readonly #userIdsOf: SessionsOptions['userIdsOf'];
  readonly #originals = new WeakMap<object, Original>();
  /** By id, the destroys that are asking the other members. A later save waits its turn. */
  readonly #destroying = new Map<string, Promise<void>>();

  constructor(options: SessionsOptions) {
    this.#table = options.table;
    this.#coherence = options.coherence;
    this.#rollCall = options.rollCall;
    this.#userIdsOf = options.userIdsOf;
  }

  async read(id: string): Promise<Session> {
    // First take in all that has arrived: peers' changes, and requests, which cost less in a batch.
    await endOfTurn();
    const found = await this.#coherence.read(() => this.#table.find(id));
    if (!found) return null;
    const session = fromStored(found.stored, found.expiresAt);
    this.#originals.set(session, Object.assign(found, { readAt: Date.now() }));
    return session;
  }

  /** The framework has made its own object of what `read` gave. */
  noteCopy(data: Session, copy: Session): void {
    const original = this.#originals.get(data);
    if (original) this.#originals.set(copy, original);
  }

  /** Writes before it awaits anything, since express-session sends the cookie meanwhile. */
  async save(id: string, session: Session): Promise<void> {
    if (this.#destroying.has(id)) await this.#destroying.get(id);
    const generation = generationOf(session);
    const key = keyOf(id, generation);
    if (!this.#isModified(key, session) && this.#table.at(key)) return this.renew(key, session);
    const stored = this.#toStored(session);
    const isNew = !this.#table.wasStored(id);
    if (generation === undefined) this.#table.write(key, stored, expiryOf(session));
    else this.#table.writeGeneration(id, key, stored, expiryOf(session));
    await this.#confirm(session, key, stored, isNew);
  }

  /** Saves over that generation of the session, or fails with `ENOENT`. */
  async replace(id: string, generation: string, session: Session): Promise<void> {
    if (this.#table.find(id)?.key !== keyOf(id, generation)) throw gone();
    await this.save(id, session);
    if ((generationOf(session) ?? id) === generation) return;
    // Another member may have regenerated or destroyed the session at the same moment.
    await this.#rollCall.take();
    const key = keyOf(id, generationOf(session));
    if (this.#table.find(id)?.key === key) return;
    this.#table.deleteGeneration(key);
    throw gone();
  }

  /** Never writes the request's copy of the data, which may be old. Gives a promise only if it waits. */
  renew(key: string, session: Session): Promise<void> | undefined {
    const original = this.#originals.get(session) ?? this.#guessOriginal(key, session);
    if (original && isCookieChanged(original, session)) {
      return this.#replaceCookie(key, session, original.stored);
    }
    this.#table.touch(key, expiryOf(session));
    return undefined;
  }

  async destroy(id: string): Promise<void> {
    const deleting = this.#rollCall.deleteIfStored(this.#table, id);
    this.#destroying.set(id, deleting);
    try {
      await deleting;
    } finally {
      if (this.#destroying.get(id) === deleting) this.#destroying.delete(id);
    }
    await this.#coherence.confirm();
  }

  /** The same for the session of an Express request. No member has one that it made and never saved. */
  destroyOwn(id: string, session: Session): Promise<void> {
    const isNew = session?.id === id && !this.#originals.has(session) && !this.#table.wasStored(id);
    // A member that cannot confirm a login says so now, before the response has begun.
    return isNew ? this.#coherence.confirm({ isNew }) : this.destroy(id);
  }

  #toStored(session: Session): StoredSession {
    const stored = { data: dataOf(session), cookie: cookieOf(session) };
    const [user] = this.#userIdsOf(JSON.parse(stored.data));
    return user === undefined ? stored : { ...stored, user };
  }

  #isModified(key: string, session: Session): boolean {
    if (typeof session.isModified === 'function') return session.isModified();
    const original = this.#originals.get(session);
    return original?.key !== key || original.stored.data !== dataOf(session);
  }

  /** Fastify copies a session without telling the store, but keeps the end that it had. */
  #guessOriginal(key: string, { cookie }: Session): Original | undefined {
    const found = this.#table.at(key);
    if (!found || !cookie?.originalExpires) return found;
    return { ...found, expiresAt: new Date(cookie.originalExpires).getTime() };
  }

  async #replaceCookie(key: string, session: Session, original: StoredSession): Promise<void> {
    await this.#coherence.catchUp();
    const latest = this.#table.at(key);
    if (!latest) return;
    const cookie = cookieOf(session);
    this.#table.write(key, { ...latest.stored, cookie }, expiryOf(session));
    await this.#confirm(session, key, { ...original, cookie });
  }

  async #confirm(
    session: Session,
    key: string,
    stored: StoredSession,
    isNew = false,
  ): Promise<void> {
    const { readAt } = this.#originals.get(session) ?? {};
    this.#originals.set(session, { key, stored, expiresAt: expiryOf(session) ?? Infinity, readAt });
    try {
      await this.#coherence.confirm({ isNew });
    } catch (error) {
      // Or a second try would find nothing changed, and succeed.
      this.#originals.delete(session);
      throw error;
    }
  }
}

/** Not an error of ours: Fastify looks for this code, and clears the cookie. */
const gone = () =>
  Object.assign(new Error('The session has ended, or was regenerated.'), { code: 'ENOENT' });
