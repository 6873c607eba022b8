export { type UdpOptions, udp } from './udp.js';
