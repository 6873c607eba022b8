import { UncordedError } from '@uncorded/error';
import { decodeValue, encodeValue } from '@uncorded/store';
import * as z from 'zod';
import type { Machine } from '../state/machine.js';
import { stateSchemasOf } from '../state/schemas.js';
import {
  areDistinct,
  count,
  entrySchemaOf,
  id,
  messageSchemaOf,
  positionSchema,
  seatsSchema,
} from './raft-messages.js';

export const MAX_VOTERS = 7;
/** How many ended groups are remembered. An older group has no majority, so it beats no rival. */
export const MAX_ENDED = 16;

/** From this level on, a member follows the log without a seat, and a leader sends it. */
export const FOLLOWING_LEVEL = 2;

/** Versions count from a founding, in thousandths of a millisecond, and must stay safe integers. */
const LATEST_FOUNDING = 2 ** 43;

const logEndSchema = z.object({ group: id, last: positionSchema });

export const groupSchema = z.object({
  /** It begins with the time of the founding, so ids sort by age. */
  id,
  foundedAt: count.max(LATEST_FOUNDING),
  founders: z.array(id).min(1).max(MAX_VOTERS).refine(areDistinct),
  /** The level that it began at. */
  level: count.min(1).optional(),
  /** The log that a recovery went on from. */
  from: logEndSchema.optional(),
  /** If that was empty, the log of an earlier group that it took instead. */
  fromAside: logEndSchema.optional(),
});

export type Group = z.output<typeof groupSchema>;

/** What a member tells each peer, when their link opens and whenever it changes. */
const statusSchema = z.object({
  /** The name under which it would take a seat. */
  voterId: id,
  address: z.string().max(255),
  /** Its option of that name. */
  voters: count.min(1).max(MAX_VOTERS),
  /** Its limit on the state, if it states one. */
  maxBytes: z.number().positive().optional(),
  budgets: z.record(z.string().max(64), z.number().positive()).optional(),
  /** The highest level that it can apply. */
  level: count.min(1).optional(),
  /** The lowest level that one of its calls is waiting for. */
  needsLevel: count.optional(),
  isReady: z.boolean(),
  /** It wants no seat: it is closing, or it is retiring while another member is not. */
  isClosing: z.boolean(),
  isRetiring: z.boolean().optional(),
  /** The groups that were dissolved or recovered from. */
  ended: z.array(id).max(MAX_ENDED),
  group: groupSchema.optional(),
  hasMajority: z.boolean(),
  /** The longest hold that it knows of, and that its log may lack. */
  longestLeaseMs: z.number().nonnegative(),
  /** The voters whose process it has seen to be gone. */
  crashed: z.array(id).max(64).optional(),
  /** The log that it keeps until it has this group's. */
  ancestor: logEndSchema.optional(),
  /** Only from one that holds a log. */
  log: z
    .object({
      term: count,
      leader: id.optional(),
      /** The group's level, as far as it has applied the log. */
      level: count.optional(),
      /** The latest seats that it knows to be committed, and those in force. */
      committed: seatsSchema,
      latest: seatsSchema,
      /** Only while it has no leader, when it matters and stands still. */
      last: positionSchema.optional(),
      /** Until its copy has caught up, a number that grows as it does. */
      copied: count.optional(),
      /** From a voter with no leader, or whose wall clock has gained: what the keys' time is at least. */
      estimate: z.number().nonnegative().optional(),
      /** The joint seats for which it has taken in the local data of a majority. */
      caughtUpFor: positionSchema.optional(),
    })
    .optional(),
});

export type Status = z.output<typeof statusSchema>;

export const levelOf = (status: Status | undefined): number => status?.level ?? 1;

/** `origin` is the member that called. One that is not the leader passes calls and answers on. */
const route = { group: id, origin: id };

function makeSchemas(machine: Machine) {
  const { batch, calls, chunk, result } = stateSchemasOf(machine);
  const entry = entrySchemaOf(batch);
  const frame = z.discriminatedUnion('type', [
    z.object({ type: z.literal('status'), status: statusSchema }),
    z.object({ type: z.literal('raft'), group: id, message: messageSchemaOf(entry, chunk) }),
    z.object({ type: z.literal('calls'), ...calls.shape, ...route }),
    z.object({
      type: z.literal('answers'),
      ...route,
      session: count,
      answers: z.array(z.object({ serial: count, result: result.optional() })),
      /** Asks a relay for `passedOn`, with this number. */
      bytes: count.optional(),
    }),
    z.object({ type: z.literal('passedOn'), origin: id, bytes: count }),
    z.object({ type: z.literal('askIndex'), group: id, serial: count, term: count }),
    z.object({
      type: z.literal('index'),
      group: id,
      serial: count,
      point: z.object({ index: count, time: z.number() }).optional(),
    }),
    z.object({ type: z.literal('found'), attempt: id }),
    z.object({ type: z.literal('consent'), attempt: id }),
    z.object({ type: z.literal('withdraw') }),
    z.object({ type: z.literal('recover'), group: id }),
    z.object({ type: z.literal('askSeats'), group: id, serial: count, syncsDisk: z.boolean() }),
    z.object({ type: z.literal('seats'), serial: count, seats: seatsSchema.optional() }),
  ]);
  const byType = new Map<unknown, () => z.ZodType<z.output<typeof frame>>>();
  for (const option of frame.options) {
    let compiled: typeof option | undefined;
    byType.set(option.shape.type.value, () => {
      compiled ??= z.compile(option);
      return compiled;
    });
  }
  return { frame, byType, entry, chunk };
}

type Schemas = ReturnType<typeof makeSchemas>;

/** A schema is compiled at its first use, so the members of a process share them. */
const schemas = new WeakMap<Machine, Schemas>();

export function schemasOf(machine: Machine): Schemas {
  if (!schemas.has(machine)) schemas.set(machine, makeSchemas(machine));
  return schemas.get(machine)!;
}

export type Frame = z.output<Schemas['frame']>;
export type FrameOf<Type> = Extract<Frame, { type: Type }>;

export const writeFrame = (frame: Frame): Uint8Array => encodeValue(frame);

/** Checks all of a frame before it returns any of it. One of a later release gives `undefined`. */
export function readFrame(bytes: Uint8Array, machine: Machine): Frame | undefined {
  const { byType } = schemasOf(machine);
  const fields = decodeValue(bytes) as { type?: unknown } | null;
  const schema = byType.get(fields?.type)?.();
  if (!schema && typeof fields?.type === 'string') return undefined;
  const data = schema?.safeParse(fields).data;
  if (data) return data;
  throw new UncordedError('MALFORMED_FRAME', 'A frame of the atomic tier is not valid.');
}
