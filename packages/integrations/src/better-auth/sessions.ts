import type { Db } from '@uncorded/member';
import type { SessionMap } from '@uncorded/store';
import type { Coherence } from '../common/coherence.js';
import { RollCall } from '../common/roll-call.js';

const DAY_MS = 86_400_000;

interface Session {
  readonly token: string;
  readonly userId: string | number;
  readonly expiresAt: string;
}

const sessionIn = (text: string): Session => JSON.parse(text).session;

function referenceTo(text: string | undefined) {
  if (text === undefined) return [];
  const { token, expiresAt } = sessionIn(text);
  return { token, expiresAt: Date.parse(expiresAt) };
}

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
  readonly #rollCall: RollCall;

  constructor(db: Db, name: string, coherence: Coherence) {
    this.#texts = db.createSessionMap<string>(name, { ttl: DAY_MS, indexes });
    this.#coherence = coherence;
    this.#rollCall = RollCall.of(db);
  }

  /** This member's copy. */
  get(token: string): string | undefined {
    return this.#texts.get(token);
  }

  async set(token: string, text: string, ttl: number): Promise<void> {
    const isNew = !this.#texts.has(token);
    this.#texts.set(token, text, { ttl });
    await this.#coherence.confirm({ isNew });
  }

  async delete(token: string): Promise<void> {
    await this.#rollCall.deleteIfStored(this.#texts, token);
    await this.#coherence.confirm();
  }

  /** What better-auth expects of a user's list of active sessions. */
  async listOf(userId: string): Promise<string | undefined> {
    await this.#coherence.catchUp();
    const list = this.#texts
      .keysBy('user', userId)
      .flatMap((key) => referenceTo(this.get(key)))
      .sort((a, b) => a.expiresAt - b.expiresAt);
    return list.length > 0 ? JSON.stringify(list) : undefined;
  }
}
