import { MAX_PAGE_ITEMS } from './table/fields.js';

/** Await it for an array, or iterate it to hold one page at a time. Nothing is read until then. */
export interface Listing<T> extends Promise<T[]>, AsyncIterable<T> {}

export function listing<T>(items: () => AsyncGenerator<T>): Listing<T> {
  let gathered: Promise<T[]> | undefined;
  const all = () => {
    gathered ??= gather(items());
    return gathered;
  };
  return {
    // biome-ignore lint/suspicious/noThenProperty: it is meant to be awaited
    then: (onValue, onError) => all().then(onValue, onError),
    catch: (onError) => all().catch(onError),
    finally: (onEnd) => all().finally(onEnd),
    [Symbol.asyncIterator]: items,
    [Symbol.toStringTag]: 'Listing',
  };
}

async function gather<T>(items: AsyncIterable<T>): Promise<T[]> {
  const all: T[] = [];
  for await (const item of items) all.push(item);
  return all;
}

export interface Page<T> {
  items: T[];
  /** Pass it as `after`. The last page has none. */
  next?: string;
}

/** Reads one page after another. */
export async function* itemsOf<T>(
  read: (position: { after: string | undefined; limit: number }) => Promise<Page<T>>,
): AsyncGenerator<T> {
  let after: string | undefined;
  do {
    const page = await read({ after, limit: MAX_PAGE_ITEMS });
    yield* page.items;
    after = page.next;
  } while (after !== undefined);
}
