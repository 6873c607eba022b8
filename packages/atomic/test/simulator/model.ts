/**
 * One key of an atomic map, as the manual describes it. A state has the key's `value` and `version`,
 * and the `highest` version so far. A write that did not say its version leaves that open, until a
 * later call shows it.
 */
export const EMPTY = { highest: 0 };

/** The state after a call, or `undefined` if it cannot have given its result in this one. */
export function step(state, call) {
  return steps[call.f](state, call, call.outcome === 'ok' ? call.result : undefined);
}

/** Each takes the state, the call, and its result if that is known. */
const steps = {
  get: (state, _, result) => (result ? show(state, result) : state),

  waitFor: (state, _, result) => show(state, result),

  set: (state, { value }, result) => write(state, value, result?.version),

  setIfAbsent: (state, { value }, result) => steps.compareAndSet(state, { value }, result),

  /** No value is written twice, so `expected` names a version by the value that had it. */
  compareAndSet(state, { expected, value }, result) {
    const wins = state.value === expected;
    if (result && result.won !== wins) return undefined;
    if (wins) return write(state, value, result?.version);
    return result ? show(state, result) : state;
  },

  increment(state, { value }, result) {
    const count = (state.value ?? 0) + value;
    return result && result.count !== count ? undefined : write(state, count, undefined);
  },

  take: ({ value, highest }, _, result) =>
    result && result.value !== value ? undefined : { highest },

  delete(state, { expected = state.value }, result) {
    const deletes = state.value !== undefined && state.value === expected;
    if (result && result.deleted !== deletes) return undefined;
    return deletes ? { highest: state.highest } : state;
  },
};

function write({ highest }, value, version) {
  if (version === undefined) return { value, highest };
  return version > highest ? { value, version, highest: version } : undefined;
}

function show(state, { value, version }) {
  if (value !== state.value) return undefined;
  if (value === undefined || version === state.version) return state;
  return state.version === undefined ? write(state, value, version) : undefined;
}
