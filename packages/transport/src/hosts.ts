import { BlockList, isIP, isIPv4, SocketAddress } from 'node:net';

const IPV4_MAPPED_PREFIX = '::ffff:';

/** The host of `host:port` or `[host]:port`. Any other text is returned as it is. */
export function hostOf(address: string): string {
  const colon = address.lastIndexOf(':');
  if (address[0] === '[' && address[colon - 1] === ']') return address.slice(1, colon - 1);
  return colon > 0 && address.indexOf(':') === colon ? address.slice(0, colon) : address;
}

/** One spelling for each IP address, with no zone and no IPv4 mapping. `undefined` for a name. */
export function canonicalIp(host: string): string | undefined {
  const family = isIP(host);
  if (family !== 6) return family === 4 ? host : undefined;
  const { address } = new SocketAddress({ address: host.split('%')[0], family: 'ipv6' });
  const unmapped = address.slice(IPV4_MAPPED_PREFIX.length);
  return address.startsWith(IPV4_MAPPED_PREFIX) && isIPv4(unmapped) ? unmapped : address;
}

export function isLoopback(canonical: string): boolean {
  return canonical.startsWith('127.') || canonical === '::1';
}

/** Takes valid CIDR ranges or bare addresses, and gives a test for canonical addresses. */
export function inRanges(ranges: readonly string[]): (canonical: string) => boolean {
  if (ranges.length === 0) return () => false;
  const list = new BlockList();
  for (const range of ranges) {
    const [ip = '', bits] = range.split('/');
    if (bits === undefined) list.addAddress(ip, familyOf(ip));
    else list.addSubnet(ip, Number(bits), familyOf(ip));
  }
  return (ip) => list.check(ip, familyOf(ip));
}

function familyOf(ip: string): 'ipv4' | 'ipv6' {
  return ip.includes(':') ? 'ipv6' : 'ipv4';
}
