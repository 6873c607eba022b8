export { elbDiscovery } from './elb.js';
export type { ElbOptions } from './options.js';
