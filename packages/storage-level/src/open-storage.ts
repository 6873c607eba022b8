import { Database } from './database.js';
import { DataDirError, damaged } from './errors.js';
import type { Folder } from './folder.js';
import { findIdentity, newId, saveIdentity } from './identity.js';
import { LABEL_FILE } from './label.js';
import { type Batch, type Change, isSameCheckpoint, Ledger } from './ledger.js';

/** Less than this is not worth a compaction. */
const MIN_GARBAGE_BYTES = 256 * 1024;

/** Keeps LevelDB, the ledger and the label in step, from a load to its close. */
export class OpenStorage {
  /** Set once it has loaded. */
  id: string | undefined;
  readonly #ledger = new Ledger();
  #database: Database | undefined;
  /** The last batch that must never be undone. */
  #pinned = 0;
  /** A batch whose write failed. It may be on the disk all the same. */
  #failedWrite: Change | undefined;
  /** The most that was live since the last compaction. */
  #peakBytes = 0;
  #isCompacting = false;

  constructor(
    private readonly folder: Folder,
    private readonly syncsAll: boolean,
    private readonly isJournal: boolean,
  ) {}

  async load(onRecovery: (message: string) => void): Promise<Map<string, Uint8Array>> {
    const { folder } = this;
    const database = await Database.open(folder.realPath);
    this.#database = database;
    const progress = await folder.readProgress();
    const checkpoint = await database.readCheckpoint();
    const entries = new Map<string, Uint8Array>();
    for await (const slice of database.readEntries()) {
      await this.#ledger.apply(await this.#ledger.prepare(slice, checkpoint?.batch ?? 0));
      for (const [key, value] of slice) entries.set(key, value);
    }

    if (!progress) {
      if (entries.size > 0 || checkpoint?.batch)
        throw damaged(folder.path, `${LABEL_FILE} is empty`);
      // LevelDB never compacts its lowest table by itself, so an empty batch 0 takes that place.
      await this.#store(database, new Map(), await this.#ledger.prepare(new Map(), 0), true);
      await database.emptyLog();
      await this.#identify(newId());
      return entries;
    }
    if (!checkpoint || checkpoint.checksum !== this.#ledger.checkpoint.checksum) {
      throw damaged(folder.path, 'its contents do not match their checksum');
    }
    const identity = await findIdentity(folder.path);
    const isUndone = checkpoint.batch < progress.pinned;
    // A copy of an open folder may have a label that is later than its log.
    if (isUndone && this.isJournal && !identity?.isCopy)
      throw damaged(folder.path, 'synced batches are missing');
    await this.#ledger.apply({ ...checkpoint, summaries: new Map() });
    this.#pinned = Math.min(progress.pinned, checkpoint.batch);
    // LevelDB maps each table that it reads until it closes: a second copy of the data, never read again.
    await this.#reopen();
    // Before the label forgets the loss.
    await this.#identify(identity && !identity.isCopy && !isUndone ? identity.id : newId());
    if (identity?.isCopy) {
      onRecovery(
        `The data folder ${JSON.stringify(folder.path)} is a copy, or was restored from one. Its data was loaded, but it is neither the issuer nor the voter that the original was.`,
      );
    }
    if (checkpoint.batch < progress.written) {
      onRecovery(
        `The data folder ${JSON.stringify(folder.path)} has lost its last ${progress.written - checkpoint.batch} of ${progress.written} batches, as after a power cut. The state before them was loaded, and peers will send what they have of the rest.`,
      );
    }
    await folder.writeProgress(
      { written: checkpoint.batch, pinned: this.#pinned },
      { sync: false },
    );
    this.#peakBytes = await folder.dataBytes();
    this.#compactIfDue();
    return entries;
  }

  async write(batch: Batch, isPinned: boolean): Promise<void> {
    // Left open after a failed write, LevelDB would append to a torn log, and lose what follows.
    const database = this.#failedWrite ? await this.#reopen() : this.#database!;
    await this.#store(database, batch, await this.#ledger.prepare(batch), isPinned);
    this.#compactIfDue();
  }

  async close(): Promise<void> {
    const database = this.#database;
    this.#database = undefined;
    try {
      await database?.close();
      // On a full disk the identity of the start stays, and is as good.
      if (this.id) await saveIdentity(this.folder.path, this.id).catch(() => {});
    } finally {
      await this.folder.close();
    }
  }

  async #identify(id: string): Promise<void> {
    await saveIdentity(this.folder.path, id);
    this.id = id;
  }

  async #store(database: Database, batch: Batch, change: Change, isPinned: boolean): Promise<void> {
    this.#failedWrite = change;
    const sync = isPinned || this.syncsAll;
    await database.write(batch, change, { sync });
    if (sync) await this.folder.flushDriveCache();
    const pinned = isPinned ? change.batch : this.#pinned;
    // A label may lag behind the log, but an empty one must go at once.
    await this.folder.writeProgress(
      { written: change.batch, pinned },
      { sync: change.batch === 0 },
    );
    this.#pinned = pinned;
    await this.#ledger.apply(change);
    this.#failedWrite = undefined;
  }

  /** The lock is free for a moment, so the checkpoint must show that nobody else has written. */
  async #reopen(): Promise<Database> {
    const failedWrite = this.#failedWrite;
    await this.#database?.close();
    this.#database = undefined;
    const database = await Database.open(this.folder.realPath);
    this.#database = database;
    const checkpoint = await database.readCheckpoint();
    if (failedWrite && isSameCheckpoint(checkpoint, failedWrite))
      await this.#ledger.apply(failedWrite);
    else if (!isSameCheckpoint(checkpoint, this.#ledger.checkpoint)) {
      throw new DataDirError('STORAGE_FAILED', this.folder.path, 'it changed while it was in use');
    }
    return database;
  }

  /** LevelDB clears overwritten data as it goes, but deleted data only if more writes follow. */
  #compactIfDue(): void {
    const { liveBytes } = this.#ledger;
    this.#peakBytes = Math.max(this.#peakBytes, liveBytes);
    const isDue = this.#peakBytes - liveBytes > Math.max(liveBytes, MIN_GARBAGE_BYTES);
    if (!isDue || this.#isCompacting || this.#failedWrite || !this.#database) return;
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
