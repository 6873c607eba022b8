import { EventEmitter } from 'node:events';
import { setImmediate as endOfTurn } from 'node:timers/promises';
import type { MemberApi } from '@uncorded/member';
import { rules } from '@uncorded/store';
import { Coherence } from '../common/coherence.js';
import { type Inflate, inflaterFrom } from './express-classes.js';
import { keyOf, SessionTable } from './session-table.js';
import {
  checkUserId,
  cookieOf,
  dataOf,
  expiryOf,
  fromStored,
  isCookieChanged,
  type Session,
  type StoredSession,
  toStored,
  type UserId,
  type UserOf,
  usualUserOf,
} from './stored-session.js';

export interface SessionStoreOptions {
  /** Stores with the same name share their sessions. The default is `http-sessions`. */
  name?: string;
  /** The milliseconds that an idle session lives if its cookie has no end. The default is a day. */
  ttl?: number;
  /** How long a destroyed session stays barred. The default is the longer of `ttl` and a day. */
  rememberDeletes?: number;
  /** Whose session it is, for `destroyByUser`. The default tries `userId`, `user` and `passport.user`. */
  user?: UserOf;
}

// biome-ignore lint/suspicious/noExplicitAny: as both frameworks declare their callbacks.
type Callback<T = void> = (error: any, result?: T) => void;

const DAY_MS = 86_400_000;

const generationOf = (session: Session): string | undefined =>
  session.__fastifySessionMetadata?.generation;

/** The calls that take a callback also return a promise. */
export class SessionStore extends EventEmitter {
  /** express-session sets it. */
  declare generate: (request: object) => void;
  readonly #table: SessionTable;
  readonly #coherence: Coherence;
  readonly #userOf: UserOf;
  /** What each session in use held when it was read, or last saved. */
  readonly #originals = new WeakMap<object, { key: string; stored: StoredSession }>();
  #inflate: Inflate | undefined;

  constructor(db: MemberApi, options?: SessionStoreOptions) {
    super();
    const {
      name = 'http-sessions',
      ttl = DAY_MS,
      rememberDeletes,
      user = usualUserOf,
    } = rules.checkOptions(options, ['name', 'ttl', 'rememberDeletes', 'user']);
    if (typeof user !== 'function') throw rules.invalidOption('user', 'a function');
    this.#table = new SessionTable(db, name, { ttl, rememberDeletes });
    this.#coherence = new Coherence(db);
    this.#userOf = user;
  }

