import dns, { type LookupAddress } from 'node:dns';
import { isIP } from 'node:net';
import { networkInterfaces } from 'node:os';

/**
 * The IP addresses of a host, in the order in which to try them. One name often stands for a whole
 * cluster, and resolvers put the nearest address first: each member would dial itself. So its own
 * come last, and the others in an order that all share, or they could pair off into small clusters.
 */
export async function ipsOf(
  host: string,
  localIp: string | undefined,
  signal: AbortSignal,
): Promise<string[]> {
  if (isIP(host)) return [host];
  const found = await lookUp(host, signal);
  const own = localIp ? [localIp] : machineIps();
  const isOwn = ({ address }: LookupAddress) => Number(own.includes(address));
  const ordered = found.toSorted(
    (a, b) => isOwn(a) - isOwn(b) || a.family - b.family || (a.address < b.address ? -1 : 1),
  );
  return [...new Set(ordered.map(({ address }) => address))];
}

function lookUp(name: string, signal: AbortSignal): Promise<LookupAddress[]> {
  return new Promise((resolve, reject) => {
    signal.addEventListener('abort', () => reject(signal.reason), { once: true });
    dns.lookup(name, { all: true }, (error, found) => (error ? reject(error) : resolve(found)));
  });
}

function machineIps(): string[] {
  return Object.values(networkInterfaces()).flatMap((list = []) => list.map((it) => it.address));
}
