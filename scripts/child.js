import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { constants, homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

/** Where programs for the tests are kept, outside the work tree. */
export const cache = resolve(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'uncorded');

const windows = process.platform === 'win32';
const signals = ['SIGINT', 'SIGTERM', 'SIGHUP'];
const parentCheckMs = 250;

/** Runs a program to its end. If it fails or is interrupted, this process ends the same way. */
export async function run(command, args, options) {
  const code = await exitCodeOf(command, args, options);
  if (code !== 0) process.exit(code);
}

/** As `run`, but leaves a failure to the caller. */
export async function exitCodeOf(command, args, { cwd = root, env, quiet = false } = {}) {
  const child = spawn(command, args, {
    cwd,
    env: { ...process.env, ...env },
    stdio: ['ignore', quiet ? process.stderr : 'inherit', 'inherit'],
    // In a group of its own, a signal reaches all that it has started, through any shell between.
    detached: !windows,
    shell: windows && command === 'npx',
  });
  let interruption;
  const relay = (signal) => {
    interruption = signal;
    try {
      process.kill(windows ? child.pid : -child.pid, signal);
    } catch {
      // It has ended already.
    }
  };
  for (const signal of signals) process.on(signal, relay);
  const [code, killedBy] = await once(child, 'exit');
  for (const signal of signals) process.off(signal, relay);

  const signal = interruption ?? killedBy;
  if (signal) process.exit(128 + constants.signals[signal]);
  return code;
}

/** Ends this process with a message for whoever ran it, and no stack. */
export function fail(message) {
  console.error(message);
  process.exit(1);
}

/** npm cannot pass on a SIGKILL, nor its shell a SIGTERM, so notice being orphaned. */
export function endWithParent() {
  const parent = process.ppid;
  const timer = setInterval(() => {
    if (process.ppid === parent) return;
    clearInterval(timer);
    process.kill(process.pid, 'SIGTERM');
  }, parentCheckMs).unref();
}
