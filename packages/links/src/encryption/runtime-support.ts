import { duplexPair } from 'node:stream';
import { UncordedError } from '@uncorded/error';
import { Keys } from './keys.js';
import { LinkKey } from './link-key.js';
import { handshakeAsAcceptor, handshakeAsDialler } from './tls-handshake.js';

/**
 * Shakes hands with itself, in memory. A runtime without pre-shared keys takes the options all the
 * same, and would then fail each link as if the peer had another secret.
 */
export async function checkPreSharedKeys(): Promise<void> {
  const key = new LinkKey(new Keys('a secret that guards nothing', 'no cluster'));
  const [near, far] = duplexPair();
  try {
    await Promise.all([handshakeAsDialler(near, key), handshakeAsAcceptor(far, [key], () => {})]);
  } catch (cause) {
    throw new UncordedError(
      'NO_PRE_SHARED_KEYS',
      'A "secret" needs TLS 1.3 with pre-shared keys, which this runtime lacks. Run this member on ' +
        'Node.js, or give the whole cluster "secret: false" on a private network.',
      { cause },
    );
  } finally {
    near.destroy();
    far.destroy();
  }
}
