// Runs three processes behind a balancer, and replaces one that ends, as a process manager would.

import { fork } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { createBalancer } from './balancer.js';

/** Long enough to watch the other two carry on. */
const RESTART_DELAY_MS = 5000;

const newSecret = () => randomBytes(32).toString('base64url');
const env = {
  MEMBER_PORTS: '8300-8307',
  UNCORDED_SECRET: newSecret(),
  SESSION_SECRET: newSecret(),
  ...process.env,
};
const ports = new Set<number>();
const balancer = createBalancer(ports);

try {
  await once(balancer.listen(Number(process.env.PORT ?? 3000), '127.0.0.1'), 'listening');
} catch (error) {
  console.error(`Cannot listen: ${(error as Error).message}. Choose another port with PORT.`);
  process.exit(1);
}
await Promise.all([start(), start(), start()]);
console.log(`Open http://127.0.0.1:${(balancer.address() as AddressInfo).port}. Ctrl-C stops all.`);

/** Resolves once the process serves. It stops by itself when this one has gone. */
async function start(): Promise<void> {
  const child = fork(new URL('web.js', import.meta.url), { env });
  const ended = once(child, 'exit');
  const [port] = await Promise.race([once(child, 'message'), ended.then(() => [])]);
  if (!port) {
    console.error(`process ${child.pid} could not start`);
    process.exit(1);
  }
  ports.add(port);
  console.log(`process ${child.pid} serves`);
  ended.then(async () => {
    ports.delete(port);
    console.log(`process ${child.pid} has ended`);
    await sleep(RESTART_DELAY_MS);
    await start();
  });
}
