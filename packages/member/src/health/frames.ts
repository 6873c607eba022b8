import { decodeValue, encodeValue, rules } from '@uncorded/store';
import * as z from 'zod';
import { labelSchema } from '../identity/profile.js';
import { MAX_DEATHS } from './deaths.js';

/** Room for `MAX_DEATHS` with the longest labels. */
export const MAX_FRAME_BYTES = 256 * 1024;

const deathSchema = z.object({
  id: labelSchema,
  name: labelSchema.or(z.literal('')),
  address: labelSchema,
  places: z.int().nonnegative(),
  agoMs: z.int().nonnegative(),
});

const outageSchema = z.object({
  isFounded: z.boolean(),
  reached: z.int().nonnegative(),
  size: z.int().nonnegative(),
  goneForGood: z.array(labelSchema).max(MAX_DEATHS),
});

/** A later release may add fields and conditions, which this one ignores. */
const frameSchema = z.object({
  /** All of the sender's own, in place of those that it sent before. */
  conditions: z.array(z.string()).max(64).optional(),
  /** Goes with `conditions`, and is likewise replaced or ended by the next. */
  outage: outageSchema.optional(),
  deaths: z.array(deathSchema).max(MAX_DEATHS).optional(),
  /** The ids of members that left, or were replaced. */
  settled: z.array(labelSchema).max(MAX_DEATHS).optional(),
  /** The ids of members whose process is known to have ended. */
  ended: z.array(labelSchema).max(MAX_DEATHS).optional(),
  /** What tells whether the sender has ended, once its link has closed. */
  self: z.object({ process: labelSchema.optional(), isRetiring: z.boolean() }).optional(),
});

export type Frame = z.infer<typeof frameSchema>;

export const encodeFrame = (frame: Frame): Uint8Array => encodeValue(frame);

export function decodeFrame(bytes: Uint8Array): Frame {
  try {
    return frameSchema.parse(decodeValue(bytes));
  } catch {
    throw rules.malformed('a frame about health cannot be read');
  }
}
