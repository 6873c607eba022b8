export type { AdmissionOptions } from './admission/admission.js';
export type { RefusalInfo, RefusalListener } from './admission/recent-refusals.js';
export type { Channel, LinkedPeer, Receiver, Sender } from './channels/channel.js';
export {
  createLinkContext,
  type LinkContext,
  type LinkCounters,
  type LinkLimits,
} from './context.js';
export type { Membership } from './handshake/handshakes.js';
export { type LinkEvents, Links } from './links.js';
