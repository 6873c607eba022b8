export { type Clock, systemClock, type Timer } from './clock.js';
export type { DatagramTransport, Endpoint, LinkEndpoint, LinkTransport } from './contracts.js';
export { type Random, systemRandom } from './random.js';
