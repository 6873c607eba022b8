import { setKind } from './document-set.js';
import { mapKind } from './value-map.js';

/** Every kind of collection, by the name that lists, exports and routes give it. */
export const kinds = {
  set: setKind,
  map: mapKind,
};

export type CollectionKind = keyof typeof kinds;

const longestPrefixFirst = Object.values(kinds).sort((a, b) => b.prefix.length - a.prefix.length);

/** The reverse of `collectionId`. */
export function identify(id: string): { kind: CollectionKind; name: string } {
  const { name: kind, prefix } = longestPrefixFirst.find((it) => id.startsWith(it.prefix))!;
  return { kind, name: id.slice(prefix.length) };
}
