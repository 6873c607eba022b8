import { randomInt } from 'node:crypto';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { createServer } from 'node:net';

export const LOOPBACK = '127.0.0.1';

/** Below the range from which the system picks, so no dial takes a port before its owner binds. */
let nextPort = randomInt(20_000, 30_000);

/** Free for TCP and UDP. None is given twice, or clusters would meet on a dead member's port. */
export async function freePort(): Promise<number> {
  for (;;) {
    const port = nextPort++;
    if (await isFree(port)) return port;
  }
}

async function isFree(port: number): Promise<boolean> {
  const tcp = createServer().listen(port, LOOPBACK);
  const udp = createSocket('udp4').bind(port, LOOPBACK);
  const binds = await Promise.allSettled([once(tcp, 'listening'), once(udp, 'listening')]);
  await Promise.all([
    new Promise((resolve) => tcp.close(resolve)),
    new Promise<void>((resolve) => udp.close(resolve)),
  ]);
  for (const bind of binds) {
    if (bind.status === 'rejected' && bind.reason.code !== 'EADDRINUSE') throw bind.reason;
  }
  return binds.every(({ status }) => status === 'fulfilled');
}
