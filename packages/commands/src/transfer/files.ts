import { randomUUID } from 'node:crypto';
import { createWriteStream, rmSync } from 'node:fs';
import { type FileHandle, open, realpath, rename, rm, stat } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { getSystemErrorMap } from 'node:util';
import { UncordedError } from '@uncorded/error';

type Chunks = AsyncIterable<Buffer>;

/** An export holds every credential in the cluster. */
const OWNER_ONLY = 0o600;
const READ_BYTES = 256 * 1024;
const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Input that can be read twice: once to check it, and once to write it. */
export interface Source {
  /** Unknown for a pipe, until it has been read. */
  size: number | undefined;
  read(): Chunks;
  close(): Promise<void>;
}

export async function openSource(path: string, stdin: () => Chunks): Promise<Source> {
  if (path === '-') return spooled(stdin());
  const file = await open(path).catch(explain(`Cannot read ${path}`));
  const stats = await file.stat();
  if (stats.isFile()) {
    return { size: stats.size, read: () => chunksOf(file), close: () => file.close() };
  }
  if (!stats.isDirectory()) return spooled(file.createReadStream());
  await file.close();
  throw new UncordedError('EISDIR', `Cannot read ${path}: it is a folder. Name a file.`);
}

/** Keeps a pipe's bytes in a file that has no name, so that none outlive the process. */
async function spooled(pipe: Chunks): Promise<Source> {
  const path = join(tmpdir(), `uncorded-import-${randomUUID()}`);
  const failed = explain(`Cannot keep the input in ${tmpdir()} (TMPDIR) while it is checked`);
  const file = await open(path, 'wx+', OWNER_ONLY).catch(failed);
  await rm(path);
  async function* copy() {
    let size = 0;
    for await (const chunk of pipe) {
      await file.appendFile(chunk).catch(failed);
      size += chunk.length;
      yield chunk;
    }
    source.size = size;
  }
  const source: Source = {
    size: undefined,
    read: () => (source.size === undefined ? copy() : chunksOf(file)),
    close: () => file.close(),
  };
  return source;
}

async function* chunksOf(file: FileHandle): Chunks {
  for (let position = 0; ; ) {
    const buffer = Buffer.allocUnsafe(READ_BYTES);
    const { bytesRead } = await file.read(buffer, 0, READ_BYTES, position);
    if (bytesRead === 0) return;
    position += bytesRead;
    yield buffer.subarray(0, bytesRead);
  }
}

/** The path has its old content or all of the new, whatever fails. A pipe is just written to. */
export async function writeAtomically(path: string, chunks: Chunks): Promise<void> {
  const failed = explain(`Cannot write ${path}`);
  const existing = await stat(path).catch(() => undefined);
  if (existing && !existing.isFile()) {
    return pipeline(chunks, createWriteStream(path)).catch(failed);
  }
  const target = existing ? await realpath(path) : path;
  const draft = join(dirname(target), `.uncorded-export-${randomUUID()}`);
  const discard = () => rmSync(draft, { force: true });
  const stop = (signal: NodeJS.Signals) => {
    discard();
    process.kill(process.pid, signal);
  };
  const file = await open(draft, 'wx', OWNER_ONLY).catch(failed);
  for (const signal of STOP_SIGNALS) process.once(signal, stop);
  try {
    for await (const chunk of chunks) await file.appendFile(chunk);
    await file.sync();
    await file.close();
    await rename(draft, target);
    await syncFolder(dirname(target));
  } catch (error) {
    await file.close();
    discard();
    failed(error);
  } finally {
    for (const signal of STOP_SIGNALS) process.off(signal, stop);
  }
}

/** Makes the new name survive a power cut. Windows and some mounts cannot, and the file is whole. */
async function syncFolder(path: string): Promise<void> {
  const folder = await open(path).catch(() => undefined);
  await folder?.sync().catch(() => {});
  await folder?.close();
}

/** Names the user's path in a system error, in place of a temporary one. */
function explain(what: string): (error: unknown) => never {
  return (error) => {
    const [code, reason] = getSystemErrorMap().get((error as { errno: number }).errno) ?? [];
    throw code ? new UncordedError(code, `${what}: ${reason}.`, { cause: error }) : error;
  };
}
