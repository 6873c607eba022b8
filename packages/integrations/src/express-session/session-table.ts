import type { Db } from '@uncorded/member';
import type { SessionMap } from '@uncorded/store';
import { Pacer, systemClock } from '@uncorded/transport';
import type { Session, StoredSession } from './stored-session.js';

/*
 * @fastify/session keeps a session's id when it regenerates it, and starts a new generation. Each
 * generation has a key of its own. Under one key, a slow save on another member could be the last
 * writer, and bring the old generation back.
 */
export const keyOf = (id: string, generation = id) =>
  generation === id ? id : JSON.stringify([id, generation]);

const GENERATION_PREFIX = '["';
/** A generation's key whose id needs no unescaping. */
const SIMPLE_GENERATION = /^\["([^"\\]*)",".*"\]$/;

/**
 * Deleting this key ends every generation, even one that another member is starting. Fastify can
 * then begin a new session under the same id, which is that id's next life.
 */
const endKeyOf = (id: string, life = 0) => JSON.stringify(life === 0 ? [id] : [id, life]);

const KEYS_PER_SLICE = 1000;
const newPacer = () => new Pacer(systemClock, KEYS_PER_SLICE);

const watchedMaps = new WeakSet<object>();

export interface FoundSession {
  id: string;
  key: string;
  stored: StoredSession;
  expiresAt: number;
}

export interface TableOptions {
  ttl: number;
  rememberDeletes: number | undefined;
  userIdsOf(data: Session): string[];
}

/** This member's copy of the sessions, by id, generation and user. */
export class SessionTable {
  readonly #map: SessionMap<StoredSession>;

  constructor(db: Db, name: string, { userIdsOf, ...options }: TableOptions) {
    const indexes = {
      // From the data too, so that a new `user` option finds the sessions that are there already.
      user: ({ user, data }: StoredSession) => [
        ...new Set([user ?? [], userIdsOf(JSON.parse(data))].flat()),
      ],
      id: ({ id }: StoredSession) => id,
    };
    this.#map = db.createSessionMap(name, { ...options, indexes });
    if (!watchedMaps.has(this.#map)) this.#deleteLateGenerations();
    watchedMaps.add(this.#map);
  }

  find(id: string): FoundSession | undefined {
    const first = this.at(id);
    if (first) return first;
    // If two members regenerated it at once, all choose the same generation.
    for (const key of this.#map.keysBy('id', id).sort()) {
      const found = this.at(key);
      if (found) return found;
    }
    return undefined;
  }

  at(key: string): FoundSession | undefined {
    const stored = this.#map.get(key);
    const expiresAt = this.#map.expiresAt(key);
    if (!stored || expiresAt === undefined || this.#hasEnded(stored)) return undefined;
    return { id: stored.id ?? key, key, stored, expiresAt };
  }

  async ids(): Promise<Set<string>> {
    const ids = new Set<string>();
    await newPacer().each(this.#map.keys(), (key) => {
      const id = this.#idAt(key);
      if (id !== undefined) ids.add(id);
    });
    return ids;
  }

  /** Decodes one at a time. */
  async *all(): AsyncGenerator<FoundSession> {
    const pacer = newPacer();
    for (const key of this.#map.keys()) {
      const found = this.at(key);
      if (found && (found.id === key || this.find(found.id)?.key === key)) yield found;
      if (pacer.isSliceOver) await pacer.nextTurn();
    }
  }

  /** Whether there is anything here for `delete` to end, if only a session that has expired. */
  wasStored(id: string): boolean {
    if (this.#map.wasStored(id) && !this.#map.isDeleted(id)) return true;
    return this.#map.keysBy('id', id).length > 0;
  }

  write(key: string, stored: StoredSession, expiresAt: number | undefined): void {
    // An end in the past deletes the key, which would leave a marker for a session that never was.
    if (expiresAt !== undefined && expiresAt <= Date.now() && !this.#map.wasStored(key)) return;
    this.#map.set(key, stored, { expiresAt });
  }

  /** Writes one generation of a session, in place of the others. */
  writeGeneration(id: string, key: string, stored: StoredSession, expiresAt?: number): void {
    const life = this.#lifeOf(id);
    this.write(key, { ...stored, id, ...(life > 0 && { life }) }, expiresAt);
    if (key === id || this.#map.isDeleted(key)) return;
    for (const other of [id, ...this.#map.keysBy('id', id)]) {
      if (other !== key && this.#map.wasStored(other)) this.#map.delete(other);
    }
  }

  touch(key: string, expiresAt: number | undefined): void {
    this.#map.touch(key, { expiresAt });
  }

  deleteGeneration(key: string): void {
    this.#map.delete(key);
  }

  delete(id: string): void {
    const endKey = endKeyOf(id, this.#lifeOf(id));
    // One that has not arrived may have generations too.
    const hasGenerations = this.#map.deleteBy('id', id) > 0;
    if (hasGenerations || !this.#map.delete(id)) this.#map.delete(endKey);
  }

  deleteByUser(user: string): number {
    const ids = new Set(this.#map.keysBy('user', user).flatMap((key) => this.#idAt(key) ?? []));
    for (const id of ids) this.delete(id);
    // Those that have expired here, which another member may have renewed.
    this.#map.deleteBy('user', user);
    return ids.size;
  }

  async clear(): Promise<void> {
    await newPacer().each(await this.ids(), (id) => this.delete(id));
    this.#map.clear();
  }

  /** The id of the session that a live key holds. As a rule the key alone tells it. */
  #idAt(key: string): string | undefined {
    const id = key.startsWith(GENERATION_PREFIX) ? SIMPLE_GENERATION.exec(key)?.[1] : key;
    return id === undefined || this.#map.isDeleted(endKeyOf(id)) ? this.at(key)?.id : id;
  }

  #lifeOf(id: string): number {
    const found = this.find(id);
    if (found) return found.stored.life ?? 0;
    let life = 0;
    while (this.#map.isDeleted(endKeyOf(id, life))) life++;
    return life;
  }

  #hasEnded({ id, life }: StoredSession): boolean {
    return id !== undefined && this.#map.isDeleted(endKeyOf(id, life));
  }

  /** Hiding one that comes after its session's end is not enough: it may outlive the marker. */
  #deleteLateGenerations(): void {
    this.#map.watch(
      (change) =>
        change.type === 'set' && this.#hasEnded(change.value) && this.#map.delete(change.key),
      { prefix: GENERATION_PREFIX },
    );
  }
}
