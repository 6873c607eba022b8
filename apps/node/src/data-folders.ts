import { join } from 'node:path';
import { codeOf } from '@uncorded/error';
import { holdsSeatAfter } from '@uncorded/group/internal';
import { type Logger, ThrottledLog } from '@uncorded/log';
import { type LevelStorageOptions, levelStorage } from '@uncorded/storage-level';
import type { Storage } from '@uncorded/store';
import { systemClock } from '@uncorded/transport';
import type { Settings } from './options.js';
import { ATOMIC_FOLDER, markSeat, SharedFolder } from './shared-folder.js';

/** A member's storage for local data, and that for a voter's log, which must be loaded after it. */
export function dataFolders(dataDir: string, { fsync, ports, voters }: Settings, log: Logger) {
  const throttled = new ThrottledLog(log, systemClock);
  const shared = new SharedFolder(dataDir, throttled);
  let folder = dataDir;

  /** Gives a storage that has loaded, and whose `load` hands the entries on. */
  async function open(path: string, options: Omit<LevelStorageOptions, 'path'>): Promise<Storage> {
    const storage = levelStorage({
      path,
      ...options,
      onRecovery: (reason) =>
        throttled.warn(reason, { dataDir: path, reason }, 'recovered the data folder'),
    });
    const loaded = [await storage.load()];
    return { ...storage, load: async () => loaded.pop()! };
  }

  /** Only members with a range of ports share a `dataDir`, so any other is refused if a part is in use. */
  const openIfFree = (path: string) =>
    open(path, { sync: fsync }).catch((error) => {
      if (!ports || codeOf(error) !== 'DATA_DIR_LOCKED') throw error;
      return undefined;
    });

  async function openBest(): Promise<Storage> {
    const candidates = shared.candidates(voters !== undefined);
    try {
      for (;;) {
        folder = (await candidates.next()).value;
        const storage = await openIfFree(folder);
        if (storage) return storage;
      }
    } finally {
      await candidates.return(undefined as never);
    }
  }

  async function* leftovers(): AsyncGenerator<Storage, void> {
    for await (const path of shared.othersThan(folder)) {
      const storage = await openIfFree(path);
      if (!storage) continue;
      try {
        yield storage;
      } finally {
        await storage.close();
      }
      await shared.discard(path);
    }
  }

  const data: Storage = { ...openedBy(openBest), fsync, leftovers };

  const atomic = openedBy(async () => {
    const journal = await open(join(folder, ATOMIC_FOLDER), { journal: true });
    return {
      ...journal,
      // A voter answers for the local data that it has confirmed, too.
      identity: () => `${data.identity?.()} ${journal.identity?.()}`,
      async write(batch, options) {
        const holdsSeat = holdsSeatAfter(batch);
        if (holdsSeat) await markSeat(folder, true);
        await journal.write(batch, options);
        if (holdsSeat === false) await markSeat(folder, false);
      },
    };
  });
  return { data, atomic };
}

/** A storage that is chosen as it loads. */
function openedBy(open: () => Promise<Storage>): Storage {
  let chosen: Storage | undefined;
  return {
    async load() {
      chosen = await open();
      return chosen.load();
    },
    identity: () => chosen?.identity?.(),
    write: (batch, options) => chosen!.write(batch, options),
    close: async () => chosen?.close(),
  };
}
