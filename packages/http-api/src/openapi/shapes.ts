import { collectionKinds } from '@uncorded/client/internal';
import * as z from 'zod';

// What the API's bodies look like. They are loose, since a later release may add fields.

export const count = z.int().nonnegative();
export const wallTime = z.number().describe('Milliseconds since 1970.');
export const kind = z.enum(collectionKinds);
const status = z.enum(['alive', 'suspect', 'dead', 'left']);

export const value = z
  .unknown()
  .describe('Any JSON. Bytes are {"$uncorded:bytes": BASE64}, and dates {"$uncorded:date": ISO}.');

/** A body that is JSON, or else bytes. */
export const valueContent = { 'application/json': value, 'application/octet-stream': undefined };

export const entry = z.looseObject({
  id: z.string(),
  doc: value,
  ts: wallTime.optional().describe('When it was added, if it expires.'),
});

export const siblings = z.array(z.looseObject({ value, ts: wallTime }));

export const pageOf = (item: z.ZodType) =>
  z.looseObject({
    items: z.array(item),
    next: z.string().optional().describe('The `after` of the next page. The last has none.'),
  });

export const setPage = pageOf(entry.partial({ doc: true }));

export const mapPage = pageOf(z.looseObject({ key: z.string(), value: value.optional() }));

export const indexedKeys = z.looseObject({ keys: z.array(z.string()) });

export const deletedCount = z.looseObject({ deleted: count });

export const windowCount = z.looseObject({
  count: z.int(),
  resetAt: wallTime.optional().describe('When the window ends, if it does.'),
});

export const countersPage = pageOf(windowCount.extend({ key: z.string() }));

export const busiest = z.looseObject({
  items: z.array(windowCount.extend({ key: z.string() })),
  isComplete: z.boolean().describe('False if there were over a million keys to look at.'),
});

export const collections = z.array(z.looseObject({ name: z.string(), kind, size: count }));

export const members = z.array(
  z.looseObject({
    id: z.string(),
    name: z.string(),
    address: z.string(),
    status,
    tags: z.record(z.string(), z.string()),
  }),
);

const peer = z.looseObject({
  id: z.string(),
  isLinked: z.boolean(),
  isOnSideChannel: z.boolean(),
  agrees: z.boolean(),
  agreedAgoMs: count.optional(),
  clockSkewMs: z.number(),
  lastDialError: z.looseObject({ code: z.string(), message: z.string() }).optional(),
  dialsFailingMs: count.optional(),
});

export const quorum = z.looseObject({
  state: z.enum(['off', 'waiting', 'available', 'lost']),
  voters: z.array(z.string()).describe('The ids of the voters that are within reach.'),
  leader: z.string().optional(),
});

export const stats = z.looseObject({
  now: wallTime,
  id: z.string().optional(),
  version: z.string(),
  hasSecret: z.boolean(),
  ready: z.boolean(),
  members: z.record(status, count),
  links: z.record(z.string(), count),
  swim: z.looseObject({}).optional(),
  trust: z.record(z.string(), count),
  peers: z.array(peer),
  refusals: z.array(
    z.looseObject({ address: z.string(), code: z.string(), reason: z.string(), agoMs: count }),
  ),
  topics: z.looseObject({
    subscriptions: count,
    published: count,
    received: count,
    dropped: count,
    gaps: count,
    topics: z
      .array(
        z.looseObject({ topic: z.string(), subscribers: count, published: count, received: count }),
      )
      .describe('The 256 that most lately came into use.'),
  }),
  atomic: quorum.extend({ size: count, seats: count, keys: count, bytes: z.number() }).optional(),
  store: z.looseObject({
    stateHash: z.string().describe('Equal on members that agree.'),
    collections: count,
    records: count,
    bytes: z.number(),
    heapBytes: z.number().optional(),
    writes: count,
    removals: count,
    recordsMerged: count,
  }),
});

export const health = z.looseObject({
  status: z.enum(['ok', 'warning', 'failing']),
  findings: z
    .array(
      z.looseObject({
        code: z.string().describe('Stable, and what programs should go by.'),
        severity: z.enum(['fault', 'warning']),
        message: z.string(),
        advice: z.string(),
        members: z.array(z.string()).describe('The ids of the members that it is about.'),
      }),
    )
    .describe('The worst first.'),
});

export const problem = z.looseObject({
  type: z.string(),
  title: z.string(),
  status: z.int(),
  code: z.string().describe('Stable, and what programs should go by.'),
  detail: z.string(),
  path: z.string().optional().describe('Where in the value the fault is.'),
  siblings: siblings.optional(),
});

export const expiryHeader = {
  'uncorded-expires-at': 'When it expires, if it does, in milliseconds since 1970.',
};

/** The schemas that the document names, so that a generated client has one type for each. */
export const named = {
  Entry: entry,
  SetPage: setPage,
  MapPage: mapPage,
  Count: windowCount,
  CountersPage: countersPage,
  Stats: stats,
  Health: health,
  Problem: problem,
};
