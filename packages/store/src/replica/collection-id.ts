import { MAX_COLLECTION_NAME_LENGTH } from '../limits.js';

/**
 * A collection's id begins with one of these, which every release knows. So if two members use one
 * name for a set and a map, their records never mix.
 */
export const WITH_MARKERS = 's';
export const WITHOUT_MARKERS = 'm';

/**
 * Kinds other than sets and maps keep ordinary records, under a name that begins with this, the kind
 * and a colon. So a release that does not know the kind still stores and relays them.
 */
export const RESERVED = '$uncorded:';

/** The states of all limiters. It is no collection of the application's, so lists and watches leave it out. */
export const LIMITERS = `${WITHOUT_MARKERS}${RESERVED}limiters:limiters`;

/** The name that the application gave. */
export const nameOf = (id: string): string =>
  id.slice(id.startsWith(RESERVED, 1) ? id.indexOf(':', RESERVED.length + 1) + 1 : 1);

export function isCollectionId(id: string): boolean {
  const hasName = id.length > 1 && id.length <= MAX_COLLECTION_NAME_LENGTH + 1;
  return hasName && (id[0] === WITH_MARKERS || id[0] === WITHOUT_MARKERS);
}

export const takesMarkers = (id: string): boolean => id[0] === WITH_MARKERS;

/** One string for a key in a collection. */
export const placeOf = (id: string, key: string): string => `${id.length}:${id}${key}`;
