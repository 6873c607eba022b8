import { constants } from 'node:buffer';

export const limits = {
  defaultTimeoutMs: 5_000,
  /** A member that takes longer to say whether it is ready is asked last. */
  probeTimeoutMs: 1_000,
  /** A member sends a keep-alive every 15 s, so this forgives one that is late. */
  defaultWatchSilenceMs: 40_000,
  firstReconnectMs: 100,
  maxReconnectMs: 5_000,
  /** The longest that one member has for an urgent call. */
  urgentMs: 5_000,
  /** A join answers once a seed is linked, or once every dial has timed out. */
  membershipWaitMs: 30_000,
  /** The most that any member can be set to accept. */
  maxDepth: 1_000,
  /** One answer or event. More could not be made into a string. */
  maxReplyBytes: constants.MAX_STRING_LENGTH,
  /** A batch leaves once it has this many calls, so the member works on it while the next is made. */
  batchCalls: 32,
  /** Or once it has this many characters. A call with more than `maxBatchedLength` goes alone. */
  batchLength: 128 * 1024,
  maxBatchedLength: 16 * 1024,
  /** How long calls go alone to a member that has refused a batch. */
  batchRetryMs: 60_000,
  concurrentDeletes: 16,
} as const;
