import { UncordedError } from '@uncorded/error';
import type { Entry, Message, SnapshotInfo } from './messages.js';
import type { Seats } from './seats.js';
import { continues } from './well-formed.js';

export interface Vote {
  readonly term: number;
  readonly votedFor?: string;
}

/** All that a node must find again after a restart, beside the snapshot's own chunks. */
export interface Saved<Command> {
  readonly vote: Vote;
  readonly snapshot: SnapshotInfo;
  /** Those after the snapshot. */
  readonly entries: readonly Entry<Command>[];
}

export interface Tuning {
  /** A follower that hears no leader for between this and twice as long starts an election. */
  readonly electionTicks: number;
  readonly heartbeatTicks: number;
  /** For one message, which a follower handles in one go. A single entry may be larger. */
  readonly maxBatchBytes: number;
  /** Sent to one follower, and not yet acknowledged. */
  readonly maxInFlightBytes: number;
  /** Past this, a leader takes no proposal until some have been committed. */
  readonly maxUncommittedBytes: number;
  /** Applied entries that are kept, to spare a follower that is a little behind a snapshot. */
  readonly keptBytes: number;
  /** The same while a follower that answers still needs them, as after a long snapshot. */
  readonly maxKeptBytes: number;
}

export const defaultTuning: Tuning = {
  electionTicks: 10,
  heartbeatTicks: 1,
  maxBatchBytes: 32 * 1024,
  maxInFlightBytes: 1024 * 1024,
  maxUncommittedBytes: 32 * 1024 * 1024,
  keptBytes: 1024 * 1024,
  maxKeptBytes: 128 * 1024 * 1024,
};

export interface RaftOptions<Command, Chunk> extends Partial<Tuning> {
  /** A node that has lost what it saved must take a new one. */
  readonly id: string;
  /** From `founding`, or from the last run. Without it the node waits for a leader to add it. */
  readonly saved?: Saved<Command>;
  /**
   * The node saves nothing, and never runs again under this id. An entry then counts as saved once
   * it is in the log, so two such nodes that are a quorum commit it with one message.
   */
  readonly isInMemory?: boolean;
  /** From 0 up to 1, like `Math.random`. */
  random(): number;
  /**
   * The state after every entry that `committed` has given. Later entries must not change it.
   * No chunk may be `undefined`, and the iterator may be dropped before its end.
   */
  snapshot(): Iterator<Chunk, void>;
  /** The limits count a command as this many bytes, beside 64 for its entry. The default is 0. */
  sizeOf?(command: Command): number;
  /** With it, chunks are sent without waiting, up to `maxInFlightBytes`. Without, one at a time. */
  sizeOfChunk?(chunk: Chunk): number;
  /** Holds joint seats in force for as long as it gives false. It is asked again at each output. */
  mayLeaveJoint?(seats: Seats): boolean;
}

/** A node that will answer a read from its own state. */
export interface Reader {
  readonly id: string;
  /** Its term at some moment after the read began. */
  readonly term: number;
}

/** One step in receiving a snapshot. The state is built aside, and replaces the old at the end. */
export type RestoreStep<Chunk> =
  | { readonly type: 'begin' }
  | { readonly type: 'chunk'; readonly chunk: Chunk }
  | { readonly type: 'end'; readonly snapshot: SnapshotInfo };

/** What a node wants done, in this order. */
export interface Output<Command, Chunk> {
  /** Send these now. */
  readonly messages: Message<Command, Chunk>[];
  /** Apply and save these. An `end` also replaces the whole saved log. */
  readonly restore: RestoreStep<Chunk>[];
  /** Save this, if it is set. */
  readonly vote: Vote | undefined;
  /** Save these, in place of the saved entry at the first one's index and all after it. */
  readonly entries: Entry<Command>[];
  /** Send these once all that this and every earlier output had to save is safe. Some are to itself. */
  readonly afterSaving: Message<Command, Chunk>[];
  /** Apply these before any other call. */
  readonly committed: Entry<Command>[];
  /** The tokens of the reads that the state may then answer. */
  readonly reads: unknown[];
}

/** What each of a group's first voters starts from. They must also start from the same state. */
export function founding(voters: readonly string[]): Saved<never> {
  checkIds(voters, []);
  // Index 1, so that a later node, whose log is empty, is sent that first state as a snapshot.
  const start = { index: 1, term: 0 };
  const seats = { voters: [...voters], outgoing: [], learners: [], ...start };
  return { vote: { term: 0 }, snapshot: { ...start, seats }, entries: [] };
}

export function checkIds(voters: readonly string[], learners: readonly string[]): void {
  const all = [...voters, ...learners];
  if (voters.length > 0 && new Set(all).size === all.length) return;
  throw new UncordedError('INVALID_OPTION', 'Seats need at least one voter, and no id twice.');
}

export function checkSaved({ snapshot, entries }: Saved<unknown>): void {
  if (continues(snapshot, entries)) return;
  throw new UncordedError(
    'INVALID_OPTION',
    `The saved entries must be a log that goes on from the snapshot, at index ${snapshot.index + 1}.`,
  );
}

export function tuningOf(options: Partial<Tuning>): Tuning {
  const tuning = { ...defaultTuning };
  for (const name of Object.keys(tuning) as (keyof Tuning)[]) {
    tuning[name] = options[name] ?? tuning[name];
    if (Number.isInteger(tuning[name]) && tuning[name] > 0) continue;
    throw new UncordedError('INVALID_OPTION', `${name} must be a whole number above 0.`);
  }
  if (tuning.electionTicks > tuning.heartbeatTicks) return tuning;
  throw new UncordedError('INVALID_OPTION', 'electionTicks must be above heartbeatTicks.');
}
