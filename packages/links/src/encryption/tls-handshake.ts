import { constants } from 'node:crypto';
import type { Duplex } from 'node:stream';
import { connect, createServer, type SecureContextOptions, type TLSSocket } from 'node:tls';
import { UncordedError } from '@uncorded/error';
import type { LinkKey } from './link-key.js';

/** The longest that a timer takes. The caller keeps the time, on the member's clock. */
const NO_TIMEOUT_MS = 2 ** 31 - 1;

// OpenSSL always adds an ephemeral key exchange to a pre-shared key, which gives forward secrecy.
const TLS: SecureContextOptions = {
  minVersion: 'TLSv1.3',
  maxVersion: 'TLSv1.3',
  // Node ties a pre-shared key to SHA-256, which rules out the suite with AES-256.
  ciphers: 'TLS_AES_128_GCM_SHA256:TLS_CHACHA20_POLY1305_SHA256',
  ca: [],
  secureOptions: constants.SSL_OP_NO_TICKET,
};

/** Like `handshakeAsAcceptor`, it has no time limit: destroying `stream` makes it reject. */
export function handshakeAsDialler(stream: Duplex, key: LinkKey): Promise<TLSSocket> {
  return new Promise((resolve, reject) => {
    const socket = connect({
      ...TLS,
      socket: stream,
      pskCallback: () => ({ psk: key.psk, identity: key.newIdentity() }),
      // Stated, so that NODE_TLS_REJECT_UNAUTHORIZED has no say.
      rejectUnauthorized: true,
      // Node calls this only if the pre-shared key was not used.
      checkServerIdentity: () => new UncordedError('CERTIFICATE', 'It offered a certificate.'),
    });
    socket.on('error', reject).once('secureConnect', () => resolve(socket));
    stream.once('close', () => reject(hungUp()));
  });
}

/** Calls `onUnknownKey` if the dialler asks for none of `keys`, and then rejects. */
export function handshakeAsAcceptor(
  stream: Duplex,
  keys: readonly LinkKey[],
  onUnknownKey: () => void,
): Promise<TLSSocket> {
  return new Promise((resolve, reject) => {
    // It has no certificate and, serving one stream, no session: only a key can satisfy it.
    const server = createServer({
      ...TLS,
      handshakeTimeout: NO_TIMEOUT_MS,
      pskCallback(_socket, identity) {
        const key = keys.find((it) => it.isNamedBy(identity));
        if (!key) onUnknownKey();
        return key?.psk ?? null;
      },
    });
    server.on('tlsClientError', reject);
    server.once('secureConnection', (socket) => resolve(socket.on('error', reject)));
    stream.once('close', () => reject(hungUp()));
    server.emit('connection', stream);
  });
}

function hungUp(): UncordedError {
  return new UncordedError('ECONNRESET', 'It hung up during the TLS handshake.');
}
