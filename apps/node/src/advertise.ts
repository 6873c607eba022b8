import { BlockList, isIP, isIPv4 } from 'node:net';
import type { NetworkInterfaceInfo } from 'node:os';

export type Interfaces = NodeJS.Dict<Pick<NetworkInterfaceInfo, 'address' | 'internal'>[]>;

const wildcards = new BlockList();
wildcards.addAddress('0.0.0.0');
wildcards.addAddress('::', 'ipv6');

const linkLocal = new BlockList();
linkLocal.addSubnet('169.254.0.0', 16);
linkLocal.addSubnet('fe80::', 10, 'ipv6');

/** Bridges to this machine's own containers and virtual machines, which other machines miss. */
const LOCAL_BRIDGE = /^(docker|br-|veth|virbr|cni|flannel|podman|lxc|lxd|vmnet|vboxnet|bridge)/i;

function isIn(list: BlockList, host: string): boolean {
  const [ip = ''] = host.split('%');
  return isIP(ip) !== 0 && list.check(ip, isIPv4(ip) ? 'ipv4' : 'ipv6');
}

export function isWildcard(host: string): boolean {
  return isIn(wildcards, host);
}

export function isAdvertisable(host: string): boolean {
  return !isWildcard(host) && !isIn(linkLocal, host);
}

/**
 * The host at which peers reach a socket bound to a wildcard: the first address of a real interface,
 * IPv4 before IPv6; else of a local bridge; else loopback.
 */
export function chooseHost(wildcard: string, interfaces: Interfaces): string {
  const candidates = Object.entries(interfaces).flatMap(([name, addresses = []]) =>
    addresses
      .filter(({ address }) => isAdvertisable(address) && (isIPv4(address) || !isIPv4(wildcard)))
      .map(({ address, internal }) => {
        const distance = internal ? 4 : LOCAL_BRIDGE.test(name) ? 2 : 0;
        return { address, rank: distance + (isIPv4(address) ? 0 : 1) };
      }),
  );
  return candidates.sort((a, b) => a.rank - b.rank)[0]?.address ?? '127.0.0.1';
}
