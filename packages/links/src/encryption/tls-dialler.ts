import type { Duplex } from 'node:stream';
import { codeOf, UncordedError } from '@uncorded/error';
import type { LinkEndpoint } from '@uncorded/transport';
import type { EncryptionContext } from './context.js';
import type { LinkKey } from './link-key.js';
import { handshakeAsDialler } from './tls-handshake.js';

const CURE = 'Give both members the same "secret" and "cluster".';
const REFUSED = `did not accept this member's secret: it has another, or none. ${CURE}`;
const HUNG_UP = `hung up on the TLS handshake. If this goes on, it has another secret or none. ${CURE}`;
/** A refusal can look like this, where the peer speaks no TLS or its alert is lost. */
const HANG_UPS = new Set(['ECONNRESET', 'EPIPE']);

interface Dial {
  readonly endpoint: LinkEndpoint;
  readonly to: string;
  /** Carries the caller's time limit, which covers the handshakes too. */
  readonly signal: AbortSignal;
  readonly onConnected: (() => void) | undefined;
}

/** Offers each key in turn, so that two members link whenever they share any secret. */
export async function dialWithTls(
  { log, counters }: EncryptionContext,
  keys: readonly LinkKey[],
  { endpoint, to, signal, onConnected }: Dial,
): Promise<Duplex> {
  let cause: unknown;
  for (const key of keys) {
    const stream = await endpoint.dial(to, signal, onConnected);
    onConnected?.();
    const hangUp = () => stream.destroy();
    stream.on('error', hangUp);
    signal.addEventListener('abort', hangUp);
    try {
      signal.throwIfAborted();
      return await handshakeAsDialler(stream, key);
    } catch (error) {
      hangUp();
      signal.throwIfAborted();
      cause = error;
    } finally {
      signal.removeEventListener('abort', hangUp);
    }
  }
  const code = codeOf(cause);
  const reason = HANG_UPS.has(code) ? HUNG_UP : REFUSED;
  counters.dialsRefused++;
  log.warn(to, { address: to, code }, `a peer ${reason}`);
  throw new UncordedError('WRONG_SECRET', `${to} ${reason}`, { cause });
}
