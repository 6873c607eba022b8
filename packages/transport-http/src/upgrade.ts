import { request } from 'node:http';
import type { Socket } from 'node:net';
import { brand } from '@uncorded/error';
import { TransportError } from '@uncorded/transport';
import { LINK_PATH, LINK_PROTOCOL } from './protocol.js';

/** Something speaks HTTP at the address, but did not agree to a link. */
export class UpgradeRefusedError extends TransportError {
  readonly status: number;

  constructor(address: string, status: number) {
    super(
      'UPGRADE_REFUSED',
      `${address} answered HTTP ${status} instead of opening a link. ` +
        'Check that it is a member, and that no proxy stands between.',
    );
    this.status = status;
  }
}
brand(UpgradeRefusedError, 'UpgradeRefusedError');

/** Asks for a link on a connected socket. Whatever follows the answer stays unread in it. */
export function upgrade(socket: Socket, address: string): Promise<void> {
  return new Promise((resolve, reject) => {
    const headers = { host: address, connection: 'upgrade', upgrade: LINK_PROTOCOL };
    // With its own connection a request has no agent, so no global setting or proxy applies.
    request({ path: LINK_PATH, headers, createConnection: () => socket })
      .on('upgrade', ({ headers, statusCode }, _socket, head) => {
        if (head.length > 0) socket.unshift(head);
        if (headers.upgrade?.toLowerCase() === LINK_PROTOCOL) resolve();
        else reject(new UpgradeRefusedError(address, statusCode!));
      })
      .on('response', ({ statusCode }) => reject(new UpgradeRefusedError(address, statusCode!)))
      .on('error', (error) => reject(explain(error)))
      .on('close', () => reject(hungUp()))
      .end();
  });
}

function explain(cause: NodeJS.ErrnoException): Error {
  if (cause.code === 'ECONNRESET') return hungUp({ cause });
  if (!cause.code?.startsWith('HPE_')) return cause;
  return new TransportError('NOT_HTTP', 'it does not speak HTTP. Check the port.', { cause });
}

function hungUp(options?: ErrorOptions): TransportError {
  return new TransportError('ECONNRESET', 'it hung up without an answer. Dial again.', options);
}
