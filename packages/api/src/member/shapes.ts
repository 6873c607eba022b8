import { cacheStats } from '../collections/caches.js';
import {
  arrayOf,
  boolean,
  count,
  described,
  integer,
  number,
  object,
  oneOf,
  optional,
  recordOf,
  type TypeOf,
  text,
  value,
  wallTime,
} from '../table/shape.js';

const named = { id: text, name: text, address: text };

export const member = object({
  ...named,
  status: oneOf('alive', 'suspect', 'dead', 'left'),
  tags: recordOf(text),
});

export const confirmations = object(
  {
    confirmed: arrayOf(object(named)),
    unconfirmed: described(
      'The silent, and the dead that were not replaced.',
      arrayOf(object(named)),
    ),
  },
  'Confirmations',
);

const quorumFields = {
  state: oneOf('off', 'waiting', 'available', 'lost'),
  voters: described('The ids of the voters that are within reach.', arrayOf(text)),
  leader: optional(text),
};

export const quorum = object(quorumFields, 'Quorum');

export const recoveryPlan = object(
  {
    from: optional(text, 'The member with the best log. With none, it starts empty.'),
    seats: count,
    missing: count,
    leaseWaitMs: described(
      'The longest that a lease which may still be held is then granted to nobody.',
      number,
    ),
    warning: described('For people: what may be lost.', text),
  },
  'RecoveryPlan',
);

const peer = object({
  id: text,
  isLinked: boolean,
  isOnSideChannel: boolean,
  agrees: boolean,
  agreedAgoMs: optional(count),
  clockSkewMs: number,
  lastDialError: optional(object({ code: text, message: text })),
  dialsFailingMs: optional(count),
});

const traffic = { published: count, received: count };

const queue = object({
  name: described('With its prefix, as in `bull:mail`.', text),
  isPaused: boolean,
  counts: described("Its jobs by state, with BullMQ's names.", recordOf(count)),
});

const jobs = object({
  bytes: number,
  maxBytes: described('The least `maxJobBytes` among the members.', number),
  queueCount: count,
  queues: described('The oldest hundred.', arrayOf(queue)),
});

const verdicts = { allowed: count, refused: count };

const limiters = object({
  keys: count,
  bytes: number,
  maxBytes: number,
  ...verdicts,
  open: described(
    'The first hundred that this member opened, with its own counts.',
    arrayOf(object({ name: text, limit: count, window: count, algorithm: text, ...verdicts })),
  ),
});

export const stats = object(
  {
    now: wallTime,
    id: optional(text),
    version: text,
    hasSecret: boolean,
    ready: boolean,
    members: object({ alive: count, suspect: count, dead: count, left: count }),
    deaths: optional(
      arrayOf(object({ ...named, agoMs: count })),
      'Of the last hour, and not replaced.',
    ),
    links: object({ open: count, pending: count }),
    swim: optional(object({})),
    trust: recordOf(count),
    peers: arrayOf(peer),
    refusals: arrayOf(object({ address: text, code: text, reason: text, agoMs: count })),
    topics: object({
      subscriptions: count,
      ...traffic,
      dropped: count,
      gaps: count,
      topics: described(
        'The 256 that most lately came into use.',
        arrayOf(object({ topic: text, subscribers: count, ...traffic })),
      ),
    }),
    limiters: optional(limiters),
    presence: optional(
      object({
        tracked: described('The entries that this member tracks.', count),
        trackedBytes: count,
        entries: count,
        keys: count,
        unsent: count,
        names: described(
          'The 256 with the most keys.',
          arrayOf(object({ name: text, size: count })),
        ),
      }),
    ),
    atomic: optional(
      object({
        ...quorumFields,
        size: count,
        seats: count,
        writes: optional(count),
        keys: count,
        bytes: number,
        jobs: optional(jobs),
      }),
    ),
    store: object({
      stateHash: described('Equal on members that agree.', text),
      collections: count,
      records: count,
      bytes: number,
      heapBytes: optional(number),
      writes: count,
      removals: count,
      recordsMerged: count,
      caches: optional(recordOf(cacheStats), 'By name. Empty for a caller that may not read data.'),
      storage: optional(object({ isFailing: boolean, failures: count })),
    }),
  },
  'Stats',
);

const code = described('Stable, and what programs should go by.', text);

const finding = object({
  code,
  severity: oneOf('fault', 'warning'),
  message: text,
  advice: text,
  members: described('The ids of the members that it is about.', arrayOf(text)),
});

export const health = object(
  {
    status: oneOf('ok', 'warning', 'failing'),
    findings: described('The worst first.', arrayOf(finding)),
  },
  'Health',
);

export const problem = object(
  {
    type: text,
    title: text,
    status: integer,
    code,
    detail: text,
    path: optional(text, 'Where in the value the fault is.'),
    siblings: optional(arrayOf(object({ value, ts: wallTime }))),
  },
  'Problem',
);

export type MemberInfo = TypeOf<typeof member>;
export type Quorum = TypeOf<typeof quorum>;
export type RecoveryPlan = TypeOf<typeof recoveryPlan>;
export type PeerReport = TypeOf<typeof peer>;
export type StatsReport = TypeOf<typeof stats>;
export type Finding = TypeOf<typeof finding>;
export type Health = TypeOf<typeof health>;
