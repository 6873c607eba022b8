import {
  type Bytes,
  BytesRecord,
  type DeadRange,
  holdsValue,
  isReplicaId,
  MARKER,
  type Moment,
  rawKeyOf,
} from '@uncorded/crdt/internal';
import { malformed } from '../error.js';
import { isCollectionId, takesMarkers } from '../replica/collection-id.js';
import type { Delta, StoredRecord } from '../replica/records.js';
import type { Reader } from './reader.js';
import { latin1 } from './text.js';
import { Writer } from './writer.js';

/**
 * A delta is a run of steps, each a code and its MessagePack fields. Counters and timestamps are
 * given as differences from the one before, which usually makes them one byte.
 *
 *   REPLICA     an id, or the position of one named earlier in this frame
 *   COLLECTION  likewise
 *   DEAD        a count, then a gap and a length for each range
 *   RECORD      gap, key, ts, [expiresAt - ts], [lifetime that remains], [value]
 */
const REPLICA = 0;
const COLLECTION = 1;
const DEAD = 2;
const RECORD = 8;
/** Flags that are added to `RECORD`. */
const IS_MARKER = 1;
const HAS_EXPIRY = 2;
const HAS_LIFETIME = 4;

const MAX_RANGES_PER_STEP = 0x7f;

interface ReplicaCursor {
  readonly id: string;
  readonly position: number;
  nextCounter: number;
  deadEnd: number;
}

export class DeltaWriter {
  readonly #writer = new Writer();
  readonly #firstByte: number;
  readonly #replicas = new Map<string, ReplicaCursor>();
  readonly #collections = new Map<string, number>();
  #replica: ReplicaCursor | undefined;
  #collection: string | undefined;
  #ts = 0;
  /** The `DEAD` step that the next range may join. */
  #deadCountPosition = 0;
  #deadCount = 0;

  constructor(firstByte: number) {
    this.#firstByte = firstByte;
  }

  get length(): number {
    return this.#writer.length;
  }

  record(record: StoredRecord, at: Moment): void {
    const { counter, ts, expiresAt, deadline } = record;
    const cursor = this.#useReplica(record.replica);
    this.#useCollection(record.collection);
    const flags =
      (holdsValue(record) ? 0 : IS_MARKER) |
      (expiresAt === Infinity ? 0 : HAS_EXPIRY) |
      (deadline === Infinity ? 0 : HAS_LIFETIME);
    const writer = this.#step(RECORD | flags);
    writer
      .number(counter - cursor.nextCounter)
      .key(rawKeyOf(record))
      .number(ts - this.#ts);
    if (flags & HAS_EXPIRY) writer.number(expiresAt - ts);
    if (flags & HAS_LIFETIME) writer.number(Math.max(0, Math.ceil(deadline - at.monotonic)));
    if (holdsValue(record)) writer.copy(record.value);
    cursor.nextCounter = counter + 1;
    this.#ts = ts;
  }

  dead(replica: string, from: number, to: number): void {
    const cursor = this.#useReplica(replica);
    if (this.#deadCount === 0 || this.#deadCount === MAX_RANGES_PER_STEP) {
      this.#deadCountPosition = this.#step(DEAD).byte(0).length - 1;
    }
    this.#writer.rewriteByte(this.#deadCountPosition, ++this.#deadCount);
    this.#writer.number(from - cursor.deadEnd).number(to - from);
    cursor.deadEnd = to;
  }

  /** Returns the frame, and starts the next. */
  take(): Buffer {
    this.#replicas.clear();
    this.#collections.clear();
    this.#replica = undefined;
    this.#collection = undefined;
    this.#ts = 0;
    return this.#writer.take();
  }

  #step(code: number): Writer {
    if (this.#writer.length === 0) this.#writer.byte(this.#firstByte);
    this.#deadCount = 0;
    return this.#writer.byte(code);
  }

