// Runs three processes behind a balancer, and replaces one that ends, as a process manager would.

import { type ChildProcess, fork } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import type { AddressInfo, Server } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createBalancer } from './balancer.js';
import { createProvider } from './provider.js';

/** Long enough to watch the other two carry on. */
const RESTART_DELAY_MS = 5000;

async function originOf(server: Server): Promise<string> {
  await once(server, 'listening').catch(({ message }) => {
    console.error(`Cannot listen: ${message}. Choose another port with PORT.`);
    process.exit(1);
  });
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

const targets = new Set<string>();
const children = new Set<ChildProcess>();
const port = Number(process.env.PORT ?? 3000);
const origin = await originOf(createBalancer(targets).listen(port, '127.0.0.1'));
const env = {
  MEMBER_PORTS: '8300-8307',
  UNCORDED_SECRET: randomBytes(32).toString('base64url'),
  SESSION_SECRET: randomBytes(32).toString('base64url'),
  ...process.env,
  PROVIDER_URL: await originOf(createProvider().listen(0, '127.0.0.1')),
  DATA_DIR: mkdtempSync(join(tmpdir(), 'web-app-')),
};

// The data ends with the demo, so the processes need no time to hand it over.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => process.exit());
process.on('exit', () => {
  for (const child of children) child.kill('SIGKILL');
  rmSync(env.DATA_DIR, { recursive: true, maxRetries: 5 });
});

await Promise.all([1, 2, 3].map(() => new Promise<void>(start)));
console.log(`Open ${origin}. Ctrl-C stops all.`);

function start(onServing: () => void): void {
  const child = fork(new URL('web.js', import.meta.url), { env });
  let target = '';
  children.add(child);
  console.log(`process ${child.pid} starts`);
  child.once('message', (port) => {
    target = `http://127.0.0.1:${port}`;
    targets.add(target);
    console.log(`process ${child.pid} serves`);
    onServing();
  });
  child.once('exit', () => {
    children.delete(child);
    targets.delete(target);
    console.log(`process ${child.pid} has ended`);
    setTimeout(start, RESTART_DELAY_MS, onServing);
  });
}
