import type { IncomingMessage } from 'node:http';
import { isIP } from 'node:net';

/** Whether a page of another origin made the request. Following a link to a `GET` does not count. */
export function isCrossOrigin({ method, headers }: IncomingMessage): boolean {
  const { origin, 'sec-fetch-site': site } = headers;
  if (origin === 'null') return true;
  if (site !== undefined) {
    // The browser's own verdict, which holds whatever a proxy does to the Host.
    if (site === 'same-origin' || site === 'none') return false;
    return !(method === 'GET' && headers['sec-fetch-dest'] === 'document');
  }
  // Over plain HTTP beyond loopback, browsers send only an Origin. Other clients send neither.
  if (origin === undefined) return false;
  // A page cannot add X-Forwarded-Host without a preflight, and no preflight is ever granted.
  const forwarded = headers['x-forwarded-host']?.toString().split(',')[0]?.trim();
  return !isOriginOf(origin, headers.host) && !isOriginOf(origin, forwarded);
}

/** The scheme is not compared, since a proxy may have taken off TLS. */
function isOriginOf(origin: string, host: string | undefined): boolean {
  if (!host) return false;
  const authority = host.toLowerCase();
  return (
    origin === `http://${authority.replace(/:80$/, '')}` ||
    origin === `https://${authority.replace(/:443$/, '')}`
  );
}

/** A `Host` without its port, brackets, final dot and capitals. */
export function hostNameOf(host: string): string {
  const end = host.startsWith('[') ? host.indexOf(']') : host.indexOf(':');
  const name = host.slice(host.startsWith('[') ? 1 : 0, end === -1 ? undefined : end);
  return (name.endsWith('.') ? name.slice(0, -1) : name).toLowerCase();
}

/** These names never reach a DNS server, so they are safe from DNS rebinding. */
export function cannotBeRebound(name: string): boolean {
  return isIP(name) !== 0 || name === 'localhost' || name.endsWith('.localhost');
}