  #useReplica(id: string): ReplicaCursor {
    if (this.#replica?.id === id) return this.#replica;
    this.#replica = this.#replicas.get(id);
    if (this.#replica) {
      this.#step(REPLICA).number(this.#replica.position);
    } else {
      this.#replica = { id, position: this.#replicas.size, nextCounter: 0, deadEnd: 0 };
      this.#replicas.set(id, this.#replica);
      this.#step(REPLICA).string(id);
    }
    return this.#replica;
  }

  #useCollection(id: string): void {
    if (this.#collection === id) return;
    this.#collection = id;
    const position = this.#collections.get(id);
    if (position !== undefined) {
      this.#step(COLLECTION).number(position);
    } else {
      this.#collections.set(id, this.#collections.size);
      this.#step(COLLECTION).string(id);
    }
  }
}

/** Reads to the end of the frame. Lifetimes start to count at `at`. Keys and values stay in the frame. */
export function readDelta(reader: Reader, at: Moment): Delta {
  const delta: (StoredRecord | DeadRange)[] = [];
  const replicas: ReplicaCursor[] = [];
  const collections: string[] = [];
  let cursor: ReplicaCursor | undefined;
  let collection: string | undefined;
  let ts = 0;

  while (!reader.isAtEnd) {
    const code = reader.byte();
    if (code === REPLICA) {
      cursor = readName(reader, replicas, isReplicaId, (id, position) => ({
        id,
        position,
        nextCounter: 0,
        deadEnd: 0,
      }));
    } else if (code === COLLECTION) {
      collection = readName(reader, collections, isCollectionId, (id) => id);
    } else if (code === DEAD && cursor) {
      for (let count = reader.count(); count > 0; count--)
        delta.push(readDeadRange(reader, cursor));
    } else if (code >= RECORD && code < 2 * RECORD && cursor && collection) {
      const record = readRecord(reader, code, cursor, collection, ts, at);
      ts = record.ts;
      delta.push(record);
    } else {
      throw malformed('a delta has a step that is unknown or out of place');
    }
  }
  return delta;
}

function readName<T>(
  reader: Reader,
  named: T[],
  isValid: (name: string) => boolean,
  make: (name: string, position: number) => T,
): T {
  if (reader.isAtString) {
    const name = reader.string();
    if (isValid(name)) return named[named.push(make(name, named.length)) - 1]!;
  } else {
    const earlier = named[reader.count()];
    if (earlier !== undefined) return earlier;
  }
  throw malformed('a replica or a collection has no valid name');
}

function readDeadRange(reader: Reader, cursor: ReplicaCursor): DeadRange {
  const from = reader.count(cursor.deadEnd);
  const to = reader.count(from - 1) + 1;
  if (to <= from) throw malformed('a range of dead dots is empty');
  cursor.deadEnd = to;
  return { replica: cursor.id, from, to };
}

function readRecord(
  reader: Reader,
  flags: number,
  cursor: ReplicaCursor,
  collection: string,
  previousTs: number,
  at: Moment,
): StoredRecord {
  if (flags & IS_MARKER && (flags & HAS_EXPIRY || !takesMarkers(collection))) {
    throw malformed('a marker is out of place');
  }
  if (flags & HAS_EXPIRY && !(flags & HAS_LIFETIME))
    throw malformed('an expiring record has no lifetime');
  const counter = reader.count(cursor.nextCounter);
  const key = reader.key();
  const ts = reader.count(previousTs);
  const expiresAt = flags & HAS_EXPIRY ? reader.count(ts) : Infinity;
  const deadline = flags & HAS_LIFETIME ? at.monotonic + reader.count() : Infinity;
  const value = flags & IS_MARKER ? MARKER : reader.value();
  cursor.nextCounter = counter + 1;
  return new BytesRecord<Bytes>(
    cursor.id,
    counter,
    collection,
    key,
    { value, ts, expiresAt, deadline },
    latin1,
  );
}
