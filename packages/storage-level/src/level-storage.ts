import { resolve } from 'node:path';
import type { Storage } from '@uncorded/store';
import { Database } from './database.js';
import { DataDirError, damaged, explain } from './errors.js';
import { Folder } from './folder.js';
import { LABEL_FILE } from './label.js';
import { type Batch, type Change, isSameSeal, Ledger } from './ledger.js';

export interface LevelStorageOptions {
  /** The data folder. It is created if it is missing. */
  path: string;
  /** Waits for the disk on every batch, so that it survives a power cut. The default is false. */
  sync?: boolean | undefined;
  /** The last batches were lost, and an earlier state was loaded. The default emits a warning. */
  onRecovery?: ((message: string) => void) | undefined;
}

/** Less than this is not worth a compaction. */
const MIN_GARBAGE_BYTES = 256 * 1024;

/** Keeps a store in a LevelDB folder. Nothing is touched until `load`. */
export function levelStorage({ path, sync = false, onRecovery }: LevelStorageOptions): Storage {
  if (typeof path !== 'string' || path === '') throw invalid('path', 'the path of a folder');
  if (typeof sync !== 'boolean') throw invalid('sync', 'true or false');
  const absolute = resolve(path);
  const report = onRecovery ?? ((message: string) => process.emitWarning(message));
  let open: OpenStorage | undefined;
  const explained = (error: unknown) => Promise.reject(explain(absolute, error));

  async function load() {
    const opening = new OpenStorage(await Folder.open(absolute), sync);
    try {
      const entries = await opening.load(report);
      open = opening;
      return entries;
    } catch (error) {
      await opening.close();
      throw error;
    }
  }

  return {
    load: () => load().catch(explained),
    async write(batch, options) {
      if (!open) throw new DataDirError('STORAGE_FAILED', absolute, 'it is not open');
      await open.write(batch, options.sync).catch(explained);
    },
    async close() {
      const closing = open;
      open = undefined;
      await closing?.close().catch(explained);
    },
  };
}

function invalid(name: string, expected: string): TypeError {
  return Object.assign(new TypeError(`${name} must be ${expected}.`), { code: 'INVALID_OPTION' });
}

class OpenStorage {
  readonly #ledger = new Ledger();
  #database: Database | undefined;
  #pinned = 0;
  /** A batch whose write failed. It may be on the disk all the same. */
  #doubtful: Change | undefined;
  /** The most that was live since the last compaction. */
  #peakBytes = 0;
  #isCompacting = false;

  constructor(
    private readonly folder: Folder,
    private readonly syncsAll: boolean,
  ) {}

  async load(onRecovery: (message: string) => void): Promise<Map<string, Uint8Array>> {
    const { folder } = this;
    const database = await Database.open(folder.realPath);
    this.#database = database;
    const progress = await folder.readProgress();
    const seal = await database.readSeal();
    const entries = new Map<string, Uint8Array>();
    for await (const slice of database.readEntries()) {
      this.#ledger.apply(this.#ledger.prepare(slice, seal?.batch ?? 0));
      for (const [key, value] of slice) entries.set(key, value);
    }

    if (!progress) {
      if (entries.size > 0 || seal?.batch) throw damaged(folder.path, `${LABEL_FILE} is empty`);
      // Batch 0. It also lays a lowest table, which LevelDB never compacts, with no garbage in it.
      await this.#store(database, new Map(), this.#ledger.prepare(new Map(), 0), true);
      return entries;
    }
    if (!seal || seal.checksum !== this.#ledger.seal.checksum) {
      throw damaged(folder.path, 'its contents do not match their checksum');
    }
    if (seal.batch < progress.pinned) throw damaged(folder.path, 'synced batches are missing');
    this.#ledger.apply({ ...seal, lines: new Map() });
    this.#pinned = progress.pinned;
    if (seal.batch < progress.written) {
      onRecovery(
        `The data folder ${JSON.stringify(folder.path)} has lost its last ${progress.written - seal.batch} of ${progress.written} batches, as after a power cut. The state before them was loaded, and peers will send what they have of the rest.`,
      );
    }
    await folder.writeProgress({ written: seal.batch, pinned: this.#pinned }, { sync: false });
    this.#peakBytes = await folder.dataBytes();
    this.#compactIfDue();
    return entries;
  }

  async write(batch: Batch, isPinned: boolean): Promise<void> {
    const database = this.#doubtful ? await this.#reopen(this.#doubtful) : this.#database!;
    await this.#store(database, batch, this.#ledger.prepare(batch), isPinned);
    this.#compactIfDue();
  }

  async close(): Promise<void> {
    const database = this.#database;
    this.#database = undefined;
    try {
      await database?.close();
    } finally {
      await this.folder.close();
    }
  }

  async #store(database: Database, batch: Batch, change: Change, isPinned: boolean): Promise<void> {
    this.#doubtful = change;
    await database.write(batch, change, { sync: isPinned || this.syncsAll });
    // Out of the log, so that a cut there still leaves a state that may be loaded.
    if (isPinned) await database.emptyLog();
    const pinned = isPinned ? change.batch : this.#pinned;
    await this.folder.writeProgress({ written: change.batch, pinned }, { sync: isPinned });
    this.#pinned = pinned;
    this.#ledger.apply(change);
    this.#doubtful = undefined;
  }

  /** LevelDB would append to the torn log, and drop those later batches at the next start. */
  async #reopen(doubtful: Change): Promise<Database> {
    await this.#database?.close();
    this.#database = undefined;
    const database = await Database.open(this.folder.realPath);
    this.#database = database;
    const seal = await database.readSeal();
    if (isSameSeal(seal, doubtful)) this.#ledger.apply(doubtful);
    else if (!isSameSeal(seal, this.#ledger.seal)) {
      throw new DataDirError('STORAGE_FAILED', this.folder.path, 'it changed while it was in use');
    }
    return database;
  }

  /** LevelDB clears overwritten data as it goes, but deleted data only if more writes follow. */
  #compactIfDue(): void {
    const { liveBytes } = this.#ledger;
    this.#peakBytes = Math.max(this.#peakBytes, liveBytes);
    const isDue = this.#peakBytes - liveBytes > Math.max(liveBytes, MIN_GARBAGE_BYTES);
    if (!isDue || this.#isCompacting || this.#doubtful || !this.#database) return;
    this.#isCompacting = true;
    this.#peakBytes = liveBytes;
    const finish = () => {
      this.#isCompacting = false;
      this.#compactIfDue();
    };
    // Writes go on meanwhile. If it fails, LevelDB gives its error to the next of them.
    this.#database.compact().then(finish, finish);
  }
}
