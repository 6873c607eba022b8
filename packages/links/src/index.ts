export type { AdmissionOptions } from './admission/admission.js';
export type { RefusalInfo, RefusalListener } from './admission/recent-refusals.js';
export type { Channel, LinkedPeer, Receiver, Sender } from './channels/channel.js';
export {
  createLinkContext,
  defaultLinkLimits,
  isInRange,
  type LinkContext,
  type LinkCounters,
  type LinkLimits,
} from './context.js';
export type { Network } from './encryption/context.js';
export { loadEncryption } from './encryption/load.js';
export { type Membership, SilentPortError } from './handshake/handshakes.js';
export { hasNoSecret } from './handshake/secret-probe.js';
export { type LinkEvents, Links } from './links.js';
