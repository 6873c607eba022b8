import { checkOptionNames } from '@uncorded/error/internal';
import { invalidOption, StoreError } from './error.js';
import { machine } from './machine.js';

export interface StoreLimits {
  /** A key or an id, in UTF-8. */
  readonly maxKeyBytes: number;
  /** One value, encoded. That is about its size as JSON. */
  readonly maxValueBytes: number;
  /** Arrays and objects inside each other, in one value. */
  readonly maxDepth: number;
  /** Writes that wait for one slow peer. Past this they are dropped, and a repair brings them. */
  readonly maxQueueBytes: number;
  /** A frame from a peer. It is raised as far as this store's own largest write needs. */
  readonly maxFrameBytes: number;
  /** What a compressed frame may unpack into. Longer frames are sent as they are. */
  readonly maxInflatedBytes: number;
  /** Collections that hold data. Past it, a local write starts no new one. */
  readonly maxCollections: number;
  readonly maxWatchers: number;
  /** Each of: waits for a key, takes that wait for an issuer, and flushes. */
  readonly maxWaitingCalls: number;
  /** All records, by about the memory that they take. Past it, local writes are refused. */
  readonly maxBytes: number;
  /** Likewise for what lies on the heap, such as indexes, in all stores of the process. */
  readonly maxHeapBytes: number;
}

export const defaultLimits: StoreLimits = {
  maxKeyBytes: 8 * 1024,
  maxValueBytes: 16 * 1024 * 1024,
  maxDepth: 128,
  maxQueueBytes: 64 * 1024 * 1024,
  maxFrameBytes: 17 * 1024 * 1024,
  maxInflatedBytes: 128 * 1024,
  maxCollections: 10_000,
  maxWatchers: 10_000,
  maxWaitingCalls: 100_000,
  // Members that write at once can each fill it, and a machine often runs a member for each core.
  maxBytes: Math.floor(Math.min(machine.containerBytes / 8, machine.memoryBytes / 16)),
  // A member's other budgets share the heap with it.
  maxHeapBytes: Math.floor(machine.heapBytes / 6),
};

/** The most that each limit can be raised to. */
export const ceilings: StoreLimits = {
  maxKeyBytes: 1024 * 1024,
  // V8's strings, which hold atomic values and messages, end at 512 MiB.
  maxValueBytes: 256 * 1024 * 1024,
  // Values are walked by recursion.
  maxDepth: 1000,
  maxQueueBytes: Number.MAX_SAFE_INTEGER,
  maxFrameBytes: 512 * 1024 * 1024,
  maxInflatedBytes: 512 * 1024 * 1024,
  // The most that a `Map` holds.
  maxCollections: 2 ** 24,
  maxWatchers: 2 ** 24,
  maxWaitingCalls: 2 ** 24,
  maxBytes: Number.MAX_SAFE_INTEGER,
  maxHeapBytes: Number.MAX_SAFE_INTEGER,
};

export const MAX_COLLECTION_NAME_LENGTH = 256;

/** An item may take a byte here and sixty once it is read, so a value has a limit on them too. */
const VALUE_BYTES_PER_ITEM = 8;
/** So many are cheap, however low `maxValueBytes` is. */
const MIN_MAX_ITEMS = 65_536;

/** The most values and property names in one value. */
export function maxItemsOf({ maxValueBytes }: Pick<StoreLimits, 'maxValueBytes'>): number {
  return Math.max(MIN_MAX_ITEMS, Math.floor(maxValueBytes / VALUE_BYTES_PER_ITEM));
}

export function resolveLimits(overrides: Partial<StoreLimits> = {}): StoreLimits {
  checkOptionNames(overrides, Object.keys(ceilings), StoreError);
  const limits = { ...defaultLimits };
  for (const name of Object.keys(ceilings) as (keyof StoreLimits)[]) {
    const value = overrides[name];
    if (value === undefined) continue;
    const isLifted = value === Infinity && (name === 'maxBytes' || name === 'maxHeapBytes');
    if (!isLifted && (!Number.isInteger(value) || value < 1 || value > ceilings[name])) {
      throw invalidOption(`limits.${name}`, `a whole number from 1 to ${ceilings[name]}`);
    }
    limits[name] = value;
  }
  return Object.freeze(limits);
}

export function checkKey(key: unknown, { maxKeyBytes }: StoreLimits): asserts key is string {
  if (typeof key !== 'string') {
    throw new StoreError(
      'INVALID_KEY',
      `A key or id must be a string, not ${key === null ? 'null' : typeof key}.`,
    );
  }
  // No character takes more than three bytes, so a short key needs no measuring.
  if (
    key.length * 3 > maxKeyBytes &&
    (key.length > maxKeyBytes || Buffer.byteLength(key) > maxKeyBytes)
  ) {
    throw new StoreError(
      'KEY_TOO_LARGE',
      `The key is over the limit of ${maxKeyBytes} bytes. Shorten it, or raise limits.maxKeyBytes.`,
    );
  }
}

const COUNTED = {
  maxCollections: ['TOO_MANY_COLLECTIONS', 'collections hold data'],
  maxWatchers: ['TOO_MANY_WATCHERS', 'watches are open'],
  maxWaitingCalls: ['TOO_MANY_WAITING_CALLS', 'calls are waiting'],
} as const;

/** Throws if there is no room for one more beside `count`. */
export function checkRoom(count: number, name: keyof typeof COUNTED, limits: StoreLimits): void {
  if (count >= limits[name]) throw roomError(count, name);
}

export function roomError(count: number, name: keyof typeof COUNTED): StoreError {
  const [code, what] = COUNTED[name];
  return new StoreError(
    code,
    `${count} ${what} already. Wait until there are fewer, or raise limits.${name}.`,
  );
}
