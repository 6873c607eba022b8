import type { Db } from '@uncorded/member';
import type { SessionMap, ValueMap } from '@uncorded/store';
import { Coherence } from '../common/coherence.js';
import { RollCall } from '../common/roll-call.js';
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
  readonly rollCall: RollCall;
  /** In session maps, a save that races with a revocation or a logout does not undo it. */
  readonly grants: SessionMap<Payload>;
  /** The `uid` of each session that has logged out. */
  readonly logouts: SessionMap<true>;
  /** An entry for each thing that may be used once, and has been. */
  readonly uses;
  readonly #db: Db;
  readonly #name: string;
  readonly #clockTolerance: number;

  constructor(db: Db, name: string, clockTolerance: number) {
    this.#db = db;
    this.#name = name;
    this.#clockTolerance = clockTolerance;
    this.coherence = new Coherence(db);
    this.rollCall = RollCall.of(db);
    this.grants = this.#sessionMap('Grant', DAY_MS);
    this.logouts = db.createSessionMap(`${name}:logouts`, { ttl: DAY_MS });
    this.uses = db.createAtomicMap<true>(`${name}:uses`);
  }

  /** The provider still accepts a record within its clock tolerance, or says that it has expired. */
  ttlOf(expiresIn: number | undefined): number {
    return ((expiresIn ?? Infinity) + this.#clockTolerance) * 1000;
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
