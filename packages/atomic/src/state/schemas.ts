import { heap } from '@uncorded/store';
import * as z from 'zod';
import type { Batch, Operation, Result } from './operations.js';

const count = z.int().nonnegative();
const time = z.number().nonnegative();
/** Text that the state keeps. A slice would keep its frame alive, and V8 compares slices many times slower. */
export const keptText = z.string().overwrite(heap.copyOf);
const place = { map: keptText, key: keptText };
const lifetime = { ttl: time.optional(), expiresAt: time.optional() };

const operationSchema: z.ZodType<Operation> = z.discriminatedUnion('op', [
  z.object({ op: z.literal('get'), ...place }),
  z.object({
    op: z.literal('page'),
    map: z.string(),
    prefix: z.string(),
    after: z.string().optional(),
    limit: count,
  }),
  z.object({ op: z.literal('list') }),
  z.object({
    op: z.literal('set'),
    ...place,
    ...lifetime,
    value: z.string(),
    version: count.optional(),
  }),
  z.object({ op: z.literal('increment'), ...place, ...lifetime, by: z.int() }),
  z.object({ op: z.literal('take'), ...place }),
  z.object({ op: z.literal('delete'), ...place, version: count.optional() }),
  z.object({ op: z.literal('acquire'), lease: keptText, ttl: time, holder: keptText }),
  z.object({ op: z.literal('renew'), lease: z.string(), ttl: time, fence: count }),
  z.object({ op: z.literal('release'), lease: z.string(), fence: count }),
  z.object({ op: z.literal('raise'), above: count.max(2 ** 52) }),
  z.object({ op: z.literal('register') }),
]);

const entrySchema = z.object({
  key: z.string(),
  value: z.string(),
  version: count,
  expiresAt: time.optional(),
});

const leaseSchema = z.object({ name: z.string(), fence: count, holder: z.string(), leftMs: time });

export const resultSchema: z.ZodType<Result> = z.object({
  ok: z.boolean(),
  error: z.enum(['NO_SESSION', 'NOT_A_COUNT', 'STORE_FULL']).optional(),
  value: z.string().optional(),
  version: count.optional(),
  expiresAt: time.optional(),
  entries: z.array(entrySchema).optional(),
  next: z.string().optional(),
  maps: z.array(z.object({ name: z.string(), size: count })).optional(),
  leases: z.array(leaseSchema).optional(),
});

export const callsSchema = z.object({
  session: count,
  floor: count,
  calls: z.array(z.object({ serial: count, operation: operationSchema })),
});

export const batchSchema: z.ZodType<Batch> = z.object({
  time,
  isFull: z.boolean(),
  callers: z.array(callsSchema),
});
