import type { AddressInfo } from 'node:net';
import { networkInterfaces } from 'node:os';
import { codeOf, UncordedError } from '@uncorded/error';
import type { MemberHttpServer } from '@uncorded/http-api';
import { cannotListen } from '@uncorded/http-api/internal';
import type { Network } from '@uncorded/links/internal';
import { type Endpoint, formatAddress, parseAddress } from '@uncorded/transport';
import { httpLinks } from '@uncorded/transport-http';
import { udp } from '@uncorded/transport-udp';
import { chooseHost, isAdvertisable, isWildcard } from './advertise.js';
import type { Settings } from './options.js';

/** A free TCP port is now and then taken for UDP. */
const MAX_PORT_ATTEMPTS = 20;

const PEERING_ADVICE = { port: 'the port option (--port)', host: 'the host option (--host)' };
const API_ADVICE = {
  port: 'the apiBind option (--api-bind)',
  host: 'the apiBind option (--api-bind)',
};

export interface HttpServers {
  readonly peering: MemberHttpServer;
  /** Only with `apiBind`. */
  readonly api: MemberHttpServer | undefined;
}

/** Opens all of a member's sockets, or none. */
export async function openSockets(
  settings: Settings,
  { peering, api }: HttpServers,
): Promise<Network> {
  const network = await openPeering(settings, peering);
  if (!api || !settings.apiBind) return network;
  const { host, port } = settings.apiBind;
  try {
    await api.start(host, port);
  } catch (error) {
    await network.close?.();
    throw cannotListen(host, port, error, API_ADVICE);
  }
  return {
    ...network,
    close: async () => void (await Promise.all([network.close?.(), api.stop()])),
  };
}

export function addressOf(server: MemberHttpServer): string | undefined {
  const bound = server.address() as AddressInfo | null;
  return bound ? formatAddress(bound.address, bound.port) : undefined;
}

/** HTTP, links and UDP, on one port number. */
async function openPeering(settings: Settings, server: MemberHttpServer): Promise<Network> {
  const { host } = settings;
  const ports =
    settings.ports ?? Array(settings.port === 0 ? MAX_PORT_ATTEMPTS : 1).fill(settings.port);
  for (let attempt = 0; ; attempt++) {
    const port = ports[attempt];
    try {
      await server.start(host, port);
      return await openTransports(server, settings);
    } catch (error) {
      await server.stop();
      if (codeOf(error) === 'INVALID_OPTION') throw error;
      if (codeOf(error) === 'EADDRINUSE' && attempt < ports.length - 1) continue;
      throw cannotListen(host, settings.port, error, PEERING_ADVICE);
    }
  }
}

async function openTransports(server: MemberHttpServer, settings: Settings): Promise<Network> {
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
          dial: (...args) => links.dial(...args),
          close: () => links.close(),
        };
      },
    },
    async close() {
      await Promise.all([datagrams.close(), server.stop()]);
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
