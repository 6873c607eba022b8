import { brand, UncordedError } from '@uncorded/error';

/** `code` is stable. Where the system has a name for the fault, such as `EADDRINUSE`, it is that. */
export class TransportError extends UncordedError {
  override readonly name = 'TransportError';
}
brand(TransportError, 'TransportError');

const LISTEN_FAULTS: Record<string, string> = {
  EADDRINUSE: 'the port is in use. Choose another port.',
  EACCES: 'permission is denied. Choose a port above 1023.',
  EADDRNOTAVAIL: 'this machine does not have that address. Choose another host.',
  EAFNOSUPPORT: 'this machine does not support that kind of address. Choose another host.',
  ENOTFOUND: 'the host name does not resolve. Check its spelling, or give an IP address.',
  EAI_AGAIN: 'the host name could not be looked up. Check DNS, or give an IP address.',
};

/** Explains the system's refusal to listen on `address`, and keeps its code. */
export function listenError(address: string, cause: unknown): TransportError {
  const { code = 'LISTEN_FAILED', message } = cause as NodeJS.ErrnoException;
  const fault = LISTEN_FAULTS[code] ?? message;
  return new TransportError(code, `Cannot listen on ${address}: ${fault}`, { cause });
}

export function datagramTooLarge(sizeBytes: number, maxDatagramBytes: number): TransportError {
  return new TransportError(
    'DATAGRAM_TOO_LARGE',
    `A datagram of ${sizeBytes} bytes is over the limit of ${maxDatagramBytes}. Send less at once.`,
  );
}

export function nothingListens(address: string, options?: ErrorOptions): TransportError {
  const message = `Nothing listens on ${address}. Check the address, and that its member runs.`;
  return new TransportError('ECONNREFUSED', message, options);
}

export function endpointClosed(): TransportError {
  return new TransportError('CLOSED', 'The endpoint is closed. Listen again before you dial.');
}
