import type { Socket } from 'node:net';
import type { Duplex } from 'node:stream';

export const LINK_PATH = '/link';
export const LINK_PROTOCOL = 'uncorded';

/** Below the 60 s after which load balancers commonly drop an idle connection. */
const KEEP_ALIVE_DELAY_MS = 30_000;

/** Gives both ends of a link the same behaviour, whatever their HTTP library had set. */
export function prepareLink(socket: Socket): void {
  // An HTTP server's sockets are half-open: they would never emit 'close' when the peer goes.
  socket.allowHalfOpen = false;
  socket.setTimeout(0);
  socket.setNoDelay(true);
  socket.setKeepAlive(true, KEEP_ALIVE_DELAY_MS);
}

/** A socket error with no listener ends the process. 'close' follows each, so none goes unseen. */
export function tolerateErrors<Stream extends Duplex>(socket: Stream): Stream {
  return socket.on('error', () => {});
}
