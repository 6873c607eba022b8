import * as z from 'zod';
import { DONE, operationsOn } from './kind.js';
import type { State } from './state.js';

const operation = operationsOn<State>();
const version = z
  .int()
  .min(0)
  .max(2 ** 52);

/** The operations that a group has whatever its kinds. */
export const ownOperations = {
  /** The result's version is the caller's id. */
  register: operation({
    input: z.object({}),
    write(state) {
      const version = state.nextVersion();
      state.callers.set(version, { usedAt: state.time, floor: 0, results: new Map() });
      return { ok: true, version };
    },
  }),

  /** Makes later versions higher than those of a group that has ended. */
  raise: operation({
    input: z.object({
      above: version,
      /** Holds with a lower version end, since the other group has given higher ones. */
      endsBelow: version.optional(),
    }),
    fieldLevels: { endsBelow: 2 },
    write(state, { above, endsBelow }, entry) {
      state.version = Math.max(state.version, above);
      if (endsBelow) for (const part of state.parts) part.endHoldsBelow?.(endsBelow, entry);
      return DONE;
    },
  }),

  list: operation({
    input: z.object({}),
    read: (state) => Object.assign({ ok: true }, ...state.parts.map((part) => part.list())),
    isBehind: (state) => state.hasDeadlines,
  }),
};
