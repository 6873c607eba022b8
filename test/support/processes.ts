import { spawn } from 'node:child_process';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { root } from './workspace.js';

export const cli = join(root, 'apps/node/dist/cli.js');

/**
 * Starts Node, and kills it when the test ends if it is still there. `under` is a command that
 * replaces itself with Node, such as `ip netns exec NAME`. With `ipc`, `child` carries messages.
 */
export function startNode(
  args: string[],
  { cwd = '.', env = {}, under = [] as string[], ipc = false } = {},
) {
  const inherited = Object.entries(process.env).filter(([name]) => !/^uncorded_/i.test(name));
  const [command, ...rest] = [...under, process.execPath, ...args];
  const child = spawn(command!, rest, {
    cwd: join(root, cwd),
    env: { ...Object.fromEntries(inherited), ...env },
    stdio: ['ignore', 'pipe', 'pipe', ipc ? 'ipc' : 'ignore'],
    serialization: 'advanced',
  });
  const output = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr'] as const) {
    child[stream].setEncoding('utf8').on('data', (text) => {
      output[stream] += text;
    });
  }
  const ended = once(child, 'close').then(([code, signal]) => ({ code, signal, ...output }));
  const kill = (signal: NodeJS.Signals) => {
    child.kill(signal);
    return ended;
  };
  onTestFinished(async () => {
    await kill('SIGKILL');
  });

  /** The first match on standard output. Fails, with all the output, if the process ends first. */
  const printed = (pattern: RegExp) =>
    new Promise<RegExpExecArray>((resolve, reject) => {
      const look = () => {
        const match = pattern.exec(output.stdout);
        if (!match) return;
        child.stdout.off('data', look);
        resolve(match);
      };
      child.stdout.on('data', look);
      look();
      ended.then((end) => reject(new Error(`Never printed ${pattern}: ${JSON.stringify(end)}`)));
    });
  return { child, pid: child.pid!, output, ended, kill, printed };
}

/** Runs a program, given as text, as if it were a file in `cwd`. */
export function runProgram(
  code: string,
  { cwd = '.', type = 'module', under = [] as string[] } = {},
) {
  return startNode([`--input-type=${type}`, '--eval', code], { cwd, under }).ended;
}

/** Starts `uncorded serve` on loopback, on a free port unless told, and waits until it is ready. */
export async function startMember(args: string[] = [], env = {}) {
  const member = startNode([cli, 'serve', '--port', '0', ...args], { env });
  const [, address] = await member.printed(/"address":"([^"]+)".*"msg":"serving"/);
  return { ...member, ...clientOf(address) };
}

export function clientOf(
  address: string,
  request: (url: string, init?: RequestInit) => Promise<Response> = fetch,
) {
  const call = (path: string, init?: RequestInit) => request(`http://${address}${path}`, init);
  const send = (method: string) => (path: string, value?: unknown) =>
    call(path, {
      method,
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify(value),
    });
  return {
    address,
    port: Number(address.split(':').at(-1)),
    call,
    put: send('PUT'),
    post: send('POST'),
    delete: send('DELETE'),
    /** The JSON at a path, or `undefined` for a 404. */
    async get(path: string) {
      const response = await call(path);
      const body = await response.json();
      if (response.status === 404) return undefined;
      if (!response.ok) throw new Error(`GET ${path}: ${JSON.stringify(body)}`);
      return body;
    },
  };
}

/** The first of some free ports in a row, below those that the system hands out for port 0. */
export async function freePorts(length = 3): Promise<number> {
  for (;;) {
    const first = 10_000 + Math.floor(Math.random() * 20_000);
    const free = await Promise.all(Array.from({ length }, (_, offset) => isFree(first + offset)));
    if (free.every(Boolean)) return first;
  }
}

export async function isFree(port: number): Promise<boolean> {
  const sockets = [
    createServer().listen(port, '127.0.0.1'),
    createSocket('udp4').bind(port, '127.0.0.1'),
  ];
  const results = await Promise.allSettled(sockets.map((socket) => once(socket, 'listening')));
  await Promise.all(sockets.map((socket) => new Promise((done) => socket.close(() => done(null)))));
  return results.every(({ status }) => status === 'fulfilled');
}

/** Starts `uncorded dev`, and waits until it has printed its members. */
export async function startDev() {
  const dev = startNode([cli, 'dev', '--port', String(await freePorts())]);
  await dev.printed(/Ctrl-C/);
  const members = [...dev.output.stdout.matchAll(/http:\/\/(\S+) +pid (\d+)/g)].map(
    ([, address, pid]) => ({ ...clientOf(address), pid: Number(pid) }),
  );
  return { ...dev, members };
}
