import type { Kind } from '../snapshot.js';
import { kinds } from './kinds.js';

/** A collection that is open, and where in it the user is. */
export interface Place {
  kind: Kind;
  name: string;
  prefix: string;
  /** Of counters, as the API takes it. */
  window?: string | undefined;
  /** The `after` of each page that led here, and of this one. The address holds only the last. */
  cursors: string[];
  /** It was opened from an address, so the cursors of earlier pages are unknown. */
  isFromLink?: boolean;
  key?: string | undefined;
}

/** The place is in the fragment, which a browser sends to no proxy and no log. */
export function readPlace(): Place | undefined {
  if (history.state) return history.state;
  const fields = Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
  const { kind = '', name, prefix = '', after, key, window } = fields;
  if (!Object.hasOwn(kinds, kind) || name === undefined) return undefined;
  const cursors = after === undefined ? [] : [after];
  return { kind: kind as Kind, name, window, prefix, cursors, isFromLink: cursors.length > 0, key };
}

export function writePlace(place: Place | undefined, how: 'pushState' | 'replaceState'): void {
  const url = new URL(location.href);
  url.hash = place ? fragmentOf(place) : '';
  history[url.href === location.href ? 'replaceState' : how](place, '', url);
}

function fragmentOf({ kind, name, window, prefix, cursors, key }: Place): string {
  const fields = { kind, name, window, prefix: prefix || undefined, after: cursors.at(-1), key };
  const given = Object.entries(fields).filter(([, text]) => text !== undefined);
  return new URLSearchParams(given as [string, string][]).toString();
}
