export type { Check, CheckOptions } from './check.js';
export { datagramChecks } from './datagram-checks.js';
export { linkChecks } from './link-checks.js';
