// Stands in for pm2: three processes share one port, and one that ends is replaced.

import cluster from 'node:cluster';
import { randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startProvider } from './provider.js';

const env = {
  UNCORDED_SECRET: randomBytes(32).toString('base64url'),
  SESSION_SECRET: randomBytes(32).toString('base64url'),
  PROVIDER_URL: await startProvider(),
  DATA_DIR: mkdtempSync(join(tmpdir(), 'web-app-')),
};
let served = 0;

function start(): void {
  const worker = cluster.fork(env).on('error', console.error);
  console.log(`process ${worker.process.pid} starts`);
  worker.once('listening', ({ port }) => {
    console.log(`process ${worker.process.pid} serves`);
    if (++served === 3) console.log(`Open http://127.0.0.1:${port}. Ctrl-C stops all.`);
  });
  worker.once('exit', (code) => {
    console.log(`process ${worker.process.pid} has ended`);
    if (code && served === 0) throw new Error('It cannot start. If its port is taken, set PORT.');
    setTimeout(start, 5000); // Long enough to watch the other two carry on.
  });
}

// The data ends with the demo, so the processes need no time to hand it over.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => process.exit());
process.on('exit', () => {
  for (const worker of Object.values(cluster.workers!)) worker!.process.kill('SIGKILL');
  rmSync(env.DATA_DIR, { recursive: true, maxRetries: 5 });
});

cluster.setupPrimary({ exec: join(import.meta.dirname, 'web.js') });
for (let count = 0; count < 3; count++) start();
