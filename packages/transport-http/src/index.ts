export { isForwarded } from './accept.js';
export { type HttpLinksOptions, httpLinks } from './http-links.js';
export { UpgradeRefusedError } from './upgrade.js';
