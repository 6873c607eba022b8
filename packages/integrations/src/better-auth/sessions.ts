import type { MemberApi } from '@uncorded/member';
import type { SessionMap } from '@uncorded/store';
import type { Coherence } from '../common/coherence.js';

const DAY_MS = 86_400_000;

interface Session {
  readonly token: string;
  readonly userId: string | number;
  readonly expiresAt: string;
}

const sessionIn = (text: string): Session => JSON.parse(text).session;

const indexes = { user: (text: string) => sessionIn(text).userId };

/** A token has no prefix, and plugins store what they like, so only its value marks a session. */
export function isSession(key: string, text: string): boolean {
  try {
    return sessionIn(text).token === key;
  } catch {
    return false;
  }
}

/** Sessions by their token. A delete is final, so a refresh that races with a sign-out loses. */
export class Sessions {
  readonly #texts: SessionMap<string>;
  readonly #coherence: Coherence;

  constructor(db: MemberApi, name: string, coherence: Coherence) {
    this.#texts = db.createSessionMap<string>(name, { ttl: DAY_MS, indexes });
    this.#coherence = coherence;
  }

  get(token: string): Promise<string | undefined> {
    return this.#coherence.read(() => this.#texts.get(token));
  }

  async set(token: string, text: string, ttl: number): Promise<void> {
    this.#texts.set(token, text, { ttl });
    await this.#coherence.confirm();
  }

  async delete(token: string): Promise<void> {
    this.#texts.delete(token);
    await this.#coherence.confirm();
  }

  /** What better-auth expects of a user's list of active sessions. */
  async listOf(userId: string): Promise<string | undefined> {
    await this.#coherence.catchUp();
    const list = this.#texts
      .keysBy('user', userId)
      .flatMap((key) => this.#texts.get(key) ?? [])
      .map(sessionIn)
      .map(({ token, expiresAt }) => ({ token, expiresAt: Date.parse(expiresAt) }))
      .sort((a, b) => a.expiresAt - b.expiresAt);
    return list.length > 0 ? JSON.stringify(list) : undefined;
  }
}
