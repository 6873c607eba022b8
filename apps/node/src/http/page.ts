import type { ServerResponse } from 'node:http';
import { httpLimits } from './limits.js';
import { reply } from './reply.js';
import { toTaggedJson } from './tagged-json.js';

interface PageQuery {
  prefix?: string;
  after?: string;
  limit?: number;
}

interface Pageable<Item> {
  page(query: PageQuery): Promise<{ items: Item[]; next?: string }>;
}

/** Answers with `{ items, next }`, cut short where the items would outgrow a page. */
export async function replyPage<Item>(
  response: ServerResponse,
  collection: Pageable<Item>,
  query: PageQuery,
  describe: (item: Item) => [key: string, shown: unknown],
): Promise<void> {
  const page = await collection.page({ limit: httpLimits.defaultPageItems, ...query });
  const items: string[] = [];
  let { next } = page;
  let lastKey: string | undefined;
  let bytes = 0;
  for (const item of page.items) {
    const [key, shown] = describe(item);
    const json = toTaggedJson(shown);
    bytes += Buffer.byteLength(json) + 1;
    if (bytes > httpLimits.maxPageBytes && lastKey !== undefined) {
      next = lastKey;
      break;
    }
    items.push(json);
    lastKey = key;
  }
  const more = next === undefined ? '' : `,"next":${JSON.stringify(next)}`;
  reply(response, 200, 'application/json', `{"items":[${items.join(',')}]${more}}`);
}
