import { type IncomingMessage, type Server, STATUS_CODES } from 'node:http';
import type { Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import { formatAddress } from '@uncorded/transport';
import { LINK_PATH, LINK_PROTOCOL, prepareLink, tolerateErrors } from './protocol.js';

/** Node keeps this many headers unless the server says otherwise, and drops the rest. */
const DEFAULT_MAX_HEADERS = 1000;

const PROXY_HEADERS = ['forwarded', 'x-forwarded-for', 'x-forwarded-proto', 'x-real-ip', 'via'];

/** Newer versions of Node ask this whether a request goes to 'upgrade' or to 'request'. */
type ChoosingServer = Server & { shouldUpgradeCallback?: (request: IncomingMessage) => boolean };

/** Whether a proxy says that it passed the request on, so that its address is not the caller's. */
export function isForwarded({ headers }: IncomingMessage): boolean {
  return PROXY_HEADERS.some((name) => headers[name] !== undefined);
}

/** Takes the upgrades on `server` that ask for a link. Returns the function that stops it. */
export function acceptLinks(
  server: ChoosingServer,
  accept: (link: Socket, from: string) => void,
): () => void {
  const hasOtherListener = () => server.listenerCount('upgrade') > 1;
  const shouldUpgrade = server.shouldUpgradeCallback;
  if (shouldUpgrade) {
    server.shouldUpgradeCallback = (request) =>
      asksForLink(request) || (hasOtherListener() && shouldUpgrade.call(server, request));
  }

  const onUpgrade = (request: IncomingMessage, stream: Duplex, head: Buffer) => {
    if (!asksForLink(request)) {
      if (!hasOtherListener()) servePlainly(server, request, head);
      return;
    }
    tolerateErrors(stream);
    const { socket } = request;
    const { remoteAddress, remotePort } = socket;
    if (remoteAddress === undefined || remotePort === undefined || isAnswering(socket)) {
      stream.destroy();
    } else if (hasBody(request)) {
      // Node 26 goes on parsing the socket until the body ends, so it cannot become a link.
      refuse(stream, 400);
    } else if (request.headers.origin !== undefined || isForwarded(request)) {
      // A web page is never a member, and behind a proxy anyone would have the proxy's address.
      refuse(stream, 403);
    } else {
      prepareLink(socket);
      socket.write(responseHead(101, 'Connection: Upgrade', `Upgrade: ${LINK_PROTOCOL}`));
      if (head.length > 0) socket.unshift(head);
      accept(socket, formatAddress(remoteAddress, remotePort));
    }
  };
  server.on('upgrade', onUpgrade);
  return () => {
    server.off('upgrade', onUpgrade);
    if (shouldUpgrade) server.shouldUpgradeCallback = shouldUpgrade;
  };
}

function asksForLink({ method, url, headers }: IncomingMessage): boolean {
  return method === 'GET' && url === LINK_PATH && headers.upgrade?.toLowerCase() === LINK_PROTOCOL;
}

function hasBody({ headers }: IncomingMessage): boolean {
  return headers['transfer-encoding'] !== undefined || Number(headers['content-length']) > 0;
}

/** Whether an earlier, pipelined request still owns the socket. Node has no public way to ask. */
function isAnswering(socket: Socket): boolean {
  return Boolean((socket as { _httpMessage?: unknown })._httpMessage);
}

/**
 * Without `shouldUpgradeCallback`, as on Node 20, a server with an 'upgrade' listener no longer
 * answers requests that merely offer an upgrade, as `curl --http2` and Java's client do. So the
 * connection is handed back to the server, starting with the same request less that offer.
 */
function servePlainly(server: Server, request: IncomingMessage, head: Buffer): void {
  const { socket, rawHeaders } = request;
  if (isAnswering(socket)) {
    socket.destroy();
    return;
  }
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

function refuse(stream: Duplex, status: number): void {
  stream.end(responseHead(status, 'Connection: close', 'Content-Length: 0'), () =>
    stream.destroy(),
  );
}

function responseHead(status: number, ...headers: string[]): string {
  return `HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\n${headers.join('\r\n')}\r\n\r\n`;
}
