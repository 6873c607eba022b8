import { EventEmitter } from 'node:events';
import { UncordedError } from '@uncorded/error';
import type { Db } from '@uncorded/member';
import { rules } from '@uncorded/store';
import { Coherence } from '../common/coherence.js';
import { RollCall } from '../common/roll-call.js';
import { type Inflate, inflaterFrom } from './express-classes.js';
import { listOf } from './listing.js';
import { breakOffIfFails, failingAfterClose } from './refusals.js';
import { SessionTable } from './session-table.js';
import { Sessions } from './sessions.js';
import type { Session } from './stored-session.js';
import { checkUserId, type UserId, type UserOf, userFinder, userLikeField } from './users.js';

export interface SessionStoreOptions {
  /** Stores with the same name share their sessions. The default is `http-sessions`. */
  name?: string;
  /** The milliseconds that an idle session lives if its cookie has no end. The default is a day. */
  ttl?: number;
  /** How long a destroyed session stays barred. The default is the longer of `ttl` and a day. */
  rememberDeletes?: number;
  /** Whose session it is, for `destroyByUser`. The default knows `userId`, `user.id` and the like. */
  user?: UserOf;
}

// biome-ignore lint/suspicious/noExplicitAny: as both frameworks declare their callbacks.
type Callback<T = void> = (error: any, result?: T) => void;

const DAY_MS = 86_400_000;

/** The calls that take a callback also return a promise. */
export class SessionStore extends EventEmitter {
  /** express-session sets it. */
  declare generate: (request: object) => void;
  readonly #db: Db;
  readonly #table: SessionTable;
  readonly #coherence: Coherence;
  readonly #sessions: Sessions;
  readonly #userIdsOf: (data: Session) => string[];
  readonly #guessesUsers: boolean;
  #inflate: Inflate | undefined;

  constructor(db: Db, options?: SessionStoreOptions) {
    super();
    const {
      name = 'http-sessions',
      ttl = DAY_MS,
      rememberDeletes,
      user,
    } = rules.checkOptions(options, ['name', 'ttl', 'rememberDeletes', 'user']);
    const userIdsOf = userFinder(user);
    const table = new SessionTable(db, name, { ttl, rememberDeletes, userIdsOf });
    const coherence = new Coherence(db);
    this.#sessions = new Sessions({ table, coherence, rollCall: RollCall.of(db), userIdsOf });
    this.#db = db;
    this.#table = table;
    this.#coherence = coherence;
    this.#userIdsOf = userIdsOf;
    this.#guessesUsers = user === undefined;
  }

  get(id: string, callback?: Callback<Session>): Promise<Session> {
    return report(this.#sessions.read(id), callback);
  }

  /** A session that was destroyed stays so, and one that the request has not changed is only touched. */
  set(id: string, session: Session, callback?: Callback): Promise<void> {
    const saving = this.#sessions.save(id, session);
    breakOffIfFails(session, saving);
    return report(failingAfterClose(this.#db, saving), callback);
  }

  touch(id: string, session: Session, callback?: Callback): Promise<void> {
    let rewriting: Promise<void> | undefined;
    try {
      rewriting = this.#sessions.renew(id, session);
    } catch (error) {
      rewriting = Promise.reject(error);
    }
    if (rewriting) return report(rewriting, callback);
    // Called back at once, express-session sends the response in one piece instead of two.
    callback?.(null);
    return Promise.resolve();
  }

  destroy(id: string, callback?: Callback): Promise<void> {
    return report(failingAfterClose(this.#db, this.#sessions.destroy(id)), callback);
  }

  /** Logs a user out everywhere, and resolves with how many sessions that ended. */
  async destroyByUser(id: UserId): Promise<number> {
    const user = checkUserId(id);
    await this.#coherence.catchUp();
    const count = this.#table.deleteByUser(user);
    await this.#coherence.confirm();
    if (count === 0 && this.#guessesUsers) await this.#checkGuess();
    return count;
  }

  /** Each session has its `id` added. Fails if the heap has no room for them all. */
  all(callback?: Callback<Session[]>): Promise<Session[]> {
    return this.#caughtUp(() => listOf(this.#table.all()), callback);
  }

  ids(callback?: Callback<string[]>): Promise<string[]> {
    return this.#caughtUp(async () => [...(await this.#table.ids())], callback);
  }

  length(callback?: Callback<number>): Promise<number> {
    return this.#caughtUp(async () => (await this.#table.ids()).size, callback);
  }

  clear(callback?: Callback): Promise<void> {
    const confirm = () => this.#coherence.confirm();
    return this.#caughtUp(() => this.#table.clear().then(confirm), callback);
  }

  /** For @fastify/session. Fails with `ENOENT` unless that generation of the session is there. */
  compareAndSet(id: string, generation: string, session: Session, callback?: Callback) {
    return report(this.#sessions.replace(id, generation, session), callback);
  }

  /** For express-session. */
  createSession(request: object, data: Session): Session {
    this.#inflate ??= inflaterFrom(this.generate, request);
    const session = this.#inflate(request, data);
    this.#sessions.noteCopy(data, session);
    (request as { session: Session }).session = session;
    return session;
  }

  /** For express-session. */
  regenerate(request: object, callback: Callback): void {
    const { sessionID, session } = request as { sessionID: string; session: Session };
    report(this.#sessions.destroyOwn(sessionID, session), (error) => {
      this.generate(request);
      callback(error);
    });
  }

  /** For express-session: a session with its methods, outside of any request. */
  load(id: string, callback?: Callback<Session>): Promise<Session> {
    const request = { sessionID: id, sessionStore: this, headers: {} };
    const inflate = (data: Session) => (data ? this.createSession(request, data) : undefined);
    return report(this.#sessions.read(id).then(inflate), callback);
  }

  #caughtUp<T>(call: () => Promise<T>, callback: Callback<T> | undefined): Promise<T> {
    return report(this.#coherence.catchUp().then(call), callback);
  }

  /** To answer 0 only because the users are under another name would leave them all logged in. */
  async #checkGuess(): Promise<void> {
    let field: string | undefined;
    for await (const { stored } of this.#table.all()) {
      const data = JSON.parse(stored.data);
      if (this.#userIdsOf(data).length > 0) return;
      field ??= userLikeField(data);
    }
    if (field === undefined) return;
    throw new UncordedError(
      'INVALID_OPTION',
      `destroyByUser ended no session: none has a user where it looks, but some have the field ${JSON.stringify(field)}. Give sessionStore the "user" option: a function from a session to its user's id.`,
    );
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
