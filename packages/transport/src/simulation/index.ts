export type { HostReference, SimulatedHost, Traffic } from './host.js';
export { SimulatedNetwork, type SimulatedNetworkOptions } from './network.js';
export type { Conditions } from './wire.js';
