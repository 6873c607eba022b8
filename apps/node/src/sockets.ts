import { once } from 'node:events';
import {
  createServer,
  type Server as HttpServer,
  maxHeaderSize,
  type RequestListener,
} from 'node:http';
import type { AddressInfo } from 'node:net';
import { networkInterfaces } from 'node:os';
import { defaultLimits } from '@uncorded/store';
import { type Endpoint, formatAddress, parseAddress } from '@uncorded/transport';
import { httpLinks } from '@uncorded/transport-http';
import { udp } from '@uncorded/transport-udp';
import { chooseHost, isAdvertisable, isWildcard } from './advertise.js';
import { codeOf, messageOf, UncordedError } from './errors.js';
import type { Logger } from './logger.js';
import type { Network } from './member/presence.js';
import type { Settings } from './options.js';

/** A free TCP port is now and then taken for UDP. */
const MAX_PORT_ATTEMPTS = 20;
/** How long requests that are under way may take to finish when the member closes. */
const REQUEST_GRACE_MS = 1_000;
const IDLE_SWEEP_MS = 10;

const LISTEN_FAILURES: Record<string, string> = {
  EADDRINUSE: 'the port is in use. Choose another with the port option (--port).',
  EACCES: 'this user may not use the port. Choose one above 1023 with the port option (--port).',
  EADDRNOTAVAIL: 'this machine has no such address. Check the host option (--host).',
  ENOTFOUND: 'the name does not resolve. Check the host option (--host).',
};

/** Opens HTTP, links and UDP on one port number. Frees all of them if one fails. */
export async function openSockets(
  settings: Settings,
  onRequest: RequestListener,
  log: Logger,
): Promise<Network> {
  const { host, port } = settings;
  for (let attempt = 1; ; attempt++) {
    const server = createServer({ maxHeaderSize: maxHeaderBytes(settings) }, onRequest);
    try {
      // Without `exclusive`, the workers of node:cluster would share one socket.
      await once(server.listen({ host, port, exclusive: true }), 'listening');
      server.on('error', (err) => log.error({ err }, 'cannot accept a connection'));
      return await openTransports(server, settings);
    } catch (error) {
      await closeServer(server);
      if (error instanceof UncordedError) throw error;
      const code = codeOf(error);
      if (code === 'EADDRINUSE' && port === 0 && attempt < MAX_PORT_ATTEMPTS) continue;
      const where = host === undefined ? `port ${port}` : formatAddress(host, port);
      const why = LISTEN_FAILURES[code] ?? messageOf(error);
      throw new UncordedError(code, `Cannot listen on ${where}: ${why}`, { cause: error });
    }
  }
}

/** Node's usual room, and beside it two keys (a page's `prefix` and `after`), escaped in full. */
function maxHeaderBytes({ limits }: Settings): number {
  return maxHeaderSize + 2 * 3 * (limits?.maxKeyBytes ?? defaultLimits.maxKeyBytes);
}

async function openTransports(server: HttpServer, settings: Settings): Promise<Network> {
  const { advertise, transports } = settings;
  const { address: host, port } = server.address() as AddressInfo;
  const advertised = formatAddress(advertise?.host ?? reachableHost(host), advertise?.port ?? port);
  // UDP is bound here and not by SWIM, because a port that is taken means starting over.
  let receive: (bytes: Uint8Array, from: string) => void = () => {};
  const datagrams = await (transports.datagram ?? udp({ host, port })).bind((bytes, from) =>
    receive(bytes, from),
  );
  const endpoint: Endpoint = {
    address: transports.datagram ? withoutWildcard(datagrams.address, advertised) : advertised,
    maxDatagramBytes: datagrams.maxDatagramBytes,
    send: (bytes, to) => datagrams.send(bytes, to),
    close: async () => {
      receive = () => {};
    },
  };
  return {
    datagram: {
      async bind(receiver) {
        receive = receiver;
        return endpoint;
      },
    },
    link: {
      async listen(accept) {
        const links = await (transports.link ?? httpLinks({ server })).listen(accept);
        return {
          address: transports.link ? withoutWildcard(links.address, advertised) : advertised,
          dial: (to, signal) => links.dial(to, signal),
          close: () => links.close(),
        };
      },
    },
    async close() {
      await Promise.all([datagrams.close(), closeServer(server)]);
    },
  };
}

function reachableHost(boundHost: string): string {
  if (isWildcard(boundHost)) return chooseHost(boundHost, networkInterfaces());
  if (isAdvertisable(boundHost)) return boundHost;
  throw new UncordedError(
    'INVALID_OPTION',
    `Peers cannot reach the link-local host ${boundHost}. Set another "host", or "advertise".`,
  );
}

/** A custom transport's address is opaque, unless it is plainly a wildcard and a port. */
function withoutWildcard(address: string, advertised: string): string {
  const port = /^(?:0\.0\.0\.0|\[::\]):(\d+)$/.exec(address)?.[1];
  return port ? formatAddress(parseAddress(advertised).host, Number(port)) : address;
}

async function closeServer(server: HttpServer): Promise<void> {
  if (!server.listening) return;
  // A kept-alive connection whose request ends after `close` would otherwise stay for seconds.
  const sweep = setInterval(() => server.closeIdleConnections(), IDLE_SWEEP_MS);
  const deadline = setTimeout(() => server.closeAllConnections(), REQUEST_GRACE_MS);
  await new Promise((resolve) => server.close(resolve));
  clearInterval(sweep);
  clearTimeout(deadline);
}
