export { unixDatagrams } from './datagrams.js';
export { unixLinks } from './links.js';
