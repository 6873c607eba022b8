import { resolve } from 'node:path';
import { withCode } from '@uncorded/error';
import type { Storage } from '@uncorded/store';
import { DataDirError, explain } from './errors.js';
import { Folder } from './folder.js';
import { OpenStorage } from './open-storage.js';

export interface LevelStorageOptions {
  /** The data folder. It is created if it is missing. */
  path: string;
  /** Waits for the disk on every batch, so that it survives a power cut. The default is false. */
  sync?: boolean | undefined;
  /**
   * For a store that asks to sync nearly every batch, which then costs one wait for the disk and not
   * several. In return, a folder whose log has lost such a batch is refused. The default is false.
   */
  journal?: boolean | undefined;
  /** The last batches were lost, and an earlier state was loaded. The default emits a warning. */
  onRecovery?: ((message: string) => void) | undefined;
}

/** Keeps a store in a LevelDB folder. Nothing is touched until `load`. */
export function levelStorage(options: LevelStorageOptions): Storage {
  const { path, sync = false, journal = false, onRecovery = warn } = options ?? {};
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
