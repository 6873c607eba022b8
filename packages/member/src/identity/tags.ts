import { UncordedError } from '@uncorded/error';
import { encodeValue } from '@uncorded/store';
import * as z from 'zod';

export type Tags = Record<string, string>;

/** The rest of SWIM's payload is left to the address, so the same tags fit on every host. */
const MAX_NAME_AND_TAGS_BYTES = 1024;

const printable = z.string().regex(/^[^\p{Cc}\p{Cs}]*$/u);
const pairSchema = z.tuple([printable.min(1), printable]);
const pairsSchema = z.array(pairSchema);

/** A copy of a user's tags. Throws `INVALID_TAGS` or `TAGS_TOO_LARGE`. */
export function checkTags(tags: unknown, memberName: string): Tags {
  if (Object.prototype.toString.call(tags) !== '[object Object]') {
    throw new UncordedError('INVALID_TAGS', "Tags must be an object, such as { role: 'api' }.");
  }
  const pairs = Object.entries(tags as Tags);
  const wrong = pairs.find((pair) => !pairSchema.safeParse(pair).success);
  if (wrong) {
    throw new UncordedError(
      'INVALID_TAGS',
      `The tag ${JSON.stringify(wrong[0].slice(0, 64))} needs a name that is not empty and a string as its value, with no control characters in either.`,
    );
  }
  const bytes = encodeValue([memberName, pairs]).length;
  if (bytes > MAX_NAME_AND_TAGS_BYTES) {
    throw new UncordedError(
      'TAGS_TOO_LARGE',
      `The member's name and tags take ${bytes} bytes, and at most ${MAX_NAME_AND_TAGS_BYTES} fit. Shorten them, or keep the data in a map.`,
    );
  }
  // Unlike an assignment, this makes `__proto__` a property like any other.
  return Object.fromEntries(pairs);
}

/** A peer's tags, or none if they break the rules. */
export function tagsFromPairs(pairs: unknown): Tags {
  return Object.fromEntries(pairsSchema.safeParse(pairs).data ?? []);
}
