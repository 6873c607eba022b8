import { isIPv4, isIPv6 } from 'node:net';
import { TransportError } from './errors.js';

const ADDRESS = /^(?:\[([^\]]{2,64})\]|([\w.-]{1,254})):(\d{1,5})$/;
const IPV4_MAPPED_PREFIX = '::ffff:';
const MAX_QUOTED_CHARACTERS = 100;

/** Splits `host:port`. An IPv6 host is written in brackets, and returned without them. */
export function parseAddress(text: string): { host: string; port: number } {
  const [, ipv6, name, digits] = ADDRESS.exec(text) ?? [];
  const host = ipv6 !== undefined && isIPv6(ipv6) ? ipv6 : name;
  const port = Number(digits);
  if (host !== undefined && port <= 65_535 && !isMistypedIPv4(host)) return { host, port };

  const quoted = JSON.stringify(String(text).slice(0, MAX_QUOTED_CHARACTERS));
  throw new TransportError(
    'INVALID_ADDRESS',
    `${quoted} is not an address. Write host:port, such as 127.0.0.1:8199 or [::1]:8199.`,
  );
}

/** An IPv4-mapped host is written as plain IPv4, so a peer has one address on either stack. */
export function formatAddress(host: string, port: number): string {
  if (!host.includes(':')) return `${host}:${port}`;
  const unmapped = host.slice(IPV4_MAPPED_PREFIX.length);
  const isMapped = host.toLowerCase().startsWith(IPV4_MAPPED_PREFIX) && isIPv4(unmapped);
  return isMapped ? `${unmapped}:${port}` : `[${host}]:${port}`;
}

/** A resolver would read `10.1` as 10.0.0.1, and `010.0.0.1` as 8.0.0.1. */
function isMistypedIPv4(host: string): boolean {
  return /^[\d.]+$/.test(host) && !isIPv4(host);
}
