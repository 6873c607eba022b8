export type { Entry, Message, Position, SnapshotInfo } from './messages.js';
export {
  founding,
  type Output,
  type RaftOptions,
  type Reader,
  type RestoreStep,
  type Saved,
  type Tuning,
  type Vote,
} from './options.js';
export { type FollowerStatus, Raft, type Role } from './raft.js';
export type { Seats } from './seats.js';
