import { once } from 'node:events';
import { endpointClosed, type LinkTransport, nothingListens } from '@uncorded/transport';
import { checkSocketPath, openSocketFile } from './socket-file.js';

/** A socket's file is gone after a clean stop, and refuses connections after a crash. */
const NOBODY_THERE = new Set<unknown>(['ENOENT', 'ECONNREFUSED']);

/** A Unix socket is a link as it stands: ordered, reliable, and with back-pressure. */
export function unixLinks(path: string): LinkTransport {
  return {
    async listen(accept) {
      // A caller's end has no path of its own, and `from` need not be one that can be dialled.
      const file = await openSocketFile(path, (socket) => accept(socket, 'a local process'));
      return {
        address: path,
        async dial(to, signal) {
          signal.throwIfAborted();
          if (file.isClosed) throw endpointClosed();
          checkSocketPath(to);
          const socket = file.connect(to);
          // The signal is not given to the socket, where it would go on to govern the open link.
          const connected = once(socket, 'connect', { signal });
          try {
            await Promise.race([connected, once(socket, 'close')]);
          } catch (cause) {
            socket.destroy();
            const { code } = cause as NodeJS.ErrnoException;
            throw NOBODY_THERE.has(code) ? nothingListens(to, { cause }) : cause;
          }
          if (file.isClosed) throw endpointClosed();
          return socket;
        },
        close: file.close,
      };
    },
  };
}
