import dgram, { type Socket } from 'node:dgram';
import dns from 'node:dns/promises';
import { once } from 'node:events';
import { isIP } from 'node:net';
import { formatAddress, listenError } from '@uncorded/transport';

/** Holds what arrives while the event loop stalls, so that a busy member loses fewer probes. */
const RECEIVE_BUFFER_BYTES = 2 * 1024 * 1024;
const NO_IPV6_CODES = new Set<unknown>(['EAFNOSUPPORT', 'EADDRNOTAVAIL', 'EPROTONOSUPPORT']);

/** Binds a socket that sends to IP addresses only. With no `host`, binds all interfaces. */
export async function openSocket(host: string | undefined, port: number): Promise<Socket> {
  try {
    if (!host) return await bindIp('::', port);
    return await bindIp(isIP(host) ? host : (await dns.lookup(host)).address, port);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (!host && NO_IPV6_CODES.has(code)) return openSocket('0.0.0.0', port);
    throw listenError(formatAddress(host || '::', port), error);
  }
}

async function bindIp(ip: string, port: number): Promise<Socket> {
  const family = isIP(ip);
  const socket = dgram.createSocket({
    type: family === 6 ? 'udp6' : 'udp4',
    // Node's own lookup defers each send by a tick, which loses one made just before `close`.
    lookup: (address, _options, done) => done(null, address, family),
  });
  // An error on a bound socket concerns one datagram, and datagrams may be lost.
  socket.on('error', () => {});
  try {
    const listening = once(socket, 'listening');
    // Without `exclusive`, the workers of node:cluster would share one socket.
    socket.bind({ address: ip, port, exclusive: true });
    await listening;
  } catch (error) {
    socket.close();
    throw error;
  }
  growReceiveBuffer(socket);
  return socket;
}

function growReceiveBuffer(socket: Socket): void {
  for (let size = RECEIVE_BUFFER_BYTES; size > socket.getRecvBufferSize(); size /= 2) {
    try {
      socket.setRecvBufferSize(size);
      return;
    } catch {
      // Linux caps a size that is too large. Other systems refuse it, so ask for less.
    }
  }
}
