import { cacheKind } from '../caches/cache.js';
import { LIMITERS } from '../replica/collection-id.js';
import type { RecordRules } from '../replica/records.js';
import { countersKind } from './counters.js';
import { setKind } from './document-set.js';
import type { Exportable } from './kind.js';
import { sessionMapKind } from './session-map.js';
import { mapKind } from './value-map.js';

/** Every kind of collection, by the name that lists, exports and routes give it. */
export const kinds = {
  set: setKind,
  map: mapKind,
  'session-map': sessionMapKind,
  counters: countersKind,
  cache: cacheKind,
};

export type CollectionKind = keyof typeof kinds;

export type ExportedKind = {
  [Name in CollectionKind]: (typeof kinds)[Name] extends Exportable ? Name : never;
}[CollectionKind];

export const isExported = <T extends { kind: CollectionKind }>(
  it: T,
): it is T & { kind: ExportedKind } => 'save' in kinds[it.kind];

const longestPrefixFirst = Object.values(kinds).sort((a, b) => b.prefix.length - a.prefix.length);

/** The reverse of `collectionId`. */
export function identify(id: string): { kind: CollectionKind; name: string } {
  const { name: kind, prefix } = longestPrefixFirst.find((it) => id.startsWith(it.prefix))!;
  return { kind, name: id.slice(prefix.length) };
}

/** A limiter has the counters' share of the reserve. */
const limiterRules: RecordRules = { ...countersKind.rules, mayLinger: true };

let latest = { id: '', rules: undefined as RecordRules | undefined };

/** It is asked for every record, and records come in runs of one collection. */
export function rulesOf(id: string): RecordRules | undefined {
  if (id === LIMITERS) return limiterRules;
  if (id !== latest.id) latest = { id, rules: kinds[identify(id).kind].rules };
  return latest.rules;
}
