import { invalidOption } from '../error.js';
import { MAX_COLLECTION_NAME_LENGTH } from '../limits.js';

export type CollectionKind = 'set' | 'map';

/**
 * In the core a collection is a letter for its kind, then its name. So if two members use one name
 * for different kinds, their records never mix.
 */
const LETTERS = { set: 's', map: 'm' } as const;

export function collectionId(kind: CollectionKind, name: string): string {
  if (typeof name !== 'string' || name.length === 0 || name.length > MAX_COLLECTION_NAME_LENGTH) {
    throw invalidOption(
      "A collection's name",
      `a string of 1 to ${MAX_COLLECTION_NAME_LENGTH} characters`,
    );
  }
  return LETTERS[kind] + name;
}

export function isCollectionId(id: string): boolean {
  const hasName = id.length > 1 && id.length <= MAX_COLLECTION_NAME_LENGTH + 1;
  return hasName && (id[0] === LETTERS.set || id[0] === LETTERS.map);
}

export const kindOf = (id: string): CollectionKind => (id[0] === LETTERS.set ? 'set' : 'map');
export const nameOf = (id: string): string => id.slice(1);

/** One string for a key in a collection. */
export const placeOf = (id: string, key: string): string => `${id.length}:${id}${key}`;
