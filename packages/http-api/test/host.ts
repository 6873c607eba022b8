import { connect } from 'node:net';
import { expect, onTestFinished } from 'vitest';
import { clientOf, startNode } from '../../../test/support/processes.js';

export const MB = 1_000_000;

/** An application with a small heap and a timer of its own. `setup` runs with `db` in scope. */
export async function startHost(options = {}, setup = '') {
  const program = `
    import { createServer } from '@uncorded/node';
    const db = createServer({ host: '127.0.0.1', port: 0, log: false, ...${JSON.stringify(options)} });
    await db.ready;
    ${setup}
    setInterval(() => console.log('tick'), 20);
    console.log(JSON.stringify([db.address, db.apiAddress]));`;
  const args = ['--max-old-space-size=256', '--input-type=module', '--eval', program];
  const host = startNode(args, { cwd: 'apps/node' });
  const [address, apiAddress] = JSON.parse((await host.printed(/^\[.*\]$/m))[0]);
  const api = clientOf(apiAddress);
  return {
    ...api,
    pid: host.pid,
    peeringPort: clientOf(address).port,
    async expectUnharmed() {
      const printed = host.output.stdout.length;
      const ticked = () => host.output.stderr !== '' || host.output.stdout.length > printed;
      await expect.poll(ticked, { timeout: 20_000 }).toBe(true);
      expect(host.output.stderr).toBe('');
      expect((await api.call('/healthz')).status).toBe(200);
    },
  };
}

export const head = (line: string, ...headers: string[]) =>
  [`${line} HTTP/1.1`, 'Host: 127.0.0.1', ...headers, '', ''].join('\r\n');

/** Sends the parts, and reads nothing until it is told to. */
export function send(port: number, ...parts: (string | Buffer)[]) {
  const socket = connect(port, '127.0.0.1').on('error', () => {});
  onTestFinished(() => void socket.destroy());
  const sent = Promise.all(parts.map((part) => new Promise((done) => socket.write(part, done))));
  const closed = new Promise((resolve) => socket.on('close', resolve));
  return {
    socket,
    sent,
    /** Resolves once the answer has begun, or the connection has closed. */
    answered: Promise.race([closed, new Promise((resolve) => socket.once('readable', resolve))]),
    /** All that comes until the connection closes. */
    async read() {
      const chunks = [];
      socket.on('data', (chunk) => chunks.push(chunk)).resume();
      await closed;
      return Buffer.concat(chunks).toString('latin1');
    },
  };
}
