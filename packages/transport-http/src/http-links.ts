import { createServer, Server } from 'node:http';
import { Server as NetServer, type Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import {
  checkListenOptions,
  endpointClosed,
  formatAddress,
  type LinkEndpoint,
  type LinkTransport,
  TransportError,
} from '@uncorded/transport';
import { acceptLinks } from './accept.js';
import { dial } from './dial.js';
import { boundAddress } from './listen.js';

export type HttpLinksOptions =
  | {
      /** A server that listens, or will. The caller closes it. */
      server: Server;
      host?: never;
      port?: never;
    }
  | {
      server?: never;
      /** The default is all interfaces. */
      host?: string;
      /** The default is 8199. `0` picks a free one. */
      port?: number;
    };

type Accept = (link: Duplex, from: string) => void;

const WILDCARDS = new Set(['::', '0.0.0.0']);

export function httpLinks(options: HttpLinksOptions = {}): LinkTransport {
  const { host, port } = checkListenOptions(options, ['server']);
  const { server } = options;
  // On Bun, the one does not descend from the other.
  if (server !== undefined && ![Server, NetServer].some((Class) => server instanceof Class)) {
    const message = "server must be an http.Server, such as a framework's listen() returns.";
    throw new TransportError('INVALID_OPTION', message);
  }
  return {
    listen: (accept) => (server ? endpointOn(server, accept) : ownEndpoint(host, port, accept)),
  };
}

async function ownEndpoint(
  host: string | undefined,
  port: number,
  accept: Accept,
): Promise<LinkEndpoint> {
  const server = createServer((_request, response) => response.writeHead(404).end());
  // Once it listens, an error concerns one connection that could not be accepted.
  server.on('error', () => {});
  // Without `exclusive`, the workers of node:cluster would share one port.
  server.listen({ host, port, exclusive: true });
  const endpoint = await endpointOn(server, accept);

  let closed: Promise<unknown> | undefined;
  return {
    ...endpoint,
    async close() {
      closed ??= Promise.all([new Promise((resolve) => server.close(resolve)), endpoint.close()]);
      server.closeAllConnections();
      await closed;
    },
  };
}

async function endpointOn(server: Server, accept: Accept): Promise<LinkEndpoint> {
  const bound = await boundAddress(server);
  const localIp = WILDCARDS.has(bound.address) ? undefined : bound.address;
  const links = new Set<Socket>();
  const dials = new Set<AbortController>();
  let closed = false;

  function track(link: Socket): Socket {
    links.add(link);
    return link.once('close', () => links.delete(link));
  }
  const stopAccepting = acceptLinks(server, (link, from) => accept(track(link), from));

  return {
    address: formatAddress(bound.address, bound.port),
    async dial(to, signal, onConnected) {
      signal.throwIfAborted();
      if (closed) throw endpointClosed();
      // Not AbortSignal.any, which on Node 20 leaks memory while one of its sources lives.
      const attempt = new AbortController();
      const abort = () => attempt.abort(signal.reason);
      signal.addEventListener('abort', abort);
      dials.add(attempt);
      try {
        const link = await dial(to, localIp, attempt.signal, onConnected);
        if (!attempt.signal.aborted) return track(link);
        link.destroy();
        throw attempt.signal.reason;
      } finally {
        dials.delete(attempt);
        signal.removeEventListener('abort', abort);
      }
    },
    async close() {
      closed = true;
      stopAccepting();
      for (const attempt of dials) attempt.abort(endpointClosed());
      const closing = [...links].map((link) => new Promise((done) => link.once('close', done)));
      for (const link of links) link.destroy();
      await Promise.all(closing);
    },
  };
}
