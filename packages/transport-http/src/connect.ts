import { once } from 'node:events';
import net, { isIP, type Socket, type TcpNetConnectOpts } from 'node:net';
import { tolerateErrors } from './protocol.js';

/**
 * Opens a TCP connection, from `localIp` if the target has an address of its family.
 * Peers admit a member by its host, so a dial should come from the one that it listens on.
 */
export async function connect(
  target: { host: string; port: number },
  localIp: string | undefined,
  signal: AbortSignal,
): Promise<Socket> {
  const family = isIP(localIp ?? '');
  const otherFamily = family === 4 ? 6 : 4;
  if (!localIp || isIP(target.host) === otherFamily) return open(target, signal);
  try {
    return await open({ ...target, family, localAddress: localIp }, signal);
  } catch (first) {
    if (isIP(target.host) || signal.aborted) throw first;
    return open({ ...target, family: otherFamily }, signal).catch((second) => {
      throw new AggregateError([first, second]);
    });
  }
}

async function open(options: TcpNetConnectOpts, signal: AbortSignal): Promise<Socket> {
  signal.throwIfAborted();
  const socket = tolerateErrors(net.connect(options));
  try {
    await once(socket, 'connect', { signal });
    return socket;
  } catch (error) {
    socket.destroy();
    throw error;
  }
}
