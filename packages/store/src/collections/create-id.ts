import type { Bytes } from '@uncorded/crdt/internal';
import { synchronous } from '../callbacks.js';
import { textOf } from '../encoding/bytes.js';
import { StoreError } from '../error.js';

/** A number stands for its decimal string. */
export type Id = string | number;

const OBJECT_AS_TEXT = '[object Object]';

/**
 * Calls the application's `createId`. Many id generators take an optional size or prefix, and go
 * wrong when the document lands there, so the signs of that get an error with the cure.
 */
export function createIdFor<T>(doc: T, encodedDoc: Bytes, createId: (doc: T) => Id): Id {
  let id: Id;
  try {
    id = synchronous('createId', createId(doc));
  } catch (cause) {
    // By name, since a test runner's sandbox has a TypeError of its own.
    if ((cause as Error | undefined)?.name !== 'TypeError') throw cause;
    throw badCreateId('threw a TypeError', cause);
  }
  if (typeof id !== 'string') {
    if (Number.isFinite(id)) return id;
    throw badCreateId('gave neither a string nor a finite number');
  }
  // Either may be meant, if it came out of the document.
  if (id === '' && createId.length === 0) throw badCreateId('gave an empty id');
  if (id.includes(OBJECT_AS_TEXT) && !textOf(encodedDoc).includes(OBJECT_AS_TEXT))
    throw badCreateId(`gave an id with "${OBJECT_AS_TEXT}" in it`);
  return id;
}

function badCreateId(fault: string, cause?: unknown): StoreError {
  return new StoreError(
    'INVALID_KEY',
    `createId ${fault}. It is called with the document. If it expects no argument, write createId: () => makeId().`,
    { cause },
  );
}
