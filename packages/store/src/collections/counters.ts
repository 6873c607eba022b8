import { isDeepStrictEqual } from 'node:util';
import {
  type Bytes,
  bisect,
  countOf,
  isShares,
  joinShares,
  type Shares,
  withIncrement,
  withReset,
} from '@uncorded/crdt/internal';
import { Pacer } from '@uncorded/transport';
import { checkOptions } from '../check-options.js';
import { decode } from '../encoding/decode.js';
import { encode } from '../encoding/encode.js';
import { invalidOption, StoreError } from '../error.js';
import { ceilings, checkKey } from '../limits.js';
import { RESERVED, WITHOUT_MARKERS } from '../replica/collection-id.js';
import { MAX_LIFETIME_MS } from '../replica/records.js';
import type { Replica } from '../replica/replica.js';
import type { CollectionContext } from './context.js';
import { expiryOf } from './expiry.js';
import { sharesIn } from './increments.js';
import { collectionId, type Exportable, type Kind } from './kind.js';
import { checkPage, type Page, type PageOptions, pageOf } from './page.js';

export interface CountersOptions {
  /** Milliseconds. Counts start afresh at each multiple of it since 1970. `Infinity` is never. */
  window: number;
}

export interface Count {
  count: number;
  /** When the window ends, in milliseconds since 1970. */
  resetAt: number;
}

export interface Busiest {
  /** The highest count first, and equal counts in order of key. */
  items: [string, Count][];
  /** False if there were too many keys to look at them all. */
  isComplete: boolean;
}

const MAX_KEYS_EXAMINED = 1_000_000;
/** A few milliseconds of work. */
const KEYS_PER_SLICE = 1000;

/** A record's key is `WINDOW:NUMBER:KEY`, so members that differ in window or clock never mix counts. */
const WINDOW_TAG = /^(\d+|Infinity):\d+:/;

/** A count for each key in the present window: the sum of every member's increments. */
export class Counters {
  readonly kind = 'counters';
  readonly #id: string;
  readonly #context: CollectionContext;
  readonly #window: number | undefined;
  #present = { number: Number.NaN, tag: '', resetAt: 0 };

  constructor(
    context: CollectionContext,
    readonly name: string,
    options?: CountersOptions,
  ) {
    this.#id = collectionId(countersKind, name);
    this.#context = context;
    this.#window = options && checkWindow(checkOptions(options, ['window']).window);
  }

