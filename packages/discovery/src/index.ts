export type { Discovery, DiscoveryEvents } from './contract.js';
export { type DnsOptions, dnsDiscovery } from './dns.js';
export { DiscoveryError } from './errors.js';
export { type PollingClock, PollingDiscovery, type PollingOptions } from './polling.js';
export { staticDiscovery } from './static.js';
