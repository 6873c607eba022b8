import type { Seats } from './seats.js';

/** A place in the log. */
export interface Position {
  readonly index: number;
  readonly term: number;
}

/** One with neither a command nor seats is what a leader begins its term with. */
export interface Entry<Command> extends Position {
  readonly command?: Command;
  readonly seats?: Seats;
}

/** Where a snapshot ends, and the seats as of there. */
export interface SnapshotInfo extends Position {
  readonly seats: Seats;
}

export interface VoteRequest {
  readonly type: 'vote';
  /** Asks only whether it would win. Its term is then the one that it would begin. */
  readonly isPreVote: boolean;
  /** The leader has asked for this election, so having a leader is no reason to refuse. */
  readonly isTransfer: boolean;
  readonly last: Position;
}

export interface VoteReply {
  readonly type: 'voted';
  readonly isPreVote: boolean;
  readonly isGranted: boolean;
}

/** With no entries it is a heartbeat. */
export interface Append<Command> {
  readonly type: 'append';
  readonly previous: Position;
  readonly entries: readonly Entry<Command>[];
  readonly commit: number;
  /** Comes back in the reply, which shows that the sender still led after a read began. */
  readonly round: number;
  /** The leader has saved these entries, and with this follower it is a quorum. */
  readonly isDecisive?: boolean;
}

export interface AppendReply {
  readonly type: 'appended';
  /** How far the logs agree. In a refusal, where to ask next. */
  readonly index: number;
  /** The index of the `previous` that did not match. */
  readonly refused?: number;
  /** The follower has committed up to `index` by itself, after a decisive append. */
  readonly isCommitted?: boolean;
  readonly round: number;
}

export interface SnapshotPart<Chunk> {
  readonly type: 'snapshot';
  readonly snapshot: SnapshotInfo;
  /** Numbers the leader's attempts, so that the chunks of two are never mixed. */
  readonly transfer: number;
  readonly sequence: number;
  /** The last part has none. */
  readonly chunk?: Chunk;
}

export interface SnapshotReply {
  readonly type: 'received';
  readonly transfer: number;
  /** How many of its parts have come. */
  readonly count: number;
}

/** The leader's word to start an election at once. */
export interface TimeoutNow {
  readonly type: 'timeoutNow';
}

export type Body<Command, Chunk> =
  | VoteRequest
  | VoteReply
  | Append<Command>
  | AppendReply
  | SnapshotPart<Chunk>
  | SnapshotReply
  | TimeoutNow;

/** Plain data. It may be lost, repeated or overtaken. */
export type Message<Command, Chunk> = Body<Command, Chunk> & {
  readonly from: string;
  readonly to: string;
  readonly term: number;
};