  /** In a view of counters that nobody here has opened: that of the records held, if there are any. */
  get window(): number | undefined {
    if (this.#window !== undefined) return this.#window;
    const { increments, replica } = this.#context;
    increments.commit();
    const [key = ''] = replica.heldKeys(this.#id);
    return Number(WINDOW_TAG.exec(key)?.[1]) || undefined;
  }

  /** `by` is a whole number, and may be negative. */
  increment(key: string, by = 1): Count {
    const { increments, replica, limits } = this.#context;
    checkKey(key, limits);
    const { tag, resetAt } = this.#presentWindow();
    const held = tag + key;
    const tally = increments.read(this.#id, held, resetAt);
    const shares = withIncrement(tally.shares, replica.id, by);
    if (!shares) {
      throw new StoreError(
        'INVALID_VALUE',
        `An increment must be a whole number, and keep the count within ±${Number.MAX_SAFE_INTEGER}.`,
      );
    }
    if (by !== 0) increments.change(this.#id, held, tally, shares);
    return { count: countOf(shares), resetAt };
  }

  /** The count of an unknown key is 0. */
  get(key: string): Count {
    checkKey(key, this.#context.limits);
    const { tag, resetAt } = this.#presentWindow();
    const { shares } = this.#context.increments.read(this.#id, tag + key, resetAt);
    return { count: countOf(shares), resetAt };
  }

  /** Forgets the increments that this member has seen. One that is on its way here still counts. */
  reset(key: string): void {
    const { increments, replica, limits } = this.#context;
    checkKey(key, limits);
    replica.beginRemoval();
    const { tag, resetAt } = this.#presentWindow();
    const tally = increments.read(this.#id, tag + key, resetAt);
    if (tally.shares.length > 0)
      increments.change(this.#id, tag + key, tally, withReset(tally.shares));
  }

  /** One page of the keys that have been counted in this window, in order, with their counts. */
  async page(options?: PageOptions): Promise<Page<[string, Count]>> {
    const { increments } = this.#context;
    increments.commit();
    const { tag, resetAt } = this.#presentWindow();
    const itemOf = (key: string): [string, Count] => {
      const { shares } = increments.read(this.#id, tag + key, resetAt);
      return [key, { count: countOf(shares), resetAt }];
    };
    return pageOf(this.#context, this.#id, options, itemOf, { within: tag });
  }

  /** The keys with the highest counts in this window. It works in slices, and keeps only `limit` keys. */
  async busiest(options?: Omit<PageOptions, 'after'>): Promise<Busiest> {
    const { prefix, limit } = checkPage(checkOptions(options, ['prefix', 'limit']));
    const { increments, replica, clock } = this.#context;
    increments.commit();
    const { tag, resetAt } = this.#presentWindow();
    const items: Busiest['items'] = [];
    const heldKeys = replica.heldKeys(this.#id);
    let isComplete = true;
    function* examined() {
      let remaining = MAX_KEYS_EXAMINED;
      for (const held of heldKeys) {
        isComplete = remaining-- > 0;
        if (!isComplete) return;
        yield held;
      }
    }
    await new Pacer(clock, KEYS_PER_SLICE).each(examined(), (held) => {
      if (!held.startsWith(tag + prefix)) return;
      const key = held.slice(tag.length);
      const count = countOf(increments.read(this.#id, held, resetAt).shares);
      const rank = bisect(
        items,
        ([other, it]) => it.count > count || (it.count === count && other < key),
      );
      // A key that is removed and written again meanwhile comes twice.
      if (rank >= limit || items.some(([other]) => other === key)) return;
      items.splice(rank, 0, [key, { count, resetAt }]);
      if (items.length > limit) items.pop();
    });
    return { items, isComplete };
  }

  /** @internal The windows in which counts are held. There are several if members differ in `window`. */
  async heldWindows(): Promise<number[]> {
    const { increments, replica, clock } = this.#context;
    increments.commit();
    const windows = new Set<number>();
    await new Pacer(clock, 10 * KEYS_PER_SLICE).each(replica.heldKeys(this.#id), (held) => {
      windows.add(Number(WINDOW_TAG.exec(held)?.[1]));
    });
    return [...windows].filter(Boolean).sort((a, b) => a - b);
  }

  /** @internal The counts of this name in another window. */
  inWindow(window: number): Counters {
    return new Counters(this.#context, this.name, { window });
  }

  #presentWindow() {
    const { window } = this;
    if (window === undefined) {
      throw invalidOption(
        'window',
        'given, as this member has neither opened nor met these counters',
      );
    }
    const number = Math.floor(this.#context.replica.now() / window);
    if (number !== this.#present.number) {
      this.#present = { number, tag: `${window}:${number}:`, resetAt: (number + 1) * window };
    }
    return this.#present;
  }
}

function checkWindow(window: unknown): number {
  const isWhole = Number.isInteger(window) && (window as number) <= MAX_LIFETIME_MS;
  if (window === Infinity || (isWhole && (window as number) > 0)) return window as number;
  throw invalidOption('window', 'a whole number of milliseconds above 0, or Infinity');
}

function heldShares(replica: Replica, collection: string, key: string): Shares {
  return replica
    .held(collection, key)
    .map(({ value }) => sharesIn(value as Bytes))
    .reduce(joinShares, []);
}

/** An export holds the shares, and not their sum. So an import is a join, and doing it twice adds nothing. */
export const countersKind: Kind<'counters', Counters> & Exportable = {
  name: 'counters',
  prefix: `${WITHOUT_MARKERS}${RESERVED}counters:`,
  hasMarkers: false,
  // A rate limit stands before most logins.
  rules: { reserveShare: 0.5 },
  keyOverheadBytes: 40,
  view: (context, name, options) => new Counters(context, name, options as CountersOptions),
  save(replica, collection, key) {
    const shown = WINDOW_TAG.test(key) ? replica.read(collection, key) : undefined;
    return (
      shown && { key, value: heldShares(replica, collection, key), expiresAt: shown.expiresAt }
    );
  },
  judge(replica, { collection, key, encoded }) {
    if (!WINDOW_TAG.test(key) || !isShares(decode(encoded))) {
      throw new StoreError('INVALID_VALUE', 'This is not a count as an export gives it.');
    }
    const held = heldShares(replica, collection, key);
    return isDeepStrictEqual(joinShares(held, sharesIn(encoded)), held) ? 'present' : 'written';
  },
  restore(replica, { collection, key, encoded, expiresAt }, at) {
    const shares = joinShares(heldShares(replica, collection, key), sharesIn(encoded));
    const expiry = expiryOf({ expiresAt }, Infinity, at)!;
    replica.write(collection, key, encode(shares, ceilings), expiry, at);
  },
};
