// LevelDB's lock is a POSIX lock, which a process loses as soon as it closes any descriptor of the
// file: an application that copies its own folder does. These locks belong to one descriptor each.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { constants } from 'node:fs';
import * as fs from 'node:fs/promises';
import { createServer } from 'node:net';
import { codeOf } from '@uncorded/error';

/** On macOS and the BSDs it makes `open` take a `flock`. Node passes it on, and has no name for it. */
const O_EXLOCK = 0x20;
const HAS_EXLOCK = /darwin|bsd/.test(process.platform);
/** The starts of socket names that are no files, and that end with their process. */
const SOCKET_PREFIX = ({ linux: '\0', win32: '\\\\.\\pipe\\' } as Record<string, string>)[
  process.platform
];

export type Unlock = () => Promise<void>;

/** Gives `undefined` if another has the lock. It ends with the process, or with the thread. */
export async function lockFolder(path: string): Promise<Unlock | undefined> {
  const flags = constants.O_RDONLY | (HAS_EXLOCK ? O_EXLOCK | constants.O_NONBLOCK : 0);
  const folder = await fs.open(path, flags).catch((error) => {
    if (error.code === 'ENOTSUP') return fs.open(path);
    if (error.code === 'EAGAIN') return undefined;
    throw error;
  });
  if (!folder) return undefined;
  const socket = createServer((connection) => connection.destroy()).unref();
  const unlock = async () => {
    await folder.close();
    if (socket.listening) await new Promise((closed) => socket.close(closed));
  };
  try {
    const { dev, ino } = await folder.stat({ bigint: true });
    // Exclusive, or the primary of a `node:cluster` would share it among its workers.
    const address = { path: `${SOCKET_PREFIX}uncorded-${dev}-${ino}`, exclusive: true };
    if (SOCKET_PREFIX) await once(socket.listen(address), 'listening');
    if (process.platform !== 'linux' || !(await isFlockRefused(folder.fd))) return unlock;
  } catch (error) {
    // A sandbox may allow neither sockets nor programs. LevelDB's lock is left then.
    if (codeOf(error) !== 'EADDRINUSE') return unlock;
  }
  await unlock();
  return undefined;
}

/**
 * A socket's name reaches only as far as its network namespace, and `flock` into every container.
 * Node has no call for it, but the program locks a descriptor that it is given, and that lock stays.
 */
async function isFlockRefused(fd: number): Promise<boolean> {
  const flock = spawn('/usr/bin/flock', ['-n', '3'], { stdio: ['ignore', 'ignore', 'pipe', fd] });
  let hasComplained = false;
  flock.stderr?.on('data', () => {
    hasComplained = true;
  });
  const [status] = await once(flock, 'close');
  // BusyBox exits with 1 on any failure, and is silent only if another has the lock.
  return status === 1 && !hasComplained;
}
