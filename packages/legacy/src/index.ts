export { OriginalPeers } from './following/original-peers.js';
export { FOLLOWER_HEADER } from './format.js';
export { legacyLimits } from './limits.js';
export { namesIn } from './set-names.js';
export { StateFeed } from './state-feed.js';
