import { lookup, Resolver } from 'node:dns/promises';
import { codeOf } from '@uncorded/error';
import { DiscoveryError } from './errors.js';
import { DEFAULT_PORT, peerUrl } from './options.js';
import { namesToTry } from './search-domains.js';

/** A lost packet is sent again well within the time limit of a poll. */
const RESOLVER_OPTIONS = { timeout: 1_500, tries: 3 };
/** The server has answered: there is no such name, or it has no such record. */
const NOTHING_THERE = new Set(['ENOTFOUND', 'ENODATA']);
/** The server cannot answer for this name, but may for the next of the search list. */
const THIS_NAME_FAILED = new Set(['ESERVFAIL', 'EREFUSED']);

type AddressType = 'A' | 'AAAA';

export interface Question {
  name: string;
  type: AddressType | 'SRV';
  port: number | undefined;
  servers: string[] | undefined;
}

export async function queryPeers(question: Question, signal: AbortSignal): Promise<string[]> {
  const { name, type, port, servers } = question;
  // A resolver for each poll: it caches nothing stale, and sees changes to the system's servers.
  const resolver = new Resolver(RESOLVER_OPTIONS);
  if (servers) resolver.setServers(servers);
  signal.addEventListener('abort', () => resolver.cancel());

  async function ask<T>(host: string, kind: string, query: () => Promise<T[]>): Promise<T[]> {
    signal.throwIfAborted();
    try {
      return await query();
    } catch (cause) {
      if (NOTHING_THERE.has(codeOf(cause))) return [];
      const asked = host === name ? name : `${host} (for ${name})`;
      const message =
        `Could not look up the ${kind} records of ${asked}: ${codeOf(cause)}. ` +
        `Check the DNS servers ${resolver.getServers().join(', ')}.`;
      throw Object.assign(new DiscoveryError('DNS_FAILED', message, { cause }), { hostname: host });
    }
  }

  const addressesOf = (host: string, kind: AddressType) =>
    ask(host, kind, () => (kind === 'A' ? resolver.resolve4(host) : resolver.resolve6(host)));

  async function systemAddressesOf(host: string, kind: AddressType): Promise<string[]> {
    if (servers) return [];
    const family = kind === 'A' ? 4 : 6;
    const found = await ask(host, kind, () => lookup(host, { family, all: true }));
    return found.map(({ address }) => address);
  }

  /** A failure is held back while another name may answer, but never becomes an empty list. */
  async function search<T>(query: (host: string) => Promise<T[]>, failure?: unknown): Promise<T[]> {
    for (const host of servers ? [name] : await namesToTry(name)) {
      try {
        const records = await query(host);
        if (records.length > 0) return records;
      } catch (error) {
        if (!THIS_NAME_FAILED.has(codeOf((error as Error).cause))) throw error;
        failure ??= error;
      }
    }
    if (failure) throw failure;
    return [];
  }

  if (type !== 'SRV') {
    // The system knows the hosts file and split DNS, but may report a failing server as "no such
    // name". So its empty answer is believed only once the servers themselves have given it.
    // Its failure is not final either: musl gives up at the first name that fails.
    const searchServers = (failure?: unknown) => search((host) => addressesOf(host, type), failure);
    const addresses = await systemAddressesOf(name, type).then(
      (found) => (found.length > 0 ? found : searchServers()),
      searchServers,
    );
    return addresses.map((address) => peerUrl(address, port ?? DEFAULT_PORT));
  }

  const services = await search((host) => ask(host, type, () => resolver.resolveSrv(host)));
  // The target "." says that the service is not offered.
  const offered = services.filter((service) => service.name.replace(/\.$/, '') !== '');
  // Targets become IP addresses, since that is how a member recognises whom to admit.
  const peers = offered.map(async (service) => {
    let addresses = await addressesOf(service.name, 'A');
    if (addresses.length === 0) addresses = await addressesOf(service.name, 'AAAA');
    // Kubernetes gives port 0 for a service that declares none.
    return addresses.map((address) => peerUrl(address, port ?? (service.port || DEFAULT_PORT)));
  });
  return (await Promise.all(peers)).flat();
}
