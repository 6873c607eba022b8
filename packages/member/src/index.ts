export type { Originals } from './context.js';
export type { MemberInfo } from './identity/member-info.js';
export { labelSchema } from './identity/profile.js';
export { checkTags, type Tags } from './identity/tags.js';
export { DEFAULT_PORT, parseHostAndPort, parseLinkAddresses } from './joining/addresses.js';
export { type Limits, withDefaults } from './limits.js';
export { Member, type MemberOptions } from './member.js';
export type { MemberApi, PeerStats, ServerStats } from './member-api.js';
export { version } from './version.js';
