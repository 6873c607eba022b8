import type { MemberApi } from '@uncorded/member';
import type { SessionMap } from '@uncorded/store';
import type { StoredSession } from './stored-session.js';

/*
 * @fastify/session keeps a session's id when it regenerates it, and starts a new generation. Each
 * generation has a key of its own. Under one key, a slow save on another member could be the last
 * writer, and bring the old generation back.
 */
export const keyOf = (id: string, generation = id) =>
  generation === id ? id : JSON.stringify([id, generation]);

/** Deleting this key ends every generation, even one that another member is starting. */
const endKeyOf = (id: string) => JSON.stringify([id]);

const indexes = {
  user: (stored: StoredSession) => stored.user,
  id: (stored: StoredSession) => stored.id,
};

export interface FoundSession {
  id: string;
  key: string;
  stored: StoredSession;
  expiresAt: number;
}

/** This member's copy of the sessions, by id, generation and user. */
export class SessionTable {
  readonly #map: SessionMap<StoredSession>;

  constructor(db: MemberApi, name: string, options: { ttl: number; rememberDeletes?: number }) {
    this.#map = db.createSessionMap(name, { ...options, indexes });
  }

  find(id: string): FoundSession | undefined {
    const first = this.at(id);
    if (first) return first;
    // If two members regenerated it at once, all choose the same generation.
    const [key] = this.#map.keysBy('id', id).sort();
    return key === undefined ? undefined : this.at(key);
  }

  at(key: string): FoundSession | undefined {
    const stored = this.#map.get(key);
    const expiresAt = this.#map.expiresAt(key);
    if (!stored || expiresAt === undefined) return undefined;
    if (stored.id !== undefined && this.#map.isDeleted(endKeyOf(stored.id))) return undefined;
    return { id: stored.id ?? key, key, stored, expiresAt };
  }

  all(): FoundSession[] {
    const ids = new Set([...this.#map.keys()].map((key) => this.at(key)?.id));
    return [...ids].flatMap((id) => (id !== undefined && this.find(id)) || []);
  }

  write(key: string, stored: StoredSession, expiresAt: number | undefined): void {
    this.#map.set(key, stored, { expiresAt });
  }

  touch(key: string, expiresAt: number | undefined): void {
    this.#map.touch(key, { expiresAt });
  }

  deleteGenerationsBut(id: string, kept: string): void {
    for (const key of [id, ...this.#map.keysBy('id', id)]) if (key !== kept) this.#map.delete(key);
  }

  delete(id: string): void {
    const hasGenerations = this.#map.deleteBy('id', id) > 0;
    // A session that has not arrived may have them too.
    if (!this.#map.delete(id) || hasGenerations) this.#map.delete(endKeyOf(id));
  }

  deleteByUser(user: string): number {
    const ids = new Set(this.#map.keysBy('user', user).flatMap((key) => this.at(key)?.id ?? []));
    for (const id of ids) this.delete(id);
    // Those that have expired here, which another member may have renewed.
    this.#map.deleteBy('user', user);
    return ids.size;
  }

  clear(): void {
    for (const { id } of this.all()) this.delete(id);
    this.#map.clear();
  }
}
