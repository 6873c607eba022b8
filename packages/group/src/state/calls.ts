import type { Operation, Result } from './kind.js';

/** Some of one member's calls. It has the results of all its writes below `floor`. */
export interface Calls {
  /** The caller's id, or 0 until it has registered. */
  session: number;
  floor: number;
  calls: { serial: number; operation: Operation }[];
}

/** The error of a write whose caller is not registered, or no longer. */
export const UNKNOWN_CALLER = 'NO_SESSION';

/** With no result, that attempt at the call was not applied and never will be. */
export interface Answer {
  serial: number;
  result?: Result;
}

/** An answer on the leader. A read is run only as its answer leaves, so no large result lies waiting. */
export interface DueAnswer extends Answer {
  read?: { operation: Operation; run(operation: Operation): Result | undefined };
}

export const answerOf = (due: DueAnswer): Answer =>
  due.read ? { serial: due.serial, result: due.read.run(due.read.operation) } : due;

/** A copy that has applied `index` shows every earlier write. It may not show what has expired by `time`. */
export interface ReadPoint {
  index: number;
  time: number;
}

/** One entry of the log. The leader decides the time and the room, so that all apply it alike. */
export interface Batch {
  time: number;
  isFull: boolean;
  callers: Calls[];
  /** Raises the group's level. */
  level?: number;
  /** The new total of the time that was skipped. It needs level 2. */
  skippedMs?: number;
}
