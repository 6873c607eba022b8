import {
  type Kind,
  keptText,
  type OperationOf,
  operationsOn,
  type Part,
  type Shared,
  time,
} from '@uncorded/group/internal';
import * as z from 'zod';
import { bytesOfRow, isExpired, type Row, SortedRows } from '../maps/sorted-rows.js';
import type { KeyState } from './algorithms.js';
import {
  decide,
  decodeState,
  encodeState,
  limitersFull,
  type Reading,
  requestSchema,
} from './requests.js';

export const LIMITER_BUDGET = 'limiters';

const LIMITERS_FULL = 'LIMITERS_FULL';
/** An item of a snapshot is closed once it reaches this. */
const ITEM_BYTES = 16 * 1024;

interface StatesItem {
  is: 'limiterStates';
  states: [key: string, state: number[]][];
}

/** The state of each key of every limiter. */
export class LimiterStates implements Part {
  readonly budget = LIMITER_BUDGET;
  readonly #rows = new SortedRows();

  constructor(readonly group: Shared) {}

  /** Windows pass while the whole group is stopped, too. */
  get time(): number {
    return Math.floor(this.group.time + this.group.skippedMs);
  }

  get bytes(): number {
    return this.#rows.bytes;
  }

  get size(): number {
    return this.#rows.size;
  }

  get hasDeadlines(): boolean {
    return this.size > 0;
  }

  get(key: string, now = this.time): KeyState | undefined {
    const row = this.#rows.get(key);
    return row && !isExpired(row, now) ? decodeState(row.value) : undefined;
  }

  set(key: string, state: KeyState): void {
    this.#rows.set({
      key,
      value: encodeState(state),
      version: 0,
      deadline: state[0]!,
      expiresAt: 0,
    });
  }

  delete(key: string): void {
    this.#rows.delete(key);
  }

  list(): object {
    return {};
  }

  snapshot(): Iterable<[StatesItem, number]> {
    return itemsOf(this.#rows.snapshot());
  }

  restore({ states }: StatesItem): void {
    for (const [key, state] of states) this.set(key, state);
  }

  *sweep(): Generator<undefined, void> {
    while (!this.#rows.sweepStep(this.time, () => {})) yield;
  }
}

function* itemsOf(rows: Iterable<Row>): Generator<[StatesItem, number], void> {
  let states: StatesItem['states'] = [];
  let bytes = 0;
  for (const row of rows) {
    states.push([row.key, decodeState(row.value) as number[]]);
    bytes += bytesOfRow(row);
    if (bytes < ITEM_BYTES) continue;
    yield [{ is: 'limiterStates', states }, bytes];
    states = [];
    bytes = 0;
  }
  if (states.length > 0) yield [{ is: 'limiterStates', states }, bytes];
}

export interface LimiterFields {
  reading?: Reading;
}

export type LimiterOperation = OperationOf<typeof operations>;

const operation = operationsOn<LimiterStates, LimiterFields>();
const bytes = ({ key }: { key: string }) => key.length * 2;

const operations = {
  /** Voters erase what has expired at different times, so it is the caller that finds the budget used up. */
  limit: operation({
    level: 2,
    input: requestSchema.extend({ key: keptText, isFull: z.literal(true).optional() }),
    bytes,
    write(states, request) {
      const { key, isFull } = request;
      const held = states.get(key);
      const { reading, state } = decide(held, request, states.time);
      if (state === held) return { ok: true, reading };
      if (!held && isFull) return { ok: false, error: LIMITERS_FULL };
      if (state) states.set(key, state);
      else states.delete(key);
      return { ok: true, reading };
    },
  }),

  readLimit: operation({
    level: 2,
    input: requestSchema.extend({ key: z.string() }),
    bytes,
    read: (states, request) => ({
      ok: true,
      reading: decide(states.get(request.key), request, states.time).reading,
    }),
    isBehind: (states, { key }) => states.get(key) !== undefined,
  }),
};

export const limiterKind: Kind<LimiterStates, LimiterFields> = {
  create: (group) => new LimiterStates(group),
  operations,
  results: z.object({ reading: z.tuple([z.number(), time, time]).optional() }),
  items: {
    limiterStates: z.object({
      states: z.array(z.tuple([keptText, z.array(z.number()).min(1)])),
    }),
  },
  errors: { [LIMITERS_FULL]: limitersFull },
};
