import { once } from 'node:events';
import { connect, createServer, type Socket } from 'node:net';
import { TransportError } from '@uncorded/transport';

/** What fits on both macOS and Linux. Some releases of Node cut a longer path short, in silence. */
export const MAX_PATH_BYTES = 103;

export function isSocketPath(path: string): boolean {
  return path.startsWith('/') && !path.includes('\0') && Buffer.byteLength(path) <= MAX_PATH_BYTES;
}

export function checkSocketPath(path: string): void {
  if (isSocketPath(path)) return;
  throw new TransportError(
    'INVALID_ADDRESS',
    `${JSON.stringify(path)} is not a socket's path. Give an absolute one of at most ${MAX_PATH_BYTES} bytes.`,
  );
}

/** A Unix socket that listens, with every connection that it has accepted or made. */
export interface SocketFile {
  readonly isClosed: boolean;
  connect(path: string): Socket;
  /** Destroys the connections, and removes the file. */
  close(): Promise<void>;
}

export async function openSocketFile(
  path: string,
  accept: (socket: Socket) => void,
): Promise<SocketFile> {
  checkSocketPath(path);
  const sockets = new Set<Socket>();
  const track = (socket: Socket) => {
    sockets.add(socket);
    // An error that nobody listens for would end the process. 'close' follows it in any case.
    return socket.on('error', () => {}).on('close', () => sockets.delete(socket));
  };
  const server = createServer((socket) => accept(track(socket)));
  try {
    await once(server.listen({ path, exclusive: true }), 'listening');
  } catch (cause) {
    const { code = 'LISTEN_FAILED' } = cause as NodeJS.ErrnoException;
    const advice = 'Choose a path that does not exist yet, in a folder that you may write to.';
    throw new TransportError(code, `Cannot listen on ${path}: ${code}. ${advice}`, { cause });
  }
  // A connection that cannot be accepted is its caller's to retry.
  server.on('error', () => {});

  let closing: Promise<void> | undefined;
  return {
    get isClosed() {
      return closing !== undefined;
    },
    connect: (to) => track(connect({ path: to })),
    close() {
      closing ??= new Promise((resolve) => server.close(() => resolve()));
      for (const socket of sockets) socket.destroy();
      return closing;
    },
  };
}
