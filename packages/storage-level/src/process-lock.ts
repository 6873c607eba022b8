// LevelDB's lock keeps out other processes, but not its own: there a second try even releases it,
// as closing any descriptor of a file ends the POSIX locks on it. So a folder must be found in use
// before LevelDB is asked. Threads share no JavaScript, but they do share their descriptors, and
// every release keeps the label open for as long as it holds the folder.

import { type BigIntStats, fstatSync } from 'node:fs';
import * as fs from 'node:fs/promises';
import { setTimeout } from 'node:timers/promises';
import { Pacer, systemClock } from '@uncorded/transport';
import { DataDirError } from './errors.js';

/** Another thread gets half a second in all to close the label. */
const MAX_CHECKS = 20;
const CHECK_INTERVAL_MS = 25;
/** A busy server has a descriptor for each of its connections. */
const DESCRIPTORS_PER_TURN = 500;

// Global, so that all copies of this package in a thread share it.
const globals = globalThis as Record<symbol, Set<string> | undefined>;
const HELD = Symbol.for('uncorded.storage-level.held');

const idOf = ({ dev, ino }: BigIntStats) => `${dev}:${ino}`;

const inUse = (path: string) =>
  new DataDirError('DATA_DIR_LOCKED', path, 'this process is using it already');

/** Keeps the rest of this thread out of the folder, until the result is called. */
export async function holdInThread(path: string): Promise<() => void> {
  const id = idOf(await fs.stat(path, { bigint: true }));
  globals[HELD] ??= new Set();
  const held = globals[HELD];
  if (held.has(id)) throw inUse(path);
  held.add(id);
  return () => held.delete(id);
}

/**
 * Throws if another thread has the label open. Each opens it before it looks, so two never both
 * pass. Of several that come at once, the lowest descriptor waits while the others give way.
 */
export async function checkOtherThreads(path: string, label: fs.FileHandle): Promise<void> {
  const id = idOf(await label.stat({ bigint: true }));
  for (let looks = 1; ; looks++) {
    const others = (await descriptorsOf(id)).filter((fd) => fd !== label.fd);
    if (others.length === 0) return;
    if (looks === MAX_CHECKS || others.some((fd) => fd < label.fd)) throw inUse(path);
    await setTimeout(CHECK_INTERVAL_MS);
  }
}

async function descriptorsOf(id: string): Promise<number[]> {
  // Windows has no such list and needs none, since its lock belongs to one handle.
  const all = await fs.readdir('/dev/fd').catch(() => []);
  const found: number[] = [];
  await new Pacer(systemClock, DESCRIPTORS_PER_TURN).each(all.map(Number), (fd) => {
    try {
      if (idOf(fstatSync(fd, { bigint: true })) === id) found.push(fd);
    } catch {
      // It was closed after it was listed.
    }
  });
  return found;
}
