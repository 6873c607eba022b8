import type { Socket } from 'node:net';
import { TransportError } from '@uncorded/transport';
import type { Client } from 'undici';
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

/** undici's main entry would install a global dispatcher, which the application's `fetch` obeys. */
async function loadClient(): Promise<typeof Client> {
  // @ts-expect-error undici has types for its main entry only.
  return (await import('undici/lib/dispatcher/client.js')).default;
}

/** Asks for a link on a connected socket. Whatever follows the answer stays unread in it. */
export async function upgrade(socket: Socket, address: string): Promise<void> {
  const HttpClient = await loadClient();
  // The origin is never dialled: the client gets this one socket, and no other if it closes.
  const client = new HttpClient('http://localhost', {
    headersTimeout: 0,
    connect(_options, done) {
      queueMicrotask(() => (socket.destroyed ? done(hungUp(), null) : done(null, socket)));
    },
  });
  try {
    await new Promise<void>((resolve, reject) => {
      client.dispatch(
        { method: 'GET', path: LINK_PATH, upgrade: LINK_PROTOCOL, headers: { host: address } },
        {
          onRequestStart() {},
          onRequestUpgrade(_controller, status, headers) {
            if (String(headers.upgrade).toLowerCase() === LINK_PROTOCOL) resolve();
            else reject(new UpgradeRefusedError(address, status));
          },
          onResponseStart(_controller, status) {
            if (status >= 200) reject(new UpgradeRefusedError(address, status));
          },
          onResponseError(_controller, error: NodeJS.ErrnoException) {
            reject(explain(error));
          },
        },
      );
    });
  } finally {
    client.destroy(() => {});
  }
  if (socket.destroyed) throw hungUp();
}

function explain(cause: NodeJS.ErrnoException): Error {
  if (cause.code === 'UND_ERR_SOCKET') return hungUp({ cause });
  if (cause.name !== 'HTTPParserError') return cause;
  return new TransportError('NOT_HTTP', 'it does not speak HTTP. Check the port.', { cause });
}

function hungUp(options?: ErrorOptions): TransportError {
  return new TransportError('ECONNRESET', 'it hung up without an answer. Dial again.', options);
}
