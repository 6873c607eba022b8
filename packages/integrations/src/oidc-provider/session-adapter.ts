import type { Payload } from './contract.js';
import { ModelAdapter } from './model-adapter.js';

/** How long after a logout a request that had read the session may still save it. */
const SLOW_REQUEST_SECONDS = 3600;

/**
 * The provider gives a session a new id as an interaction ends, and destroys the old one. Barring
 * that id does not stop such a save from undoing a logout. So a logout also bars the session's `uid`.
 */
export class SessionAdapter extends ModelAdapter {
  override async destroy(id: string): Promise<void> {
    const { Provider } = await import('oidc-provider');
    const session = Provider.ctx?.oidc?.session;
    // A session that moves has its new id by now. One with no `exp` was never saved.
    const isLogout = session?.jti === id && session.exp !== undefined;
    await Promise.all([super.destroy(id), isLogout && this.#bar(session)]);
  }

  protected override isRevoked({ uid }: Payload): boolean {
    return uid !== undefined && this.storage.logouts.has(uid);
  }

  /** For at least as long as a save would make the session live. */
  async #bar({ uid, iat, exp }: { uid: string; iat: number; exp: number }): Promise<void> {
    const ttl = this.storage.ttlOf(exp - iat + SLOW_REQUEST_SECONDS);
    this.storage.logouts.set(uid, true, { ttl });
    await this.storage.coherence.confirm();
  }
}
