import type { MemberApi } from '@uncorded/member';
import type { SessionMap, ValueMap } from '@uncorded/store';
import { Coherence } from '../common/coherence.js';
import type { Payload } from './contract.js';

const MINUTE_MS = 60_000;
const DAY_MS = 86_400_000;

const indexes = {
  grantId: ({ grantId }: Payload) => grantId,
  uid: ({ uid }: Payload) => uid,
  userCode: ({ userCode }: Payload) => userCode,
};

export type Payloads = SessionMap<Payload> | ValueMap<Payload>;

/** The collections of one provider. */
export class Storage {
  readonly coherence: Coherence;
  /** In session maps, a save that races with a revocation or a logout does not undo it. */
  readonly grants: SessionMap<Payload>;
  /** An entry for each thing that may be used once, and has been. */
  readonly uses;
  readonly #db: MemberApi;
  readonly #name: string;

  constructor(db: MemberApi, name: string) {
    this.#db = db;
    this.#name = name;
    this.coherence = new Coherence(db);
    this.grants = this.#sessionMap('Grant', DAY_MS);
    this.uses = db.createAtomicMap<true>(`${name}:uses`);
  }

  payloadsOf(model: string): Payloads {
    if (model === 'Grant') return this.grants;
    // People choose the ids of clients, and may use one again.
    if (model === 'Client')
      return this.#db.createMap<Payload>(`${this.#name}:${model}`, { indexes });
    // A value is held for as long as a delete is remembered, and tokens are many and short-lived.
    return this.#sessionMap(model, model === 'Session' ? DAY_MS : 10 * MINUTE_MS);
  }

  #sessionMap(model: string, rememberDeletes: number): SessionMap<Payload> {
    const options = { ttl: DAY_MS, rememberDeletes, indexes };
    return this.#db.createSessionMap<Payload>(`${this.#name}:${model}`, options);
  }
}
