import { isIP } from 'node:net';
import { checkOptionNames } from '@uncorded/error/internal';
import { type Question, queryPeers } from './dns-query.js';
import { DiscoveryError, invalidOption } from './errors.js';
import { MAX_PORT, stringList, wholeNumber } from './options.js';
import { PollingDiscovery } from './polling.js';

export interface DnsOptions {
  /** Without `servers`, the system's search domains apply, unless it ends in a dot. */
  name: string;
  /** Default `A`. */
  type?: 'A' | 'AAAA' | 'SRV';
  /** The members' port. Default: that of each SRV record, or 8199. */
  port?: number;
  /** Milliseconds between polls. Default 5,000. */
  interval?: number;
  /** Milliseconds that a poll may take. Default 15,000. */
  timeout?: number;
  /** DNS servers to ask in place of the system's, each `ip` or `ip:port`. */
  servers?: readonly string[];
}

const OPTIONS = ['name', 'type', 'port', 'interval', 'timeout', 'servers'];
const TYPES = ['A', 'AAAA', 'SRV'] as const;
const DNS_NAME = /^(?=.{1,254}$)[\w-]{1,63}(\.[\w-]{1,63})*\.?$/;

/** The peers that a DNS name lists, such as that of a Kubernetes headless service. */
export function dnsDiscovery(options: DnsOptions): PollingDiscovery {
  const question = questionOf(options);
  return new PollingDiscovery({
    source: `the DNS name ${question.name}`,
    poll: (signal) => queryPeers(question, signal),
    interval: options.interval,
    timeout: options.timeout,
  });
}

function questionOf(options: DnsOptions): Question {
  const name = typeof options?.name === 'string' ? options.name.trim() : '';
  if (!DNS_NAME.test(name)) {
    throw invalidOption('name', 'give a DNS name with no scheme or port, such as "web-peers".');
  }
  checkOptionNames(options, OPTIONS, DiscoveryError);
  const type = TYPES.find((known) => known === String(options.type ?? 'A').toUpperCase());
  if (!type) throw invalidOption('type', 'give A, AAAA or SRV.');
  return {
    name,
    type,
    port: options.port === undefined ? undefined : wholeNumber('port', options.port, MAX_PORT),
    servers: options.servers === undefined ? undefined : serversOf(options.servers),
  };
}

function serversOf(value: unknown): string[] {
  const servers = stringList('servers', value);
  if (servers.length > 0 && servers.every(isServer)) return servers;
  throw invalidOption('servers', 'give one or more of ip, ip:port or [ipv6]:port.');
}

/** Checked here, because `setServers` does not check the range of a port. */
function isServer(text: string): boolean {
  if (isIP(text)) return true;
  const [, ipv6, ipv4, port] = /^(?:\[(.+:.*)\]|([^:]+)):(\d+)$/.exec(text) ?? [];
  return isIP(ipv6 ?? ipv4 ?? '') !== 0 && Number(port) >= 1 && Number(port) <= MAX_PORT;
}
