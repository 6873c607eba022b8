import * as z from 'zod';
import { type Batch, type Calls, UNKNOWN_CALLER } from './calls.js';
import { FULL, type Item, type Operation, type Result, type Schema } from './kind.js';
import type { Machine } from './machine.js';
import type { Chunk } from './snapshot.js';

const count = z.int().nonnegative();
const number = z.number().nonnegative();

const shapeOf = (schema: Schema<unknown>) => (schema as z.ZodObject).shape;

/**
 * One of these objects, as the field `tag` names it. Each is compiled at its first use: all of them
 * in one function would be slow to make, and too long for V8 to optimise.
 */
function oneOf<T>(tag: string, schemas: [name: string, Schema<unknown>][]): z.ZodType<T> {
  const declared = new Map<unknown, Schema<unknown>>(schemas);
  const compiled = new Map<unknown, z.ZodType>();
  const parse = (input: unknown) => {
    const name = (input as Record<string, unknown> | undefined)?.[tag];
    let schema = compiled.get(name);
    if (!schema && declared.has(name)) {
      const shape = { [tag]: z.literal(name as string), ...shapeOf(declared.get(name)!) };
      schema = z.compile(z.strictObject(shape));
      compiled.set(name, schema);
    }
    return schema?.safeParse(input).data;
  };
  return z.unknown().overwrite(parse).refine(Boolean) as z.ZodType as z.ZodType<T>;
}

/** Entries and snapshots are checked strictly: a voter that dropped an unknown field would diverge. */
export function stateSchemasOf({ kinds, declarations, level: highest }: Machine) {
  const level = z.int().min(1).max(highest).optional();
  const operation = oneOf<Operation>(
    'op',
    declarations.map(([op, { input }]) => [op, input]),
  );
  const errors = kinds.flatMap((kind) => Object.keys(kind.errors ?? {}));
  const anyResult = z.object({
    ok: z.boolean(),
    error: z.enum([UNKNOWN_CALLER, FULL.error!, ...errors]).optional(),
    version: count.optional(),
    ...(Object.assign({}, ...kinds.map((kind) => shapeOf(kind.results))) as object),
  });
  // Most results are this plain, and each kind's optional field would cost them a check.
  const result: z.ZodType<Result> = z.union([
    z.strictObject({ ok: z.boolean(), version: count }),
    anyResult,
  ]);
  const calls = z.strictObject({
    session: count,
    floor: count,
    calls: z.array(z.strictObject({ serial: count, operation })),
  }) satisfies z.ZodType<Calls>;
  const batch: z.ZodType<Batch> = z.strictObject({
    time: number,
    isFull: z.boolean(),
    callers: z.array(calls),
    level,
    skippedMs: number.optional(),
  });
  const ownItems = {
    head: z.object({
      time: number,
      version: number,
      longestLeaseMs: number,
      leasesFrom: number,
      level,
      skippedMs: number.optional(),
    }),
    session: z.object({ id: number, usedAt: number, floor: number }),
    result: z.object({ session: number, serial: number, result }),
  };
  const items = [ownItems, ...kinds.map((kind) => kind.items)].flatMap(Object.entries);
  const chunk: z.ZodType<Chunk> = z.array(oneOf<Item>('is', items));
  return { result, calls, batch, chunk };
}
