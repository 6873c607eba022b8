import { UncordedError } from '@uncorded/error';
import { Pacer, systemClock } from '@uncorded/transport';
import type { ClassicLevel } from 'classic-level';
import { type Batch, type Checkpoint, readCheckpoint, writeCheckpoint } from './ledger.js';

// In order: the checkpoint, the store's entries behind their prefix, and a bound above them all.
const CHECKPOINT_KEY = '!';
const ENTRY_PREFIX = '/';
const END_KEY = '~';

const ENTRIES_PER_READ = 1000;
const BYTES_PER_READ = 1024 * 1024;

/** An open LevelDB, and how the entries and their checkpoint lie in it. */
export class Database {
  private constructor(private readonly level: ClassicLevel<string, Buffer>) {}

  static async open(path: string): Promise<Database> {
    // A member without a disk never loads the native code.
    const { ClassicLevel } = await import('classic-level').catch((cause) => {
      throw new UncordedError('NATIVE_MODULE_MISSING', 'classic-level did not load.', { cause });
    });
    const level = new ClassicLevel<string, Buffer>(path, {
      valueEncoding: 'buffer',
      // So that `hasDamagedBlock` can read a table's index.
      compression: false,
    });
    await level.open();
    return new Database(level);
  }

  async readCheckpoint(): Promise<Checkpoint | undefined> {
    return readCheckpoint(await this.level.get(CHECKPOINT_KEY));
  }

  /** In slices, so that the event loop is not held up. */
  async *readEntries(): AsyncGenerator<Map<string, Uint8Array>> {
    const iterator = this.level.iterator({
      gt: CHECKPOINT_KEY,
      highWaterMarkBytes: BYTES_PER_READ,
    });
    try {
      for (;;) {
        const slice = await iterator.nextv(ENTRIES_PER_READ);
        if (slice.length === 0) return;
        yield new Map(slice.map(([key, value]) => [key.slice(ENTRY_PREFIX.length), value]));
      }
    } finally {
      await iterator.close();
    }
  }

  async write(entries: Batch, checkpoint: Checkpoint, options: { sync: boolean }): Promise<void> {
    const batch = this.level.batch().put(CHECKPOINT_KEY, writeCheckpoint(checkpoint));
    await new Pacer(systemClock).each(entries, ([key, value]) => {
      if (!value) batch.del(ENTRY_PREFIX + key);
      else batch.put(ENTRY_PREFIX + key, Buffer.from(value.buffer, value.byteOffset, value.length));
    });
    await batch.write(options);
  }

  /** Moves what is in the log into a table. Any compaction begins so, and this range is empty. */
  emptyLog(): Promise<void> {
    return this.level.compactRange(END_KEY, END_KEY);
  }

  compact(): Promise<void> {
    return this.level.compactRange(CHECKPOINT_KEY, END_KEY);
  }

  close(): Promise<void> {
    return this.level.close();
  }
}
