import { constants } from 'node:fs';
import * as fs from 'node:fs/promises';
import { join } from 'node:path';
import { DataDirError, damaged } from './errors.js';
import { lockFolder } from './folder-lock.js';
import { checkFormat, LABEL_FILE, type Progress, readLabel, writeLabel } from './label.js';
import { finishedTables } from './manifest.js';
import { keepPrivate } from './privacy.js';
import { checkOtherThreads, holdInThread } from './process-lock.js';
import { hasDamagedBlock } from './table.js';

const LEVEL_FILE = /^(CURRENT|LOCK|LOG|LOG\.old|MANIFEST-\d+|\d+\.(log|ldb|dbtmp))$/;
const DATA_FILE = /^\d+\.(log|ldb)$/;
const MANIFEST_NAME = /^MANIFEST-\d{1,20}\n$/;
/** What volumes and file browsers leave in a folder that people think of as empty. */
const BYSTANDER = /^(\.|lost\+found$)/;
const MAX_LABEL_BYTES = 512;
const LABEL_FLAGS = constants.O_RDWR | constants.O_CREAT;

/** A data folder that is known to be ours, and that nothing else has open. */
export class Folder {
  private constructor(
    readonly path: string,
    /** Without symbolic links. */
    readonly realPath: string,
    private readonly label: fs.FileHandle,
    private readonly release: () => Promise<void>,
  ) {}

  /** Creates it if need be. One that it refuses is left as it was. */
  static async open(path: string): Promise<Folder> {
    await create(path);
    const realPath = await fs.realpath(path);
    const undoings: (() => unknown)[] = [await holdInThread(path)];
    const release = async () => {
      // In order, so that the folder is wholly free when the next in this thread is let in.
      for (const undo of undoings.splice(0).reverse()) await Promise.allSettled([undo()]);
    };
    try {
      const unlock = await lockFolder(path);
      if (!unlock)
        throw new DataDirError('DATA_DIR_LOCKED', path, 'another process or thread is using it');
      undoings.push(unlock);
      await inspect(path);
      const label = await fs.open(join(path, LABEL_FILE), LABEL_FLAGS, 0o600);
      undoings.push(() => label.close());
      await checkOtherThreads(path, label);
      undoings.push(await keepPrivate(path, (name) => LEVEL_FILE.test(name)));
      return new Folder(path, realPath, label, release);
    } catch (error) {
      await release();
      throw error;
    }
  }

  /** `undefined` until the first start has finished. Call it with LevelDB's lock held. */
  async readProgress(): Promise<Progress | undefined> {
    const label = await textOf(this.label);
    return label === '' ? undefined : readLabel(this.path, label);
  }

  async writeProgress(progress: Progress, { sync }: { sync: boolean }): Promise<void> {
    await this.label.write(writeLabel(progress), 0);
    if (sync) await this.label.datasync();
  }

  /**
   * On macOS LevelDB's `fsync` leaves data in the drive's cache. Node's is `F_FULLFSYNC`, which
   * empties that cache, whichever file it is given.
   */
  async flushDriveCache(): Promise<void> {
    if (process.platform === 'darwin') await this.label.datasync();
  }

  async dataBytes(): Promise<number> {
    const names = (await fs.readdir(this.path)).filter((name) => DATA_FILE.test(name));
    // A compaction may delete a file meanwhile.
    const stats = names.map((name) => fs.stat(join(this.path, name)).catch(() => undefined));
    return (await Promise.all(stats)).reduce((sum, stat) => sum + (stat?.size ?? 0), 0);
  }

  async close(): Promise<void> {
    await this.release();
  }
}

async function create(path: string): Promise<void> {
  try {
    await fs.mkdir(path, { recursive: true, mode: 0o700 });
  } catch (cause) {
    const { code } = cause as NodeJS.ErrnoException;
    if (code === 'EEXIST') throw new DataDirError('DATA_DIR_NOT_OURS', path, 'it is a file');
    if (code !== 'ENOENT' && code !== 'ELOOP' && code !== 'ENAMETOOLONG') throw cause;
    throw new DataDirError('DATA_DIR_UNWRITABLE', path, `it cannot be made (${code})`, { cause });
  }
  await fs.access(path, constants.R_OK | constants.W_OK | constants.X_OK);
}

async function inspect(path: string): Promise<void> {
  const names = (await fs.readdir(path)).filter((name) => !BYSTANDER.test(name)).sort();
  const hasLabel = names.includes(LABEL_FILE);
  const label = hasLabel ? await readFile(join(path, LABEL_FILE)) : '';
  // First, since a newer format may have files that this one does not know.
  if (label !== '') checkFormat(path, label);

  const foreign = names.find((name) => name !== LABEL_FILE && !(hasLabel && LEVEL_FILE.test(name)));
  if (foreign !== undefined) {
    const reason = `it holds files that are not Uncorded's, such as ${JSON.stringify(foreign)}`;
    throw new DataDirError('DATA_DIR_NOT_OURS', path, reason);
  }
  // LevelDB would take it for a new database, and delete its tables.
  if (!names.includes('CURRENT') && (label !== '' || names.some((name) => DATA_FILE.test(name)))) {
    throw damaged(path, 'the file CURRENT is missing');
  }
  if (names.includes('CURRENT')) await inspectTables(path, names);
}

async function inspectTables(path: string, names: string[]): Promise<void> {
  const current = await readFile(join(path, 'CURRENT'));
  // LevelDB would open whatever path it holds.
  if (!MANIFEST_NAME.test(current)) throw damaged(path, 'the file CURRENT names no manifest');
  const read = (name: string) =>
    fs.readFile(join(path, name)).catch((error) => {
      // LevelDB will report the loss, or the other user of the folder that has just deleted it.
      if (error.code !== 'ENOENT') throw error;
    });
  const manifest = await read(current.trimEnd());
  const finished = manifest ? finishedTables(manifest) : undefined;
  for (const name of names.filter((name) => name.endsWith('.ldb'))) {
    // A power cut can leave an unfinished table with its end and without its middle.
    if (finished && !finished.has(Number.parseInt(name, 10))) continue;
    const table = await read(name);
    if (table && hasDamagedBlock(table)) throw damaged(path, `${name} fails its checksum`);
  }
}

async function readFile(path: string): Promise<string> {
  const file = await fs.open(path);
  return textOf(file).finally(() => file.close());
}

async function textOf(file: fs.FileHandle): Promise<string> {
  const { buffer, bytesRead } = await file.read(Buffer.alloc(MAX_LABEL_BYTES), { position: 0 });
  return buffer.toString('latin1', 0, bytesRead);
}
