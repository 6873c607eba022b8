import { hostname, networkInterfaces } from 'node:os';
import { canonicalIp, isLoopback } from '@uncorded/transport/internal';

/** Whether a name or an IP address is plainly this machine's. It asks no resolver. */
export function isOwnHost(host: string): boolean {
  const ip = canonicalIp(host);
  if (ip === undefined) return host === 'localhost' || host === hostname().toLowerCase();
  if (isLoopback(ip)) return true;
  return Object.values(networkInterfaces()).some((addresses) =>
    addresses?.some(({ address }) => canonicalIp(address) === ip),
  );
}
