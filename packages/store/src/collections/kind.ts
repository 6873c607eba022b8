import type { Bytes, Moment } from '@uncorded/crdt/internal';
import { invalidOption } from '../error.js';
import { MAX_COLLECTION_NAME_LENGTH } from '../limits.js';
import type { RecordRules } from '../replica/records.js';
import type { Replica } from '../replica/replica.js';
import type { CollectionContext } from './context.js';

/** One key, as an export holds it. */
export interface SavedKey {
  key: string;
  /** `undefined` for a key that was removed for good. */
  value: unknown;
  /** A wall time, or `Infinity`. */
  expiresAt: number;
  /** The time of the add, for a set's entry that expires. */
  ts?: number;
}

/** The first two are writes. `barred` is a value whose key was removed here for good. */
export type RestoreOutcome = 'written' | 'removed' | 'present' | 'differs' | 'barred' | 'expired';

/** A saved key on its way back into a collection. */
export interface Restoration extends Omit<SavedKey, 'value'> {
  readonly collection: string;
  readonly encoded: Bytes;
  readonly overwrite: boolean;
}

/** What the store must know of a kind of collection. `kinds.ts` lists them. */
export interface Kind<Name extends string = string, View = unknown> {
  readonly name: Name;
  /** Stands before a name in a collection's id. It begins with a letter of `collection-id.ts`. */
  readonly prefix: string;
  /** Whether a key can be removed for good, so that an export holds the removal. */
  readonly hasMarkers: boolean;
  readonly rules?: RecordRules;
  /** What users see of a record's decoded value, if not all of it. */
  unwrap?(stored: unknown): unknown;
  /** How much longer a record's key may be than the user's. */
  readonly keyOverheadBytes?: number;
  /** A collection for a name that the application has not opened. Only counters need options. */
  view(context: CollectionContext, name: string, options?: object): View;
  /** How many keys users see, if some records are not theirs. */
  sizeOf?(context: CollectionContext, collection: string): number;
}

/** A kind whose keys go into exports. */
export interface Exportable {
  /** What an export holds of a key that shows a value. */
  save(replica: Replica, collection: string, key: string): SavedKey | undefined;
  /** What restoring a value would do to a key that is not barred. */
  judge(replica: Replica, item: Restoration): RestoreOutcome;
  restore(replica: Replica, item: Restoration, at: Moment): void;
}

/** Leaves room for the prefix, within what every release takes. */
const MAX_PREFIXED_NAME_LENGTH = 200;

export function collectionId({ prefix }: Kind, name: string): string {
  return (
    prefix + (prefix.length > 1 ? checkName(name) : checkName(name, MAX_COLLECTION_NAME_LENGTH))
  );
}

export function checkName(name: unknown, maxLength = MAX_PREFIXED_NAME_LENGTH): string {
  if (typeof name === 'string' && name.length > 0 && name.length <= maxLength) return name;
  throw invalidOption("A collection's name", `a string of 1 to ${maxLength} characters`);
}
