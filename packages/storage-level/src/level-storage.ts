import { resolve } from 'node:path';
import { withCode } from '@uncorded/error';
import type { Storage } from '@uncorded/store';
import { DataDirError, explain } from './errors.js';
import { Folder } from './folder.js';
import { OpenStorage } from './open-storage.js';

export interface LevelStorageOptions {
  /** The data folder. It is created if it is missing. */
  path: string;
  /** Syncs every batch, which is the default. Otherwise only those that `take` or a majority needs. */
  sync?: boolean | undefined;
  /** Refuses a folder that has lost a synced batch, which otherwise loads under a new identity. */
  journal?: boolean | undefined;
  /** The folder is a copy, or has lost its last batches. The default emits a warning. */
  onRecovery?: ((message: string) => void) | undefined;
}

/** Keeps a store in a LevelDB folder. Nothing is touched until `load`. */
export function levelStorage(options: LevelStorageOptions): Storage {
  const { path, sync = true, journal = false, onRecovery = warn } = options ?? {};
  if (typeof path !== 'string' || path === '') throw invalid('path', 'the path of a folder');
  if (typeof sync !== 'boolean') throw invalid('sync', 'true or false');
  if (typeof journal !== 'boolean') throw invalid('journal', 'true or false');
  if (typeof onRecovery !== 'function') throw invalid('onRecovery', 'a function');
  const absolute = resolve(path);
  let open: OpenStorage | undefined;
  const explained = (error: unknown) => Promise.reject(explain(absolute, error));

  async function load() {
    const opening = new OpenStorage(await Folder.open(absolute), sync, journal);
    try {
      const entries = await opening.load(onRecovery);
      open = opening;
      return entries;
    } catch (error) {
      await opening.close();
      throw error;
    }
  }

  return {
    fsync: sync,
    identity: () => open?.id,
    load: () => load().catch(explained),
    async write(batch, { sync: isPinned }) {
      if (!open) throw new DataDirError('STORAGE_FAILED', absolute, 'it is not open');
      await open.write(batch, isPinned).catch(explained);
    },
    async close() {
      const closing = open;
      open = undefined;
      await closing?.close().catch(explained);
    },
  };
}

const warn = (message: string) => process.emitWarning(message);

function invalid(name: string, expected: string): TypeError {
  return withCode(new TypeError(`${name} must be ${expected}.`), 'INVALID_OPTION');
}
