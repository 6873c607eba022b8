import { UncordedError } from '@uncorded/error';
import type { Kind } from '@uncorded/group/internal';
import { count, keptText, time } from '@uncorded/group/internal';
import * as z from 'zod';
import { tooMuch } from './many.js';
import { ENTRY_OVERHEAD_BYTES, type MapFields, operations } from './operations.js';
import { Tables } from './tables.js';

const text = z.string();
const entry = z.object({ key: text, value: text, version: count, expiresAt: time.optional() });

export const mapKind: Kind<Tables, MapFields> = {
  create: (group) => new Tables(group),
  operations,
  results: z
    .object({
      value: text,
      expiresAt: time,
      entries: z.array(entry),
      next: text,
      asOf: count,
      maps: z.array(z.object({ name: text, size: count })),
    })
    .partial(),
  resultBytes({ value = '', entries = [] }) {
    let bytes = value.length;
    for (const it of entries) bytes += ENTRY_OVERHEAD_BYTES + it.key.length + it.value.length;
    return bytes;
  },
  items: {
    rows: z.object({ map: keptText, rows: z.array(z.tuple([keptText, text, time, time, time])) }),
  },
  errors: {
    TOO_MUCH: tooMuch,
    NOT_A_COUNT: () =>
      new UncordedError(
        'INVALID_VALUE',
        'Cannot increment: the value, or the sum, is not a safe integer.',
      ),
  },
  explainFull: ({ maps: [largest] = [] }) =>
    largest && `Its largest map is ${JSON.stringify(largest.name)}.`,
};
