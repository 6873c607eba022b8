import { brand, hasCode, UncordedError } from '@uncorded/error';
import { isError } from '@uncorded/error/internal';

export type DataDirErrorCode =
  | 'DATA_DIR_DAMAGED'
  | 'DATA_DIR_LOCKED'
  | 'DATA_DIR_NOT_OURS'
  | 'DATA_DIR_TOO_NEW'
  | 'DATA_DIR_UNWRITABLE'
  | 'DISK_FULL'
  | 'NATIVE_MODULE_MISSING'
  | 'STORAGE_FAILED';

const START_AFRESH =
  'Move the folder away and start again: peers will fill this member. Without peers, restore a copy.';

const WAY_OUT: Record<DataDirErrorCode, string> = {
  DATA_DIR_DAMAGED: `None of its data was used. ${START_AFRESH}`,
  DATA_DIR_LOCKED: 'Stop the member that uses it, or give each member a folder of its own.',
  DATA_DIR_NOT_OURS:
    'Nothing was changed. Move that elsewhere, or choose an empty folder or a new one.',
  DATA_DIR_TOO_NEW: 'Run a newer release, or start from an empty folder.',
  DATA_DIR_UNWRITABLE: 'Give this user the right to read and write it, or choose another folder.',
  DISK_FULL: 'Free some space, or move the folder to a larger disk.',
  NATIVE_MODULE_MISSING:
    'In a bundle, mark "classic-level" as external and install it beside the bundle. Otherwise ' +
    'install it again on this platform.',
  STORAGE_FAILED: 'Check the disk and the limits of this process, then start again.',
};

export class DataDirError extends UncordedError {
  override readonly name = 'DataDirError';
  declare readonly code: DataDirErrorCode;

  constructor(
    code: DataDirErrorCode,
    readonly path: string,
    reason: string,
    options?: ErrorOptions,
  ) {
    super(
      code,
      `Cannot use the data folder ${JSON.stringify(path)}: ${reason}. ${WAY_OUT[code]}`,
      options,
    );
  }
}
brand(DataDirError, 'DataDirError');

export function damaged(path: string, how: string, options?: ErrorOptions): DataDirError {
  return new DataDirError('DATA_DIR_DAMAGED', path, `it is damaged (${how})`, options);
}

/** Node gives a system error's code; LevelDB gives only its text, at the end of a message. */
const SYSTEM_FAULTS: [RegExp, DataDirErrorCode, string][] = [
  [/^ENOSPC$|: No space left on device$/, 'DISK_FULL', 'the disk is full'],
  [/^EDQUOT$|: (Dis[ck] q|Q)uota exceeded$/, 'DISK_FULL', 'the disk quota is used up'],
  [/^EROFS$|: Read-only file system$/, 'DATA_DIR_UNWRITABLE', 'the file system is read-only'],
  [
    /^(EACCES|EPERM)$|: (Permission denied|Operation not permitted)$/,
    'DATA_DIR_UNWRITABLE',
    'permission is denied',
  ],
  [/^ENOTDIR$/, 'DATA_DIR_UNWRITABLE', 'a part of its path is a file'],
  [/^LEVEL_LOCKED$/, 'DATA_DIR_LOCKED', 'another process is using it'],
];

/** How LevelDB reports a file that is missing, or shorter than it remembers. */
const LOST_FILE =
  /^(IO error|NotFound): .*: (No such file or directory|Invalid argument|Is a directory)$/s;

/** Turns what Node or LevelDB threw into an error that a user can act on. */
export function explain(path: string, error: unknown): DataDirError {
  if (error instanceof DataDirError) return error;
  let cause = error as NodeJS.ErrnoException;
  while (isError(cause.cause)) cause = cause.cause;
  const { code = '', message } = cause;
  if (hasCode(error, 'NATIVE_MODULE_MISSING')) {
    const reason = `the native module did not load (${message.trim().split('\n')[0]})`;
    return new DataDirError(error.code, path, reason, { cause });
  }
  for (const [pattern, ourCode, reason] of SYSTEM_FAULTS) {
    if (pattern.test(code) || pattern.test(message)) {
      return new DataDirError(ourCode, path, reason, { cause });
    }
  }
  if (code === 'LEVEL_CORRUPTION' || LOST_FILE.test(message))
    return damaged(path, 'LevelDB cannot read it', { cause });
  return new DataDirError('STORAGE_FAILED', path, message, { cause });
}
