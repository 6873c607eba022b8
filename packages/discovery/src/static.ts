import { isIPv6 } from 'node:net';
import { invalidOption } from './errors.js';
import { DEFAULT_PORT, peerUrl, stringList } from './options.js';
import { MAX_DELAY_MS, PollingDiscovery } from './polling.js';

/** A fixed list of peers, each `host`, `host:port` or `http://host:port`. */
export function staticDiscovery(addresses: readonly string[] | string): PollingDiscovery {
  const peers = stringList('addresses', addresses).map(urlOf);
  return new PollingDiscovery({
    source: 'the static list',
    poll: () => peers,
    interval: MAX_DELAY_MS,
  });
}

function urlOf(address: string): string {
  if (isIPv6(address)) return peerUrl(address, DEFAULT_PORT);
  const isUrl = address.includes('://');
  const text = isUrl ? address : `http://${address}`;
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url?.protocol !== 'http:' || url.port === '0' || (!isUrl && /[/?#@]|^\d+$/.test(address))) {
    throw invalidOption(
      'addresses',
      `${JSON.stringify(address.slice(0, 100))} is not an address. ` +
        'Write a host, host:port, [::1]:8199 or http://host:port.',
    );
  }
  // `URL` leaves port 80 out, even where it was written.
  const impliedPort = isUrl || /:\d+$/.test(address) ? 80 : DEFAULT_PORT;
  return `http://${url.hostname}:${url.port || impliedPort}`;
}
