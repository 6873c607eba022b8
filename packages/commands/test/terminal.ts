import { Readable, Writable } from 'node:stream';
import { createServer } from '@uncorded/node';
import { onTestFinished, vi } from 'vitest';
import { createProgram } from '../../../apps/node/src/cli/program.js';
import { reportFailure } from '../src/failure.js';

export async function start(options = {}) {
  const db = createServer({ host: '127.0.0.1', port: 0, api: true, log: false, ...options });
  onTestFinished(() => db.close());
  await db.ready;
  // The first request loads the routes, which on a busy machine could outlast a command's time-out.
  await (await fetch(`http://${db.address}/v1/members`)).text();
  vi.stubEnv('UNCORDED_URL', db.address);
  onTestFinished(() => vi.unstubAllEnvs());
  return db;
}

export function capture(name, isTTY = false) {
  const chunks = [];
  const write = (chunk, _, done) => done(void chunks.push(chunk));
  vi.spyOn(process, name, 'get').mockReturnValue(Object.assign(new Writable({ write }), { isTTY }));
  return () => Buffer.concat(chunks);
}

/** Runs a command in this process. */
export async function run(
  args,
  { input = '', isTTY = false, meanwhile = async (_out) => {} } = {},
) {
  const [out, err] = [capture('stdout', isTTY), capture('stderr', isTTY)];
  vi.spyOn(process, 'stdin', 'get').mockReturnValue(
    Object.assign(Readable.from([Buffer.from(input)]), { isTTY }),
  );
  const words = typeof args === 'string' ? args.split(' ') : args;
  const running = createProgram({ version: '0', script: '' }).parseAsync(words, { from: 'user' });
  await Promise.all([running.catch(reportFailure), meanwhile(out)]);
  vi.restoreAllMocks();
  const code = process.exitCode ?? 0;
  process.exitCode = undefined;
  return { code, bytes: out(), out: `${out()}`, err: `${err()}` };
}
