import { DataDirError, damaged } from './errors.js';
import { hashOf } from './ledger.js';

/**
 * The one file that is not LevelDB's. It marks the folder as ours, gives the format, and says how
 * far the batches had come, which LevelDB forgets when its log is cut. It is empty until the first
 * start has finished. Its length never changes, so a full disk cannot tear it.
 */
export const LABEL_FILE = 'UNCORDED';

const FORMAT_VERSION = 1;
const DIGITS = 15;

export interface Progress {
  /** The last batch that was written. */
  readonly written: number;
  /** The last batch that was written with `sync`, and so must never be undone. */
  readonly pinned: number;
}

export function writeLabel({ written, pinned }: Progress): string {
  const pad = (number: number) => String(number).padStart(DIGITS, '0');
  const text = `Uncorded data, format ${FORMAT_VERSION}\nwritten ${pad(written)}\npinned ${pad(pinned)}\n`;
  return `${text}check ${pad(hashOf(LABEL_FILE, text))}\n`;
}

export function checkFormat(path: string, label: string): void {
  const version = Number(/^Uncorded data, format (\d+)\n/.exec(label)?.[1]);
  if (Number.isNaN(version)) throw unreadable(path);
  if (version > FORMAT_VERSION) {
    const reason = `it is in format ${version}, and this release reads up to ${FORMAT_VERSION}`;
    throw new DataDirError('DATA_DIR_TOO_NEW', path, reason);
  }
}

export function readLabel(path: string, label: string): Progress {
  const [, written, pinned] = /^written (\d+)\npinned (\d+)$/m.exec(label) ?? [];
  const progress = { written: Number(written), pinned: Number(pinned) };
  if (writeLabel(progress) !== label) throw unreadable(path);
  return progress;
}

const unreadable = (path: string) => damaged(path, `the file ${LABEL_FILE} makes no sense`);
