import { getJson, isRefusal, request } from '../api.js';
import type { Named } from '../snapshot.js';
import { kinds } from './kinds.js';
import type { Place } from './place.js';

const PAGE_KEYS = 20;
/** The most that the API lists at once. */
const SEARCH_KEYS = 1000;
const DELETE_TIMEOUT_MS = 8000;

export type Target = Pick<Place, 'kind' | 'name' | 'window'> & { key: string };

export interface KeyPage {
  items: { key: string; count?: number }[];
  next?: string | undefined;
  /** False if there were too many counters to look at them all. */
  isComplete?: boolean;
  /** If counts are held in several. The first is that of this page. */
  windows?: string[];
}

export interface Reading {
  /** The winner first. Only a map's key can have several. */
  siblings: { value: unknown; ts?: number }[];
  expiresAt: number | 'never' | 'unknown';
  version?: number;
}

export type Absence = 'missing' | 'deleted';

/** The fields of every kind's entries. */
interface Entry {
  key?: string;
  id?: string;
  value?: unknown;
  doc?: unknown;
  ts?: number;
  count?: number;
  resetAt?: number;
  expiresAt?: number;
  version?: number;
}

/** Browsers resolve these in a path, escaped or not, and so would name another key. */
const isDotSegment = (text: string) => text === '.' || text === '..';

export const canDelete = ({ key }: Target): boolean => !isDotSegment(key);

function segmentOf(text: string): string {
  if (isDotSegment(text)) throw new URIError();
  return encodeURIComponent(text);
}

function urlOf(
  { kind, name, window }: Omit<Target, 'key'>,
  key: string | undefined,
  query: Record<string, string | number | undefined> = {},
): string {
  const given = Object.entries({ ...kinds[kind].query, window, ...query });
  const search = given.flatMap(([field, text]) =>
    text === undefined ? [] : `${field}=${encodeURIComponent(text)}`,
  );
  const path = [name, ...(key === undefined ? [] : [key])].map(segmentOf).join('/');
  return `${kinds[kind].segment}/${path}?${search.join('&')}`;
}

function meansEmpty({ kind }: Pick<Place, 'kind'>, error: unknown): boolean {
  const { emptyCode } = kinds[kind];
  return emptyCode !== undefined && isRefusal(error, emptyCode);
}

export async function readKeys(place: Place, signal: AbortSignal): Promise<KeyPage> {
  const query = { limit: PAGE_KEYS, prefix: place.prefix };
  const url = kinds[place.kind].isRanked
    ? `busiest/${urlOf(place, undefined, query)}`
    : urlOf(place, undefined, { values: 'false', ...query, after: place.cursors.at(-1) });
  try {
    return await readPage(url, signal);
  } catch (error) {
    if (meansEmpty(place, error)) return { items: [] };
    throw error;
  }
}

/**
 * The `after` of the page before this one, or `undefined` if that is the first. The API lists only
 * forwards, so this lists ever shorter beginnings of the cursor, until one has a page of keys before it.
 */
export async function readCursorBefore(
  place: Place,
  signal: AbortSignal,
): Promise<string | undefined> {
  const cursor = place.cursors.at(-1)!;
  const characters = [...cursor];
  // One character at a time, but faster through the tail of a long key.
  for (let { length } = characters; ; length -= Math.max(1, (length - 40) >> 1)) {
    const stem = characters.slice(0, length).join('');
    const isLast = stem.length <= place.prefix.length;
    const query = { values: 'false', limit: SEARCH_KEYS, prefix: isLast ? place.prefix : stem };
    let before: string[] = [];
    let after: string | undefined;
    do {
      const page = await readPage(urlOf(place, undefined, { ...query, after }), signal);
      const keys = page.items.map(({ key }) => key).filter((key) => key <= cursor);
      before = [...before, ...keys].slice(-PAGE_KEYS - 1);
      after = page.next;
    } while (after !== undefined && after < cursor);
    if (before.length > PAGE_KEYS) return before[0];
    if (isLast) return undefined;
  }
}

async function readPage(url: string, signal: AbortSignal): Promise<KeyPage> {
  const page = await getJson<{ items: Entry[] }>(url, signal);
  return { ...page, items: page.items.map((item) => ({ ...item, key: item.key ?? item.id! })) };
}

export async function readValue(target: Target, signal: AbortSignal): Promise<Reading | Absence> {
  try {
    if (isDotSegment(target.key)) return await readFromPage(target, signal);
    const { hasSiblings, isBareValue, valueQuery } = kinds[target.kind];
    const url = urlOf(target, target.key, hasSiblings ? { siblings: 'true' } : valueQuery);
    const response = await request(url, { signal });
    const isBytes = response.headers.get('content-type') === 'application/octet-stream';
    const expiresAt = Number(response.headers.get('uncorded-expires-at')) || 'never';
    if (isBytes) return await readFromPage(target, signal, expiresAt);
    const body = await response.json();
    return hasSiblings
      ? { siblings: body, expiresAt }
      : readingOf(isBareValue ? { value: body } : body, expiresAt);
  } catch (error) {
    if (isRefusal(error, 'KEY_DELETED')) return 'deleted';
    if (isRefusal(error, 'NOT_FOUND') || meansEmpty(target, error)) return 'missing';
    throw error;
  }
}

async function readFromPage(
  target: Target,
  signal: AbortSignal,
  expiresAt: Reading['expiresAt'] = 'unknown',
): Promise<Reading | Absence> {
  const url = urlOf(target, undefined, { prefix: target.key, limit: 1 });
  const [item] = (await getJson<{ items: Entry[] }>(url, signal)).items;
  return item && (item.key ?? item.id) === target.key ? readingOf(item, expiresAt) : 'missing';
}

function readingOf(entry: Entry, otherwise: Reading['expiresAt']): Reading {
  const value = 'doc' in entry ? entry.doc : 'count' in entry ? entry.count : entry.value;
  const expiresAt = entry.expiresAt ?? entry.resetAt ?? otherwise;
  return { siblings: [{ value, ts: entry.ts }], expiresAt, version: entry.version };
}

/** False if an atomic key no longer has that version. */
export async function deleteKey(target: Target, version: number | undefined): Promise<boolean> {
  const signal = AbortSignal.timeout(DELETE_TIMEOUT_MS);
  try {
    const url = urlOf(target, target.key, { version });
    const response = await request(url, { method: 'DELETE', signal });
    return !kinds[target.kind].hasVersions || (await response.json()).deleted;
  } catch (error) {
    if (isRefusal(error, 'NOT_FOUND')) return true;
    throw error;
  }
}

/** Which other members hold this member's changes so far. */
export async function readConfirmations(): Promise<Record<'confirmed' | 'unconfirmed', Named[]>> {
  const signal = AbortSignal.timeout(DELETE_TIMEOUT_MS);
  return (await request('confirmations', { method: 'POST', signal })).json();
}
