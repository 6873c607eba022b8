export { defaultLinkLimits, isInRange } from '../context.js';
export type { Network } from '../encryption/context.js';
export { loadEncryption } from '../encryption/load.js';
export { SilentPortError } from '../handshake/handshakes.js';
export { hasNoSecret } from '../handshake/secret-probe.js';
