import type { Entry, Message } from '@uncorded/raft';
import * as z from 'zod';
import type { Batch } from '../state/calls.js';
import type { Chunk } from '../state/snapshot.js';

export const count = z.int().nonnegative();
export const id = z.string().min(1).max(512);
const ids = z.array(id).max(64);

export const areDistinct = (all: readonly string[]) => new Set(all).size === all.length;

export const positionSchema = z.object({ index: count, term: count });
export const seatsSchema = positionSchema
  .extend({
    voters: ids.readonly(),
    outgoing: ids.readonly(),
    learners: ids.readonly(),
  })
  .refine(({ voters, learners }) => areDistinct([...voters, ...learners]));
export const snapshotSchema = positionSchema
  .extend({ seats: seatsSchema })
  .refine(({ index, seats }) => seats.index <= index);

const envelope = z.object({ from: id, to: id, term: count });
const flag = z.boolean();

export type RaftMessage = Message<Batch, Chunk>;

export const entrySchemaOf = (batch: z.ZodType<Batch>): z.ZodType<Entry<Batch>> =>
  positionSchema.extend({ command: batch.optional(), seats: seatsSchema.optional() }).strict();

export const messageSchemaOf = (
  entry: z.ZodType<Entry<Batch>>,
  chunk: z.ZodType<Chunk>,
): z.ZodType<RaftMessage> =>
  z.discriminatedUnion('type', [
    envelope.extend({
      type: z.literal('vote'),
      isPreVote: flag,
      isTransfer: flag,
      last: positionSchema,
    }),
    envelope.extend({ type: z.literal('voted'), isPreVote: flag, isGranted: flag }),
    envelope.extend({
      type: z.literal('append'),
      previous: positionSchema,
      entries: z.array(entry),
      commit: count,
      round: count,
      isDecisive: flag.optional(),
    }),
    envelope.extend({
      type: z.literal('appended'),
      index: count,
      refused: count.optional(),
      isCommitted: flag.optional(),
      round: count,
    }),
    envelope
      .extend({
        type: z.literal('snapshot'),
        snapshot: snapshotSchema,
        transfer: count,
        sequence: count,
        chunk: chunk.optional(),
      })
      .refine(({ snapshot, term }) => snapshot.term <= term),
    envelope.extend({ type: z.literal('received'), transfer: count, count }),
    envelope.extend({ type: z.literal('timeoutNow') }),
  ]);
