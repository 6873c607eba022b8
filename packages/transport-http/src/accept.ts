import { type IncomingMessage, type Server, STATUS_CODES } from 'node:http';
import type { Socket } from 'node:net';
import { formatAddress } from '@uncorded/transport';
import { LINK_PATH, LINK_PROTOCOL, prepareLink, tolerateErrors } from './protocol.js';

/** Node keeps this many headers unless the server says otherwise, and drops the rest. */
const DEFAULT_MAX_HEADERS = 1000;

const PROXY_HEADERS = ['forwarded', 'x-forwarded-for', 'x-real-ip', 'via'];

/** Whether a proxy says that it passed the request on, so that its address is not the caller's. */
export function isForwarded({ headers }: IncomingMessage): boolean {
  return PROXY_HEADERS.some((name) => headers[name] !== undefined);
}

/** Takes the upgrades on `server` that ask for a link. Returns the function that stops it. */
export function acceptLinks(
  server: Server,
  accept: (link: Socket, from: string) => void,
): () => void {
  const onUpgrade = (request: IncomingMessage, _socket: unknown, head: Buffer) => {
    if (!asksForLink(request)) {
      if (server.listenerCount('upgrade') === 1) servePlainly(server, request, head);
      return;
    }
    const socket = tolerateErrors(request.socket);
    const { remoteAddress, remotePort } = socket;
    if (remoteAddress === undefined || remotePort === undefined) {
      socket.destroy();
    } else if (request.headers.origin !== undefined || isForwarded(request)) {
      // A web page is never a member, and a proxy would lend its address to whoever asks it.
      refuse(socket, 403);
    } else {
      prepareLink(socket);
      socket.write(responseHead(101, 'Connection: Upgrade', `Upgrade: ${LINK_PROTOCOL}`));
      if (head.length > 0) socket.unshift(head);
      accept(socket, formatAddress(remoteAddress, remotePort));
    }
  };
  server.on('upgrade', onUpgrade);
  return () => server.off('upgrade', onUpgrade);
}

function asksForLink({ method, url, headers }: IncomingMessage): boolean {
  return method === 'GET' && url === LINK_PATH && headers.upgrade?.toLowerCase() === LINK_PROTOCOL;
}

/**
 * With an 'upgrade' listener on it, a server no longer answers requests that merely offer an
 * upgrade, as `curl --http2` and Java's client do. So the connection is handed back to the server,
 * starting with the same request less that offer.
 */
function servePlainly(server: Server, request: IncomingMessage, head: Buffer): void {
  const { socket, rawHeaders } = request;
  // A header that Node dropped might be the one that says where the body ends.
  if (rawHeaders.length / 2 >= (server.maxHeadersCount || DEFAULT_MAX_HEADERS)) {
    refuse(tolerateErrors(socket), 431);
    return;
  }
  let text = `${request.method} ${request.url} HTTP/${request.httpVersion}\r\n`;
  for (let index = 0; index < rawHeaders.length; index += 2) {
    const name = rawHeaders[index]!;
    if (name.toLowerCase() !== 'upgrade') text += `${name}:${rawHeaders[index + 1]}\r\n`;
  }
  socket.unshift(Buffer.concat([Buffer.from(`${text}\r\n`, 'latin1'), head]));
  server.emit('connection', socket);
}

function refuse(socket: Socket, status: number): void {
  socket.end(responseHead(status, 'Connection: close', 'Content-Length: 0'), () =>
    socket.destroy(),
  );
}

function responseHead(status: number, ...headers: string[]): string {
  return `HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\n${headers.join('\r\n')}\r\n\r\n`;
}
