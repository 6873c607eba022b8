import * as fs from 'node:fs/promises';
import { join } from 'node:path';
import { holdsLogAfter } from '@uncorded/atomic';
import { codeOf } from '@uncorded/error';
import { type Logger, ThrottledLog } from '@uncorded/log';
import { type LevelStorageOptions, levelStorage } from '@uncorded/storage-level';
import type { Storage } from '@uncorded/store';
import { systemClock } from '@uncorded/transport';
import type { Settings } from './options.js';

// Release 1 refuses a data folder with anything else in it, unless the name begins with a dot.
const ATOMIC_FOLDER = '.atomic';
const MEMBER_FOLDER = '.member-';
/** An empty file that is there while the folder holds a voter's log. It only orders the choice. */
const SEAT_FILE = '.seat';

/** A member's storage for local data, and that for a voter's log, which must be loaded after it. */
export function dataFolders(dataDir: string, { fsync, ports }: Settings, log: Logger) {
  const throttled = new ThrottledLog(log, systemClock);
  const storageAt = (path: string, options: Omit<LevelStorageOptions, 'path'>) =>
    levelStorage({
      path,
      ...options,
      onRecovery: (reason) =>
        throttled.warn(reason, { dataDir: path, reason }, 'recovered the data folder'),
    });
  let folder = dataDir;

  const data = openedBy(async () => {
    const candidates = foldersToTry(dataDir);
    for (;;) {
      folder = (await candidates.next()).value;
      const storage = storageAt(folder, { sync: fsync });
      try {
        return { storage, entries: await storage.load() };
      } catch (error) {
        if (!ports || codeOf(error) !== 'DATA_DIR_LOCKED') throw error;
      }
    }
  });

  const atomic = openedBy(async () => {
    const journal = storageAt(join(folder, ATOMIC_FOLDER), { journal: true });
    const seatFile = join(folder, SEAT_FILE);
    const write: Storage['write'] = async (batch, options) => {
      const holdsLog = holdsLogAfter(batch);
      if (holdsLog) await fs.writeFile(seatFile, '');
      await journal.write(batch, options);
      if (holdsLog === false) await fs.rm(seatFile, { force: true });
    };
    return { storage: { ...journal, write }, entries: await journal.load() };
  });
  return { data, atomic };
}

/** The folder itself, those in it that hold a seat, the others by their last use, and then new ones. */
async function* foldersToTry(dataDir: string): AsyncGenerator<string, never> {
  yield dataDir;
  const names = (await fs.readdir(dataDir)).filter((name) => name.startsWith(MEMBER_FOLDER));
  const folders = await Promise.all(names.map((name) => describe(join(dataDir, name))));
  folders.sort((a, b) => Number(b.hasSeat) - Number(a.hasSeat) || b.usedAtMs - a.usedAtMs);
  for (const { path } of folders) yield path;
  for (;;) yield await fs.mkdtemp(join(dataDir, MEMBER_FOLDER));
}

async function describe(path: string) {
  const names = await fs.readdir(path);
  // Only LevelDB's logs, since a try for the lock changes other files. One may go meanwhile.
  const logs = names.filter((name) => name.endsWith('.log'));
  const stats = await Promise.allSettled(logs.map((name) => fs.stat(join(path, name))));
  const times = stats.map((stat) => (stat.status === 'fulfilled' ? stat.value.mtimeMs : 0));
  return { path, hasSeat: names.includes(SEAT_FILE), usedAtMs: Math.max(0, ...times) };
}

/** A storage that is chosen as it loads. */
function openedBy(
  open: () => Promise<{ storage: Storage; entries: Awaited<ReturnType<Storage['load']>> }>,
): Storage {
  let chosen: Storage | undefined;
  return {
    async load() {
      const { storage, entries } = await open();
      chosen = storage;
      return entries;
    },
    write: (batch, options) => chosen!.write(batch, options),
    close: async () => chosen?.close(),
  };
}
