export { formatAddress, parseAddress } from './address.js';
export { type Clock, systemClock, type Timer } from './clock.js';
export type { DatagramTransport, Endpoint, LinkEndpoint, LinkTransport } from './contracts.js';
export {
  datagramTooLarge,
  endpointClosed,
  listenError,
  nothingListens,
  TransportError,
} from './errors.js';
export { checkListenOptions } from './listen-options.js';
export { Pacer } from './pacer.js';
export { type Random, seededRandom, systemRandom } from './random.js';
