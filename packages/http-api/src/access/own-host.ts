import type { IncomingMessage } from 'node:http';
import { canonicalIp, isLoopback } from '@uncorded/transport/internal';
import { isForwarded } from '@uncorded/transport-http';

export const ipOf = (address = '') => canonicalIp(address) ?? '';
export const peerOf = ({ socket }: IncomingMessage) => ipOf(socket.remoteAddress);

/** A process that dials one of its own host's addresses has that address as its source. */
export function isFromOwnHost(request: IncomingMessage): boolean {
  const peer = peerOf(request);
  const isOwn = isLoopback(peer) || (peer !== '' && peer === ipOf(request.socket.localAddress));
  return isOwn && !isForwarded(request);
}
