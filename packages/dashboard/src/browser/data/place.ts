import type { Kind } from '../snapshot.js';
import { kinds } from './kinds.js';

/** A collection that is open, and where in it the user is. */
export interface Place {
  kind: Kind;
  name: string;
  prefix: string;
  /** The `after` of each page from the second to this one. The address holds only the last. */
  cursors: string[];
  key?: string | undefined;
}

/** The place is in the fragment, which a browser sends to no proxy and no log. */
export function readPlace(): Place | undefined {
  if (history.state) return history.state;
  const fields = Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
  const { kind = '', name, prefix = '', after, key } = fields;
  if (!Object.hasOwn(kinds, kind) || name === undefined) return undefined;
  return { kind: kind as Kind, name, prefix, cursors: after === undefined ? [] : [after], key };
}

export function writePlace(place: Place | undefined, how: 'pushState' | 'replaceState'): void {
  const url = new URL(location.href);
  url.hash = place ? fragmentOf(place) : '';
  history[url.href === location.href ? 'replaceState' : how](place, '', url);
}

function fragmentOf({ kind, name, prefix, cursors, key }: Place): string {
  const fields = { kind, name, prefix: prefix || undefined, after: cursors.at(-1), key };
  const given = Object.entries(fields).filter(([, text]) => text !== undefined);
  return new URLSearchParams(given as [string, string][]).toString();
}
