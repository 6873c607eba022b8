import { createHash } from 'node:crypto';
import { decodeValue, encodeValue } from '@uncorded/store';
import * as z from 'zod';
import { type Tags, tagsFromPairs } from './tags.js';

/** With this limit a name, an address and the rest of a member's news fit in one datagram. */
const MAX_LABEL_BYTES = 255;

/** Text that is safe to print and small enough to gossip. */
export const labelSchema = z
  .string()
  .regex(/^[^\p{Cc}\p{Cs}]+$/u, 'expected text that is not empty and has no control characters')
  .refine((it) => Buffer.byteLength(it) <= MAX_LABEL_BYTES, `over ${MAX_LABEL_BYTES} bytes`);

/** Why a text cannot be a name or an address, if it cannot. */
export function faultOfLabel(text: unknown): string | undefined {
  return labelSchema.safeParse(text).error?.issues[0]?.message;
}

/** What a member says of itself in its SWIM payload. A later release may append to the list. */
const payloadSchema = z.tuple([labelSchema, labelSchema], z.unknown());

export interface Profile {
  readonly name: string;
  /** Where it takes links. */
  readonly address: string;
  readonly tags: Tags;
}

export function encodeProfile({ name, address, tags }: Profile, application?: string): Uint8Array {
  const fields = [name, address, Object.entries(tags)];
  return encodeValue(application === undefined ? fields : [...fields, hashOf(application)]);
}

/** A long name must take no room from the tags. */
const hashOf = (name: string) => createHash('sha256').update(name).digest().readUInt32BE();

/** Whether a payload states this application. `undefined` if it states none. */
export function statesApplication(payload: Uint8Array, application: string): boolean | undefined {
  try {
    const [, , , hash] = payloadSchema.parse(decodeValue(payload));
    return typeof hash === 'number' ? hash === hashOf(application) : undefined;
  } catch {
    return undefined;
  }
}

/** `undefined` if the payload has not come yet, or is not a profile. Wrong tags count as none. */
export function decodeProfile(payload: Uint8Array | undefined): Profile | undefined {
  if (!payload) return undefined;
  try {
    const [name, address, pairs] = payloadSchema.parse(decodeValue(payload));
    return { name, address, tags: tagsFromPairs(pairs) };
  } catch {
    return undefined;
  }
}
