import type { OidcModelAdapter, Payload } from './contract.js';
import type { Payloads, Storage } from './storage.js';

/** A use is remembered this much longer than its code, which a slow clock shows for longer. */
const CLOCK_MARGIN_MS = 60_000;

/** Stores one of the provider's models, such as `AccessToken`. Reads are local. */
export class ModelAdapter implements OidcModelAdapter {
  protected readonly model: string;
  protected readonly storage: Storage;
  readonly #payloads: Payloads;

  constructor(model: string, storage: Storage) {
    this.model = model;
    this.storage = storage;
    this.#payloads = storage.payloadsOf(model);
  }

  async upsert(id: string, payload: Payload, expiresIn?: number): Promise<void> {
    if (this.isRevoked(payload)) return;
    // The provider expects JSON's rules, and a value's are stricter.
    const json: Payload = JSON.parse(JSON.stringify(payload));
    const isNew = !this.#payloads.has(id);
    this.#payloads.set(id, json, { ttl: this.storage.ttlOf(expiresIn) });
    await this.storage.coherence.confirm({ isNew });
  }

  find(id: string): Promise<Payload | undefined> {
    return this.storage.coherence.read(() => this.#get(id));
  }

  findByUid(uid: string): Promise<Payload | undefined> {
    return this.#findBy('uid', uid);
  }

  findByUserCode(userCode: string): Promise<Payload | undefined> {
    return this.#findBy('userCode', userCode);
  }

  /** The provider checks `consumed` first, and several requests can pass that. All but one fail here. */
  async consume(id: string): Promise<void> {
    const payload = await this.find(id);
    const expiresAt = this.#payloads.expiresAt(id);
    if (!payload || expiresAt === undefined) throw await this.#refusal();
    const ttl = expiresAt - Date.now() + CLOCK_MARGIN_MS;
    const { won } = await this.storage.uses.setIfAbsent(`${this.model}:${id}`, true, { ttl });
    if (!won) throw await this.#refusal();
    this.#payloads.set(id, { ...payload, consumed: Math.floor(Date.now() / 1000) }, { expiresAt });
    await this.storage.coherence.confirm();
  }

  async destroy(id: string): Promise<void> {
    const payloads = this.#payloads;
    if ('wasStored' in payloads) await this.storage.rollCall.deleteIfStored(payloads, id);
    else payloads.delete(id);
    await this.storage.coherence.confirm();
  }

  async revokeByGrantId(grantId: string): Promise<void> {
    await this.storage.coherence.catchUp();
    this.#payloads.deleteBy('grantId', grantId);
    await this.storage.coherence.confirm();
  }

  #get(id: string): Payload | undefined {
    const payload = this.#payloads.get(id);
    return payload && !this.isRevoked(payload) ? payload : undefined;
  }

  #findBy(index: string, term: string): Promise<Payload | undefined> {
    return this.storage.coherence.read(() => {
      for (const id of this.#payloads.keysBy(index, term)) {
        const payload = this.#get(id);
        if (payload) return payload;
      }
      return undefined;
    });
  }

  /** Catches a token that was issued while its grant was being revoked. An interaction only names one. */
  protected isRevoked({ grantId }: Payload): boolean {
    return this.model !== 'Interaction' && !!grantId && this.storage.grants.isDeleted(grantId);
  }

  async #refusal(): Promise<Error> {
    const { errors } = await import('oidc-provider');
    return this.model === 'PushedAuthorizationRequest'
      ? new errors.InvalidRequestUri('request_uri was already used, or is gone')
      : new errors.InvalidGrant(`${this.model} was already consumed, or is gone`);
  }
}
