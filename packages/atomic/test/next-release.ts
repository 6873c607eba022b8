import { Machine, operationsOn } from '@uncorded/group/internal';
import { queueKind } from '@uncorded/queue/internal';
import * as z from 'zod';
import { leaseKind } from '../src/leases/kind.js';
import { limiterKind } from '../src/limiters/kind.js';
import { mapKind } from '../src/maps/kind.js';

const operation = operationsOn();
const { increment } = mapKind.operations;

/** A made-up release at level 3: `increment` has the field `times`, and there is a kind that keeps a note. */
export const nextRelease = new Machine([
  // The tier finds the maps' state by this object, so `stats().keys` is 0 in this release.
  {
    ...mapKind,
    operations: {
      ...mapKind.operations,
      increment: {
        ...increment,
        input: increment.input.extend({ times: z.int().optional() }),
        fieldLevels: { times: 3 },
        write: (tables, { times = 1, by, ...rest }, entry) =>
          increment.write(tables, { ...rest, by: by * times }, entry),
      },
    },
  },
  leaseKind,
  queueKind,
  limiterKind,
  {
    create: () => ({
      note: undefined,
      bytes: 0,
      hasDeadlines: false,
      snapshot() {
        return this.note ? [[{ is: 'note', note: this.note }, this.note.length]] : [];
      },
      restore({ note }) {
        this.note = note;
      },
      sweep: () => [],
      list: () => ({}),
    }),
    operations: {
      swapNote: operation({
        level: 3,
        input: z.object({ note: z.string() }),
        write(part, { note }) {
          const earlier = part.note;
          part.note = note;
          return { ok: true, earlier };
        },
      }),
    },
    results: z.object({ earlier: z.string().optional() }),
    items: { note: z.object({ note: z.string() }) },
  },
]);
