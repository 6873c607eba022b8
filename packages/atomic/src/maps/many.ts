import { StoreError } from '@uncorded/store';
import { heap } from '@uncorded/store/internal';

// The limits of an operation on several keys, which must fit one frame.

export const MAX_MANY_KEYS = 1000;
const MAX_MANY_BYTES = 2 * 1024 * 1024;

type Slots = readonly { key: string; value?: string | undefined }[];

export const bytesOfMany = (slots: Slots): number =>
  slots.reduce((sum, { key, value = '' }) => sum + heap.textBytes(key) + value.length, 0);

/** One key alone is bound only by the limit on a value. */
export const isTooMuch = (slots: Slots): boolean =>
  slots.length > 1 && bytesOfMany(slots) > MAX_MANY_BYTES;

export const tooMuch = () =>
  new StoreError(
    'VALUE_TOO_LARGE',
    `These keys and their values are over ${MAX_MANY_BYTES} bytes together. Update fewer at once.`,
  );
