import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { Redis } from 'ioredis';
import { freePorts } from '../../../../test/support/processes.js';
import { findProgram } from '../../../../test/support/programs.js';

/** A Redis on loopback that writes no file, and a connection to it. */
export async function startRedis() {
  const port = await freePorts();
  const flags = ['--bind', '127.0.0.1', '--port', `${port}`, '--save', ''];
  const server = spawn(findProgram('redis-server', 'redis'), flags);
  let output = '';
  await new Promise((resolve, reject) => {
    server.stdout.on('data', (text) => {
      output += text;
      if (output.includes('Ready to accept connections')) resolve();
    });
    once(server, 'close').then(() => reject(new Error(`redis-server ended: ${output}`)), reject);
  });
  const connection = new Redis({ host: '127.0.0.1', port, maxRetriesPerRequest: null });
  const stop = () => {
    connection.disconnect();
    server.kill('SIGKILL');
  };
  return { connection, stop };
}
