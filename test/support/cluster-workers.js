// Runs members in workers of node:cluster, and prints a report on each: node THIS COUNT PORT

import cluster from 'node:cluster';
import { once } from 'node:events';
import { createServer } from '../../apps/node/dist/index.js';

const [count, port] = process.argv.slice(2).map(Number);

if (cluster.isPrimary) {
  const reports = [];
  while (reports.length < count) {
    const worker = cluster.fork({ SEED: reports[0]?.address ?? '' });
    let sharedSockets = 0;
    worker.on('listening', () => sharedSockets++);
    const [report] = await once(worker, 'message');
    reports.push({ ...report, pid: worker.process.pid, sharedSockets });
  }
  console.log(JSON.stringify(reports));
} else {
  const join = process.env.SEED || [];
  const db = createServer({ host: '127.0.0.1', port, join, api: true, log: false });
  try {
    await db.ready;
    db.createMap('pids').set(String(process.pid), process.pid);
    process.send({ address: db.address });
  } catch ({ code, message }) {
    process.send({ code, message });
  }
}
