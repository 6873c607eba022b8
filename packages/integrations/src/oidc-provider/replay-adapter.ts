import type { Payload } from './contract.js';
import { ModelAdapter } from './model-adapter.js';

/** How long a claim waits for the `upsert` that gives it its lifetime. */
const CLAIM_MS = 60_000;

/**
 * The ids of client assertions and DPoP proofs. The provider accepts one that it cannot find, and
 * then saves it. Only a find can make it refuse with the right error, so a find claims the id.
 */
export class ReplayAdapter extends ModelAdapter {
  override async find(id: string): Promise<Payload | undefined> {
    const { won } = await this.storage.uses.setIfAbsent(`${this.model}:${id}`, true, {
      ttl: CLAIM_MS,
    });
    return won ? undefined : { jti: id, kind: this.model };
  }

  override async upsert(id: string, _payload: Payload, expiresIn?: number): Promise<void> {
    const ttl = Math.max(this.storage.ttlOf(expiresIn), CLAIM_MS);
    await this.storage.uses.set(`${this.model}:${id}`, true, { ttl });
  }

  override async destroy(id: string): Promise<void> {
    await this.storage.uses.delete(`${this.model}:${id}`);
  }
}
