import type { securedNetwork } from './secured.js';

/** A member without a secret never calls this, and so never loads TLS. */
export async function loadEncryption(): Promise<typeof securedNetwork> {
  return (await import('./secured.js')).securedNetwork;
}
