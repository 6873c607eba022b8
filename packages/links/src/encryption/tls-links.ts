import type { LinkTransport } from '@uncorded/transport';
import type { EncryptionContext } from './context.js';
import { LinkKey } from './link-key.js';
import { TlsAcceptor } from './tls-acceptor.js';
import { dialWithTls } from './tls-dialler.js';

/** Links on TLS 1.3, which open only between holders of a secret. */
export function tlsLinks(transport: LinkTransport, context: EncryptionContext): LinkTransport {
  const keys = context.keys.map((it) => new LinkKey(it));
  return {
    async listen(accept) {
      const acceptor = new TlsAcceptor(context, keys, accept);
      const endpoint = await transport.listen((stream, from) => acceptor.take(stream, from));
      return {
        address: endpoint.address,
        dial: (to, signal, onConnected) =>
          dialWithTls(context, keys, { endpoint, to, signal, onConnected }),
        close() {
          acceptor.dropAll();
          return endpoint.close();
        },
      };
    },
  };
}
