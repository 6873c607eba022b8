import { isUtf8 } from 'node:buffer';
import type { BatchResult, NewCollection } from '@uncorded/api/internal';
import {
  bothKinds,
  MAX_BATCH_BYTES,
  MAX_BATCH_LINES,
  noCounts,
  qualifiedName,
} from '@uncorded/api/internal';
import { codeOf } from '@uncorded/error';
import { isError } from '@uncorded/error/internal';
import type { NumberedRecord } from '@uncorded/queue/internal';
import type { RestoreStep, Store, StoreLimits } from '@uncorded/store';
import type { HttpContext } from '../context.js';
import { tierOf } from '../request/atomic-tier.js';
import { JsonShape } from '../request/json-shape.js';
import { Problem } from '../response/problem.js';
import { type AtomicStep, batchErrorOf, prepareAtomic, runAtomicSteps } from './atomic-records.js';
import { checkQueueRecord, maxQueueLineBytes, restoreQueues } from './queue-records.js';
import { itemOf } from './records.js';

const LINE_FEED = 0x0a;
/** A control character takes six bytes in JSON. */
const MOST_JSON_BYTES_PER_BYTE = 6;
/** For the collection's name, the times and the names of the fields. */
const ENVELOPE_BYTES = 2048;
const ENVELOPE_SHAPE = { depth: 1, items: 16 };
/** Well under the longest string that V8 can make. */
const LINE_CEILING_BYTES = 500_000_000;

const recordBytes = (limits: StoreLimits) =>
  limits.maxValueBytes + limits.maxKeyBytes + ENVELOPE_BYTES;
function maxLineBytes({ store: { limits }, atomic }: HttpContext): number {
  const ofQueue = atomic ? maxQueueLineBytes(limits) : 0;
  return Math.min(
    Math.max(MOST_JSON_BYTES_PER_BYTE * recordBytes(limits), ofQueue),
    LINE_CEILING_BYTES,
  );
}
export const maxBodyBytes = (member: HttpContext): number =>
  MAX_BATCH_BYTES + maxLineBytes(member) + 1;

export interface BatchOptions {
  dryRun?: boolean;
  overwrite?: boolean;
  origin?: string;
  exportId?: string;
  firstLine?: number;
  /** What earlier batches of a dry run would have added. */
  reservedBytes?: number;
  reservedJobBytes?: number;
}

/**
 * Checks every line, and only then writes. The store's records are written in one turn, so all or
 * none of them. The keys of atomic maps follow, each in a call of its own, and then the queues.
 */
export async function importBatch(
  member: HttpContext,
  body: Buffer,
  options: BatchOptions,
): Promise<BatchResult> {
  const { store } = member;
  const { dryRun, overwrite, firstLine = 1, reservedBytes = 0 } = options;
  const { limits, backup } = store;
  const room = new Room(store, reservedBytes);
  const steps: RestoreStep[] = [];
  const atomicSteps: AtomicStep[] = [];
  const queueRecords: NumberedRecord[] = [];
  let line = firstLine;
  try {
    for (let start = 0; start < body.length; line++) {
      if (line - firstLine === MAX_BATCH_LINES) throw tooManyLines();
      const feed = body.indexOf(LINE_FEED, start);
      const bytes = body.subarray(start, feed < 0 ? body.length : feed);
      start += bytes.length + 1;
      const text = bytes.toString().trim();
      if (text === '') continue;
      if (!isUtf8(bytes)) throw notUtf8();
      // The store makes the exact checks. This keeps `JSON.parse` from building a huge value first.
      new JsonShape(limits, ENVELOPE_SHAPE).check(bytes);
      const item = itemOf(text);
      if (item.kind === 'atomic-map') {
        atomicSteps.push(prepareAtomic(member, item));
        continue;
      }
      if (item.kind === 'queue') {
        tierOf(member);
        checkQueueRecord(item.record, bytes.length, limits);
        queueRecords.push([line, item.record]);
        continue;
      }
      const step = backup.prepare(item, { overwrite });
      if (step.outcome === 'written' || step.outcome === 'removed') {
        room.claim({ name: item.name, kind: item.kind, line }, step);
      }
      steps.push(step);
    }
  } catch (error) {
    if (!isError(error)) throw error;
    error.message = `Line ${line}: ${error.message}`;
    // The store calls a collection's name an option, but here it is the file that is wrong.
    throw codeOf(error) === 'INVALID_OPTION' ? new Problem('INVALID_RECORD', error.message) : error;
  }
  const counts = noCounts();
  for (const step of steps) counts[dryRun ? step.outcome : step.apply()]++;
  try {
    await runAtomicSteps(atomicSteps, options, limits, counts);
    const addedJobBytes = await restoreQueues(member, queueRecords, options, counts);
    return { counts, ...room.report(), addedJobBytes, maxLineBytes: maxLineBytes(member) };
  } catch (error) {
    throw dryRun ? error : batchErrorOf(error);
  }
}

/** Checks the limits that lines can exceed only together. */
class Room {
  readonly #limits: StoreLimits;
  readonly #reservedBytes: number;
  readonly #freeCollections: number;
  readonly #created = new Map<string, NewCollection>();
  #addedBytes = 0;
  #addedHeapBytes = 0;

  constructor(store: Store, reservedBytes: number) {
    const { collections } = store.backup.usage();
    this.#limits = store.limits;
    this.#reservedBytes = reservedBytes;
    this.#freeCollections = Math.max(0, store.limits.maxCollections - collections);
  }

  claim(collection: NewCollection, step: RestoreStep): void {
    const { maxCollections } = this.#limits;
    this.#addedBytes += step.addedBytes;
    this.#addedHeapBytes += step.addedHeapBytes;
    if (step.addedBytes > 0 && this.#reservedBytes + this.#addedBytes > step.freeBytes) {
      throw this.#full('maxBytes');
    }
    if (step.addedHeapBytes > 0 && this.#addedHeapBytes > step.freeHeapBytes) {
      throw this.#full('maxHeapBytes');
    }
    if (!step.isInNewCollection) return;
    const name = qualifiedName(collection);
    const earlier = this.#created.get(name);
    if (earlier?.kind === collection.kind) return;
    if (earlier) throw new Problem('COLLECTION_MISMATCH', bothKinds(earlier));
    if (this.#created.size === this.#freeCollections) {
      const detail = `By this line there would be more than ${maxCollections} collections. Raise limits.maxCollections.`;
      throw new Problem('TOO_MANY_COLLECTIONS', detail);
    }
    this.#created.set(name, collection);
  }

  #full(limit: 'maxBytes' | 'maxHeapBytes'): Problem {
    const detail = `By this line the store would pass its limit of ${this.#limits[limit]} bytes. Remove something, or raise limits.${limit}.`;
    return new Problem('STORE_FULL', detail);
  }

  report() {
    return {
      addedBytes: this.#addedBytes,
      newCollections: [...this.#created.values()],
      roomForCollections: this.#freeCollections,
    };
  }
}

const notUtf8 = () => new Problem('INVALID_ENCODING', 'It is not UTF-8. Save the file as UTF-8.');

const tooManyLines = () =>
  new Problem('BODY_TOO_LARGE', `A batch may have ${MAX_BATCH_LINES} lines. Send it in parts.`);
