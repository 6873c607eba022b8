import * as z from 'zod';
import { count, pageOf, quorum, value, wallTime } from './shapes.js';

// The bodies of the atomic tier's routes.

const version = z.int().describe('It grows with each write, and is never used again.');
const expiresAt = wallTime.optional().describe('When it expires, if it does.');
const fence = z.int().describe('Above that of every earlier holder.');

export const atomicMaps = z.array(z.looseObject({ name: z.string(), size: count }));

export const atomicEntry = z.looseObject({ value, version, expiresAt });

export const atomicPage = pageOf(atomicEntry.partial().extend({ key: z.string() }));

export const written = z.looseObject({ version });

export const contest = z.looseObject({
  won: z.boolean(),
  value: value.optional(),
  version: version.optional(),
});

export const atomicCount = z.looseObject({ count: z.int(), expiresAt });

export const taken = z.looseObject({ value });

export const deleted = z.looseObject({ deleted: z.boolean() });

export const grant = z.looseObject({ name: z.string(), fence, ttl: z.number() });

export const released = z.looseObject({ released: z.boolean() });

export const leases = z.array(
  z.looseObject({
    name: z.string(),
    fence,
    holder: z.string().describe('The id of the member that holds it, or got it for a client.'),
    leftMs: z.number(),
  }),
);

export const recoveryPlan = z.looseObject({
  from: z.string().optional().describe('The member with the best log. With none, it starts empty.'),
  seats: count,
  missing: count,
  leaseWaitMs: z.number().describe('No lease is granted for this long afterwards.'),
  warning: z.string().describe('For people: what may be lost.'),
});

export const named = {
  AtomicEntry: atomicEntry,
  AtomicPage: atomicPage,
  Contest: contest,
  Quorum: quorum,
  RecoveryPlan: recoveryPlan,
};
