import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { formatAddress, listenError, TransportError } from '@uncorded/transport';

/** Resolves with the TCP address of `server` once it listens, whoever told it to. */
export async function boundAddress(server: Server): Promise<AddressInfo> {
  if (!server.listening) await listening(server);
  const bound = server.address();
  if (bound && typeof bound === 'object') return bound;
  throw new TransportError('INVALID_OPTION', 'Links need a server that listens on a TCP port.');
}

function listening(server: Server): Promise<void> {
  return new Promise((resolve, reject) => {
    const finish = (error?: Error) => {
      server.off('listening', finish).off('error', onError).off('close', onClose);
      if (error) reject(error);
      else resolve();
    };
    const onError = (error: Error & { address?: string; hostname?: string; port?: number }) => {
      const { address, hostname = "the server's address", port = 0 } = error;
      finish(listenError(address ? formatAddress(address, port) : hostname, error));
    };
    const onClose = () => {
      finish(new TransportError('CLOSED', 'The server was closed before it listened.'));
    };
    server.on('listening', finish).on('error', onError).on('close', onClose);
  });
}
