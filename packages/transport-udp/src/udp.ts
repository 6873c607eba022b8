import type { Socket } from 'node:dgram';
import { isIP } from 'node:net';
import {
  checkListenOptions,
  type DatagramTransport,
  datagramTooLarge,
  type Endpoint,
  formatAddress,
  parseAddress,
  TransportError,
} from '@uncorded/transport';
import { NameLookups } from './name-lookups.js';
import { openSocket } from './socket.js';

export interface UdpOptions {
  /** An IP address or a name. The default is all interfaces, on IPv4 and IPv6. */
  host?: string;
  /** The default is 8199. `0` picks a free one. */
  port?: number;
  /** The most that may be sent at once. The default, 1400, fits one Ethernet frame. */
  maxDatagramBytes?: number;
}

const MAX_UDP_PAYLOAD_BYTES = 65_507;

export function udp(options: UdpOptions = {}): DatagramTransport {
  const { host, port } = checkListenOptions(options, ['maxDatagramBytes']);
  const { maxDatagramBytes = 1400 } = options;
  checkSize(maxDatagramBytes);
  return {
    async bind(receive) {
      const socket = await openSocket(host, port);
      socket.on('message', (bytes, from) => receive(bytes, formatAddress(from.address, from.port)));
      return endpointOn(socket, maxDatagramBytes);
    },
  };
}

function endpointOn(socket: Socket, maxDatagramBytes: number): Endpoint {
  const bound = socket.address();
  const isDualStack = bound.address === '::';
  const family = isIP(bound.address);
  const names = new NameLookups(isDualStack ? 0 : family);
  let closed: Promise<void> | undefined;

  function sendToIp(bytes: Uint8Array, ip: string, port: number): void {
    if (closed) return;
    const needsMapping = family === 6 && !ip.includes(':');
    // With no callback, Node drops a datagram that the system refuses, and raises nothing.
    socket.send(bytes, port, needsMapping ? `::ffff:${ip}` : ip);
  }

  return {
    address: formatAddress(bound.address, bound.port),
    maxDatagramBytes,
    send(bytes, to) {
      if (bytes.length > maxDatagramBytes) throw datagramTooLarge(bytes.length, maxDatagramBytes);
      const target = parseTarget(to);
      if (!target || closed) return;
      // The system may take the bytes only later, when the caller has reused its buffer.
      const copy = Buffer.from(bytes);
      if (isIP(target.host)) sendToIp(copy, target.host, target.port);
      else names.resolve(target.host, (ip) => sendToIp(copy, ip, target.port));
    },
    close() {
      closed ??= new Promise((resolve) => socket.close(resolve));
      return closed;
    },
  };
}

function parseTarget(address: string): { host: string; port: number } | undefined {
  try {
    const target = parseAddress(address);
    return target.port === 0 ? undefined : target;
  } catch {
    return undefined;
  }
}

function checkSize(bytes: number): void {
  if (Number.isInteger(bytes) && bytes >= 1 && bytes <= MAX_UDP_PAYLOAD_BYTES) return;
  const message = `maxDatagramBytes must be a whole number from 1 to ${MAX_UDP_PAYLOAD_BYTES}.`;
  throw new TransportError('INVALID_OPTION', message);
}
