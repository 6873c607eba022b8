import { checkOptions } from '../check-options.js';
import { invalidOption } from '../error.js';
import type { VisibleContents } from '../replica/records.js';
import type { CollectionContext } from './context.js';

export interface PageOptions {
  prefix?: string;
  /** Starts behind this key. */
  after?: string;
  /** The default is 100. */
  limit?: number;
}

export interface Page<Item> {
  items: Item[];
  /** The `after` of the next page. The last page has none. */
  next?: string;
}

const DEFAULT_PAGE_LIMIT = 100;

/** One page of a collection, in order of key. `within` stands before every key, and is not shown. */
export async function pageOf<Item>(
  { replica, announcer }: CollectionContext,
  collection: string,
  options: PageOptions | undefined,
  itemOf: (key: string, contents: VisibleContents) => Item,
  { maxValueBytes = Infinity, within = '', shows = (_key: string): boolean => true } = {},
): Promise<Page<Item>> {
  const { prefix, after, limit } = checkPage(checkOptions(options, ['prefix', 'after', 'limit']));
  const first = within + (after !== undefined && after > prefix ? after : prefix);
  // With `after` itself, and one that shows that there is a next page.
  const count = limit + 2;
  const keys = await announcer.listings.keysOf(replica, collection, { first, count });
  // Or reading would erase keys from under the loop, and all of them in one turn.
  while (replica.clearings.ended) await replica.clearings.ended;
  const items: Item[] = [];
  let bytes = 0;
  let next = after;
  for (const held of Array.isArray(keys) ? keys : keys.from(first)) {
    if (!held.startsWith(within + prefix)) return { items };
    const key = held.slice(within.length);
    const contents = key === after || !shows(key) ? undefined : replica.read(collection, held);
    if (!contents) continue;
    if (items.length === limit || bytes >= maxValueBytes) return { items, next };
    items.push(itemOf(key, contents));
    bytes += contents.value.length;
    next = key;
  }
  // Some of the keys that a walk found have gone since, and there may be more behind them.
  if (!Array.isArray(keys) || keys.length < count) return { items };
  return { items, next: keys.at(-1)!.slice(within.length) };
}

export function checkPage({ prefix = '', after, limit = DEFAULT_PAGE_LIMIT }: PageOptions) {
  if (after !== undefined && typeof after !== 'string') throw invalidOption('after', 'a string');
  if (!Number.isInteger(limit) || limit < 1) throw invalidOption('limit', 'a whole number above 0');
  return { prefix, after, limit };
}
