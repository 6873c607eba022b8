export { faultOfLabel } from '../identity/profile.js';
export { checkTags } from '../identity/tags.js';
export { DEFAULT_PORT, parseHostAndPort, parseLinkAddresses } from '../joining/addresses.js';
export { closeTimeoutOf } from '../lifecycle/shutdown.js';
export { withDefaults } from '../limits.js';
export { CONDITIONS, SimulatedCluster } from '../simulation/cluster.js';
export { version } from '../version.js';
