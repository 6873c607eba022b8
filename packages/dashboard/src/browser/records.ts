import { get, getJson, Refusal } from './api.js';
import type { Collection } from './snapshot.js';

const PAGE_KEYS = 20;

export interface KeyPage {
  keys: string[];
  next: string | undefined;
}

export interface Reading {
  /** The winner first. A set's entry has one. */
  siblings: { value: unknown; ts?: number }[];
  expiresAt: number | 'never' | 'unknown';
  bytes: number;
}

interface Page {
  items: { key?: string; id?: string; value?: unknown; doc?: unknown }[];
  next?: string;
}

/** Browsers resolve these in a path, escaped or not. */
const isDotSegment = (text: string) => text === '.' || text === '..';

function pathOf({ kind, name }: Collection): string {
  if (isDotSegment(name)) throw new URIError();
  return `${kind}s/${encodeURIComponent(name)}`;
}

export async function readKeys(
  collection: Collection,
  prefix: string,
  after: string | undefined,
): Promise<KeyPage> {
  let query = `values=false&limit=${PAGE_KEYS}&prefix=${encodeURIComponent(prefix)}`;
  if (after !== undefined) query += `&after=${encodeURIComponent(after)}`;
  const { items, next } = await getJson<Page>(`${pathOf(collection)}?${query}`);
  return { keys: items.map(({ key, id }) => key ?? id!), next };
}

/** `undefined` if there is no such key. */
export async function readValue(collection: Collection, key: string): Promise<Reading | undefined> {
  if (isDotSegment(key)) return readFromPage(collection, key);
  const isMap = collection.kind === 'map';
  try {
    const path = `${pathOf(collection)}/${encodeURIComponent(key)}`;
    const response = await get(isMap ? `${path}?siblings` : path);
    const text = await response.text();
    const body = JSON.parse(text);
    const expiry = response.headers.get('uncorded-expires-at');
    return {
      siblings: isMap ? body : [{ value: body.doc, ts: body.ts }],
      expiresAt: expiry === null ? 'never' : Number(expiry),
      bytes: text.length,
    };
  } catch (error) {
    if (error instanceof Refusal && error.code === 'NOT_FOUND') return undefined;
    throw error;
  }
}

async function readFromPage(collection: Collection, key: string): Promise<Reading | undefined> {
  const text = await (await get(`${pathOf(collection)}?prefix=${key}&limit=1`)).text();
  const [item] = (JSON.parse(text) as Page).items;
  if (!item || (item.key ?? item.id) !== key) return undefined;
  const value = collection.kind === 'map' ? item.value : item.doc;
  return { siblings: [{ value }], expiresAt: 'unknown', bytes: text.length };
}
