import { expect, test } from 'vitest';
import { freePorts, isFree, startNode } from './support/processes.js';

/** Starts workers one after another, and gives what each reported. */
async function startWorkers(count, port) {
  const primary = startNode(['test/support/cluster-workers.js', String(count), String(port)]);
  const [line] = await primary.printed(/^\[.*\]\n/m);
  return JSON.parse(line);
}

const portOf = ({ address }) => Number(address.split(':').at(-1));

async function read({ address }, path) {
  return (await fetch(`http://${address}/v1/${path}`)).json();
}

test('workers on port 0 each have their own sockets, form a cluster and share a write', async () => {
  const workers = await startWorkers(3, 0);
  expect(new Set(workers.map(portOf)).size).toBe(3);

  for (const worker of workers) {
    for (const { pid } of workers) {
      await expect.poll(() => read(worker, `maps/pids/${pid}`)).toBe(pid);
    }
  }

  // The primary reports each TCP or UDP socket that it holds on behalf of a worker.
  for (const worker of workers) expect(worker.sharedSockets).toBe(0);
  const [crashed, ...others] = workers;
  process.kill(crashed.pid, 'SIGKILL');
  await expect.poll(() => isFree(portOf(crashed))).toBe(true);
  for (const worker of others) expect(await isFree(portOf(worker))).toBe(false);
});

test('a second worker on the same port gets EADDRINUSE, and shares nothing', async () => {
  const port = await freePorts();
  const [first, second] = await startWorkers(2, port);
  expect(first).toMatchObject({ address: `127.0.0.1:${port}`, sharedSockets: 0 });
  expect(second).toMatchObject({
    code: 'EADDRINUSE',
    message: expect.stringContaining(`127.0.0.1:${port}: the port is in use`),
    sharedSockets: 0,
  });
  expect(await read(first, `maps/pids/${first.pid}`)).toBe(first.pid);
});
