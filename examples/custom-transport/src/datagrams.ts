import type { Socket } from 'node:net';
import { type DatagramTransport, datagramTooLarge } from '@uncorded/transport';
import { isSocketPath, MAX_PATH_BYTES, openSocketFile } from './socket-file.js';

const MAX_DATAGRAM_BYTES = 8192;
/** Sends beyond this are dropped: a datagram may be lost, but must not pile up. */
const MAX_SENDS_IN_FLIGHT = 256;
const IDLE_TIMEOUT_MS = 5000;
/** The sender's path has no NUL, so one can end it. The datagram follows. */
const SEPARATOR = Uint8Array.of(0);

/** Node has no Unix datagram sockets, so each datagram takes a short connection of its own. */
export function unixDatagrams(path: string): DatagramTransport {
  return {
    async bind(receive) {
      const file = await openSocketFile(path, (socket) => readDatagram(socket, receive));
      let sendsInFlight = 0;
      return {
        address: path,
        maxDatagramBytes: MAX_DATAGRAM_BYTES,
        send(bytes, to) {
          if (bytes.length > MAX_DATAGRAM_BYTES) {
            throw datagramTooLarge(bytes.length, MAX_DATAGRAM_BYTES);
          }
          if (file.isClosed || !isSocketPath(to) || sendsInFlight === MAX_SENDS_IN_FLIGHT) return;
          sendsInFlight++;
          const socket = file.connect(to).on('close', () => sendsInFlight--);
          socket.setTimeout(IDLE_TIMEOUT_MS, () => socket.destroy());
          // `concat` copies, so the caller may reuse its buffer.
          socket.end(Buffer.concat([Buffer.from(path), SEPARATOR, bytes]), () => socket.destroy());
        },
        close: file.close,
      };
    },
  };
}

function readDatagram(socket: Socket, receive: (bytes: Uint8Array, from: string) => void): void {
  const chunks: Buffer[] = [];
  let roomBytes = MAX_PATH_BYTES + SEPARATOR.length + MAX_DATAGRAM_BYTES;
  socket.setTimeout(IDLE_TIMEOUT_MS, () => socket.destroy());
  socket.on('data', (chunk: Buffer) => {
    chunks.push(chunk);
    roomBytes -= chunk.length;
    if (roomBytes < 0) socket.destroy();
  });
  socket.on('end', () => {
    const message = Buffer.concat(chunks);
    const at = message.indexOf(SEPARATOR);
    const from = message.toString('utf8', 0, Math.max(at, 0));
    if (isSocketPath(from)) receive(message.subarray(at + SEPARATOR.length), from);
  });
}