  get(id: string, callback?: Callback<Session>): Promise<Session> {
    return report(this.#read(id), callback);
  }

  /** A session that was destroyed stays so, and one that the request has not changed is only touched. */
  set(id: string, session: Session, callback?: Callback): Promise<void> {
    return report(this.#save(id, session), callback);
  }

  touch(id: string, session: Session, callback?: Callback): Promise<void> {
    let rewriting: Promise<void> | undefined;
    try {
      rewriting = this.#renew(id, session);
    } catch (error) {
      rewriting = Promise.reject(error);
    }
    if (rewriting) return report(rewriting, callback);
    // Called back at once, express-session sends the response in one piece instead of two.
    callback?.(null);
    return Promise.resolve();
  }

  destroy(id: string, callback?: Callback): Promise<void> {
    return report(this.#destroy(id), callback);
  }

  /** Logs a user out everywhere, and resolves with how many sessions that ended. */
  async destroyByUser(id: UserId): Promise<number> {
    const user = checkUserId(id);
    await this.#coherence.catchUp();
    const count = this.#table.deleteByUser(user);
    await this.#coherence.confirm();
    return count;
  }

  /** Each session has its `id` added. */
  all(callback?: Callback<Session[]>): Promise<Session[]> {
    const list = () =>
      this.#table
        .all()
        .map(({ id, stored, expiresAt }) => ({ ...fromStored(stored, expiresAt), id }));
    return report(this.#coherence.catchUp().then(list), callback);
  }

  ids(callback?: Callback<string[]>): Promise<string[]> {
    const list = () => this.#table.all().map(({ id }) => id);
    return report(this.#coherence.catchUp().then(list), callback);
  }

  length(callback?: Callback<number>): Promise<number> {
    const count = () => this.#table.all().length;
    return report(this.#coherence.catchUp().then(count), callback);
  }

  clear(callback?: Callback): Promise<void> {
    const clear = () => {
      this.#table.clear();
      return this.#coherence.confirm();
    };
    return report(this.#coherence.catchUp().then(clear), callback);
  }

  /** For @fastify/session. Fails with `ENOENT` unless that generation of the session is there. */
  compareAndSet(id: string, generation: string, session: Session, callback?: Callback) {
    return report(this.#replace(id, generation, session), callback);
  }

  /** For express-session. */
  createSession(request: object, data: Session): Session {
    this.#inflate ??= inflaterFrom(this.generate, request);
    const session = this.#inflate(request, data);
    const original = this.#originals.get(data);
    if (original) this.#originals.set(session, original);
    (request as { session: Session }).session = session;
    return session;
  }

  /** For express-session. */
  regenerate(request: object, callback: Callback): void {
    this.destroy((request as { sessionID: string }).sessionID, (error) => {
      this.generate(request);
      callback(error);
    });
  }

  /** For express-session: a session with its methods, outside of any request. */
  load(id: string, callback?: Callback<Session>): Promise<Session> {
    const request = { sessionID: id, sessionStore: this, headers: {} };
    const inflate = (data: Session) => (data ? this.createSession(request, data) : undefined);
    return report(this.#read(id).then(inflate), callback);
  }

  async #read(id: string): Promise<Session> {
    // First take in all that has arrived: peers' changes, and requests, which cost less in a batch.
    await endOfTurn();
    const found = await this.#coherence.read(() => this.#table.find(id));
    if (!found) return null;
    const session = fromStored(found.stored, found.expiresAt);
    this.#originals.set(session, found);
    return session;
  }

  /** Writes before it awaits anything, since express-session sends the cookie meanwhile. */
  async #save(id: string, session: Session): Promise<void> {
    const generation = generationOf(session);
    const key = keyOf(id, generation);
    if (!this.#isModified(key, session) && this.#table.at(key)) return this.#renew(key, session);
    const stored = toStored(session, this.#userOf);
    if (generation !== undefined) stored.id = id;
    this.#table.write(key, stored, expiryOf(session));
    if (generation !== undefined && generation !== id) this.#table.deleteGenerationsBut(id, key);
    await this.#confirmSave(session, key, stored);
  }

  async #confirmSave(session: Session, key: string, stored: StoredSession): Promise<void> {
    this.#originals.set(session, { key, stored });
    try {
      await this.#coherence.confirm();
    } catch (error) {
      // Or a second try would find nothing changed, and succeed.
      this.#originals.delete(session);
      throw error;
    }
  }

  async #replace(id: string, generation: string, session: Session): Promise<void> {
    if (this.#table.find(id)?.key === keyOf(id, generation)) return this.#save(id, session);
    // Not an error of ours: the framework looks for this code, and clears the cookie.
    throw Object.assign(new Error('The session has ended, or was regenerated.'), {
      code: 'ENOENT',
    });
  }

  async #destroy(id: string): Promise<void> {
    this.#table.delete(id);
    await this.#coherence.confirm();
  }

  #isModified(key: string, session: Session): boolean {
    if (typeof session.isModified === 'function') return session.isModified();
    const original = this.#originals.get(session);
    return original?.key !== key || original.stored.data !== dataOf(session);
  }

  /** Never writes the request's copy of the data, which may be old. Gives a promise only if it waits. */
  #renew(key: string, session: Session): Promise<void> | undefined {
    const original = (this.#originals.get(session) ?? this.#table.at(key))?.stored;
    if (original && isCookieChanged(original.cookie, session)) {
      return this.#replaceCookie(key, session, original);
    }
    this.#table.touch(key, expiryOf(session));
    return undefined;
  }

  async #replaceCookie(key: string, session: Session, original: StoredSession): Promise<void> {
    await this.#coherence.catchUp();
    const latest = this.#table.at(key);
    if (!latest) return;
    const cookie = cookieOf(session);
    this.#table.write(key, { ...latest.stored, cookie }, expiryOf(session));
    this.#originals.set(session, { key, stored: { ...original, cookie } });
    await this.#coherence.confirm();
  }
}

/** Handles a rejection even with no callback: `req.session.destroy()` alone must not end the process. */
function report<T>(outcome: Promise<T>, callback: Callback<T> | undefined): Promise<T> {
  outcome.then(
    (result) => callback?.(null, result),
    (error) => callback?.(error),
  );
  return outcome;
}
