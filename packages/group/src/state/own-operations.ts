import * as z from 'zod';
import { DONE, operationsOn } from './kind.js';
import type { State } from './state.js';

const operation = operationsOn<State>();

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
      above: z
        .int()
        .min(0)
        .max(2 ** 52),
    }),
    write(state, { above }) {
      state.version = Math.max(state.version, above);
      return DONE;
    },
  }),

  list: operation({
    input: z.object({}),
    read: (state) => Object.assign({ ok: true }, ...state.parts.map((part) => part.list())),
    isBehind: (state) => state.hasDeadlines,
  }),
};
