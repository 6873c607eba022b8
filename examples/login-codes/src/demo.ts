// Runs the application in three processes, each on its own port, so that you can choose among them.

import { type ChildProcess, fork } from 'node:child_process';
import { once } from 'node:events';
import { parseArgs } from 'node:util';

const PROCESS_COUNT = 3;
const MAX_FIRST_PORT = 65_536 - PROCESS_COUNT;

const { port } = parseArgs({ options: { port: { type: 'string', default: '3000' } } }).values;
if (!/^\d+$/.test(port) || Number(port) > MAX_FIRST_PORT) {
  console.error(`--port must be from 0 to ${MAX_FIRST_PORT}; got ${JSON.stringify(port)}.`);
  process.exit(2);
}

const children: ChildProcess[] = [];
let isStopping = false;
function stop() {
  isStopping = true;
  for (const child of children) child.kill('SIGTERM');
}
process.on('SIGINT', stop).on('SIGTERM', stop);

const seeds: string[] = [];
for (let index = 0; index < PROCESS_COUNT && !isStopping; index++) {
  const ownPort = Number(port) === 0 ? 0 : Number(port) + index;
  const child = fork(new URL('web.js', import.meta.url), [`--port=${ownPort}`, ...seeds]);
  children.push(child);
  child.on('exit', (code) => {
    if (code !== 0) process.exitCode = 1;
  });
  const [word] = await Promise.race([once(child, 'message'), once(child, 'exit')]);
  if (word?.address) seeds.push(`--join=${word.address}`);
  else stop();
}
if (!isStopping) console.log('Open any of them in a browser. Ctrl-C stops them all.');
