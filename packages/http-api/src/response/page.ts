import { toTaggedJson } from '@uncorded/api/internal';
import type { CollectionKind, Page, PageOptions } from '@uncorded/store';
import { httpLimits } from '../limits.js';
import type { Responder } from './part.js';
import { reply } from './reply.js';

interface Pageable<Item> {
  readonly kind: CollectionKind;
  page(options: PageOptions): Promise<Page<Item>>;
  pageOfKeys(options: PageOptions): Promise<Page<string>>;
}

type Describe<Item> = (item: Item) => [key: string, shown: unknown];

/** Answers with `{ items, next }`, cut short where the items would outgrow a page. */
export async function replyPage<Item>(
  response: Responder,
  collection: Pageable<Item>,
  { values = true, ...options }: PageOptions & { values?: boolean },
  describe: Describe<Item>,
): Promise<void> {
  if (values) return sendPage(response, await collection.page(options), describe);
  const field = collection.kind === 'set' ? 'id' : 'key';
  sendPage(response, await collection.pageOfKeys(options), (key) => [key, { [field]: key }]);
}

export function sendPage<Item>(
  response: Responder,
  page: Page<Item>,
  describe: Describe<Item>,
): void {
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
