import type { securedNetwork } from './secured.js';

/** A member without a secret never calls this, and so never loads TLS. */
export async function loadEncryption(): Promise<typeof securedNetwork> {
  const [secured, { checkPreSharedKeys }] = await Promise.all([
    import('./secured.js'),
    import('./runtime-support.js'),
  ]);
  await checkPreSharedKeys();
  return secured.securedNetwork;
}
