import { Bytes, type Key, type Latin1 } from './bytes.js';
import type { Contents, DotRecord, MARKER } from './record.js';

/** A record whose key stays bytes until somebody asks for it. Most pass through a member unread. */
export class BytesRecord<V> implements DotRecord<V> {
  declare readonly replica: string;
  declare readonly counter: number;
  declare readonly collection: string;
  declare readonly rawKey: Key;
  declare readonly value: V | typeof MARKER;
  declare readonly ts: number;
  declare readonly expiresAt: number;
  declare readonly deadline: number;
  declare private readonly latin1: Latin1;
  declare private text: string | undefined;

  // The fields are only declared: one that began as `undefined` would not be kept as a number.
  constructor(
    replica: string,
    counter: number,
    collection: string,
    key: Key,
    { value, ts, expiresAt, deadline }: Contents<V>,
    latin1: Latin1,
  ) {
    this.replica = replica;
    this.counter = counter;
    this.collection = collection;
    this.rawKey = key;
    this.value = value;
    this.ts = ts;
    this.expiresAt = expiresAt;
    this.deadline = deadline;
    this.latin1 = latin1;
    this.text = undefined;
  }

  get key(): string {
    this.text ??= textOfKey(this.rawKey, this.latin1);
    return this.text;
  }
}

/** A plain object, unless its value is bytes. */
export function newRecord<V>(
  replica: string,
  counter: number,
  collection: string,
  rawKey: Key,
  contents: Contents<V>,
  latin1: Latin1 | undefined,
): DotRecord<V> {
  const { value, ts, expiresAt, deadline } = contents;
  if (latin1 && value instanceof Bytes) {
    return new BytesRecord(replica, counter, collection, rawKey, contents, latin1);
  }
  const key = textOfKey(rawKey, latin1);
  return { replica, counter, collection, key, value, ts, expiresAt, deadline };
}

export const textOfKey = (key: Key, latin1: Latin1 | undefined): string =>
  typeof key === 'string' ? key : latin1!.read(key.array, key.start, key.end);

/** In the form that the record has at hand. */
export const rawKeyOf = (record: DotRecord<unknown>): Key =>
  (record as Partial<BytesRecord<unknown>>).rawKey ?? record.key;

/** Spreading a record would lose a key that is still bytes. */
export function withContents<V>(record: DotRecord<V>, value: V, expiresAt = record.expiresAt) {
  const { replica, counter, collection, key, ts, deadline } = record;
  return { replica, counter, collection, key, value, ts, expiresAt, deadline };
}
