import { once } from 'node:events';
import net, { isIP, type Socket, type TcpNetConnectOpts } from 'node:net';
import { TransportError } from '@uncorded/transport';
import { tolerateErrors } from './protocol.js';
import { ipsOf } from './resolve.js';

/** How long a silent address holds up the next one of its name. Enough to cross an ocean. */
const ATTEMPT_TIMEOUT_MS = 500;

/**
 * Opens a TCP connection to the first address of the target that takes it. Peers admit a member by
 * its host, so a dial leaves from `localIp`, the one that it listens on, where the family allows.
 * Node's own `autoSelectFamily` would then try a single address.
 */
export async function connect(
  { host, port }: { host: string; port: number },
  localIp: string | undefined,
  signal: AbortSignal,
): Promise<Socket> {
  const ips = await ipsOf(host, localIp, signal);
  const failures: unknown[] = [];
  for (const ip of ips) {
    signal.throwIfAborted();
    const from = localIp && isIP(localIp) === isIP(ip) ? { localAddress: localIp } : {};
    const timeoutMs = ip === ips.at(-1) ? 0 : ATTEMPT_TIMEOUT_MS;
    try {
      return await open({ host: ip, port, ...from }, timeoutMs, signal);
    } catch (error) {
      failures.push(error);
    }
  }
  throw failures.length === 1 ? failures[0] : new AggregateError(failures);
}

/** A `timeoutMs` of 0 waits for as long as the signal allows. */
async function open(
  options: TcpNetConnectOpts,
  timeoutMs: number,
  signal: AbortSignal,
): Promise<Socket> {
  const socket = tolerateErrors(net.connect(options));
  const giveUp = () => {
    // After a stall, Node runs timers before I/O, so the connection may have succeeded unseen.
    setImmediate(() => {
      if (!socket.pending) return;
      socket.destroy(new TransportError('ETIMEDOUT', `${options.host} did not answer.`));
    });
  };
  const timer = timeoutMs > 0 ? setTimeout(giveUp, timeoutMs) : undefined;
  try {
    await once(socket, 'connect', { signal });
    return socket;
  } catch (error) {
    socket.destroy();
    throw error;
  } finally {
    clearTimeout(timer);
  }
}
