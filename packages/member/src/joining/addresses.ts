import { UncordedError } from '@uncorded/error';
import { formatAddress, parseAddress } from '@uncorded/transport';
import { canonicalIp } from '@uncorded/transport/internal';
import { faultOfLabel } from '../identity/profile.js';

export const DEFAULT_PORT = 8199;

/** Reads `host:port`, a bare host or an `http` URL. A bare host has no port. */
export function parseHostAndPort(text: string): { host: string; port: number | undefined } {
  const written = text.trim();
  try {
    if (written.includes('://')) return parseUrl(written);
    if (canonicalIp(written)) return { host: written, port: undefined };
    if (/:\d+$/.test(written)) return parseAddress(written);
    return { host: parseAddress(`${written}:0`).host, port: undefined };
  } catch {
    throw notAnAddress(text);
  }
}

/**
 * The link addresses in what `join` was given. A custom transport's are passed on as they are.
 * A bare host stands for each of `ports`.
 */
export function parseLinkAddresses(
  input: unknown,
  isOpaque: boolean,
  ports: readonly number[] = [DEFAULT_PORT],
): string[] {
  const list: unknown[] = Array.isArray(input) ? input : [input];
  if (list.length === 0) {
    throw new UncordedError('INVALID_ADDRESS', 'The list is empty. Give at least one address.');
  }
  const addresses = list.flatMap((item) => {
    if (typeof item !== 'string') throw notAnAddress(item);
    if (isOpaque) {
      if (faultOfLabel(item)) throw notAnAddress(item);
      return item;
    }
    const { host, port } = parseHostAndPort(item);
    if (port === 0) throw notAnAddress(item);
    return addressesOn(host.toLowerCase(), port === undefined ? ports : [port]);
  });
  return [...new Set(addresses)];
}

export function addressesOn(host: string, ports: readonly number[]): string[] {
  return ports.map((port) => formatAddress(host, port));
}

function parseUrl(text: string): { host: string; port: number } {
  const { protocol, hostname, port } = new URL(text);
  if (protocol !== 'http:') throw notAnAddress(text);
  return parseAddress(`${hostname}:${port || 80}`);
}

function notAnAddress(item: unknown): UncordedError {
  const shown = typeof item === 'string' ? JSON.stringify(item.slice(0, 100)) : typeof item;
  return new UncordedError(
    'INVALID_ADDRESS',
    `${shown} is not an address. Write a host, host:port, [::1]:8199 or http://host:port.`,
  );
}
