import type { Socket } from 'node:net';
import { nothingListens, parseAddress, TransportError } from '@uncorded/transport';
import { connect } from './connect.js';
import { prepareLink } from './protocol.js';
import { UpgradeRefusedError, upgrade } from './upgrade.js';

/** These say only that one of a name's addresses cannot be tried from here. */
const UNUSABLE_CODES = new Set<unknown>(['EADDRNOTAVAIL', 'EAFNOSUPPORT', 'ENETUNREACH']);

/** Has no time limit of its own. Once `signal` aborts, it rejects with the signal's reason. */
export async function dial(
  address: string,
  localIp: string | undefined,
  signal: AbortSignal,
  onConnected?: () => void,
): Promise<Socket> {
  const target = parseAddress(address);
  let socket: Socket | undefined;
  const hangUp = () => socket?.destroy();
  signal.addEventListener('abort', hangUp);
  try {
    socket = await connect(target, localIp, signal);
    signal.throwIfAborted();
    onConnected?.();
    await upgrade(socket, address);
    prepareLink(socket);
    return socket;
  } catch (error) {
    hangUp();
    signal.throwIfAborted();
    throw dialError(address, error as Error);
  } finally {
    signal.removeEventListener('abort', hangUp);
  }
}

/** A refusal is taken as evidence of a crash, so it needs every usable address to have refused. */
function dialError(address: string, cause: Error): TransportError {
  if (cause instanceof UpgradeRefusedError) return cause;
  const attempts: NodeJS.ErrnoException[] =
    cause instanceof AggregateError ? cause.errors : [cause];
  const usable = attempts.filter(({ code }) => !UNUSABLE_CODES.has(code));
  const telling = usable.find(({ code }) => code !== 'ECONNREFUSED') ?? usable[0] ?? attempts[0]!;
  const { code = 'DIAL_FAILED', message } = telling;
  if (code === 'ECONNREFUSED') return nothingListens(address, { cause });
  return new TransportError(code, `Cannot link to ${address}: ${message}`, { cause });
}
