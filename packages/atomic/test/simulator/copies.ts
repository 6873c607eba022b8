import { leaseKind } from '../../src/leases/kind.js';
import { mapKind } from '../../src/maps/kind.js';
import { decoded } from '../../src/maps/values.js';
import { KEYS, LEASE, MAP } from './names.js';

/** In one group, all members that have applied the log up to an index must have the same state. */
export class Copies {
  #history;
  /** By index: the first to get there, and its state. */
  #states = new Map();
  #checked = new WeakMap();

  constructor(history) {
    this.#history = history;
  }

  check(name, { raft, state }, index) {
    if (index === 0 || this.#checked.get(raft) === index) return;
    this.#checked.set(raft, index);
    const text = describe(state);
    const first = this.#states.get(index);
    if (!first) this.#states.set(index, { name, text });
    else if (first.text !== text) {
      const detail = `at ${index} ${first.name} had ${first.text}, and ${name} ${text}`;
      this.#history.fail('all copies agree', detail);
    }
  }
}

/** Without what has expired, which each member erases at a time of its own. */
function describe(state) {
  const tables = state.partOf(mapKind);
  const grant = state.partOf(leaseKind).get(LEASE);
  const rows = [];
  for (const { name } of tables.list().maps) {
    for (const { key, value, version, deadline } of tables.rowsFrom(name, '')) {
      if (deadline === 0 || deadline > tables.time)
        rows.push(`${key}=${value.slice(0, 20)}@${version}/${deadline}`);
    }
  }
  const { time, skippedMs, version, level } = state;
  return `${[time, skippedMs, version, level, grant?.fence, grant?.deadline]} ${rows.sort()}`;
}

/** Keeps `run.watched` from the events of `watch` alone. */
export function watchKeys(run, history) {
  run.watched = new Map();
  const lastSets = new Map();
  run.keys.watch(
    ({ type, key, value, version }) => {
      run.watched.set(key, value);
      if (type !== 'set') return;
      const { group } = run;
      const last = lastSets.get(key);
      // Another group has versions of its own.
      const isSteady = last?.group === group && last?.atMs > run.joinedMs;
      if (isSteady && version <= last.version)
        history.fail('a watch follows the log', `${run.name}: ${key} went back to ${version}`);
      lastSets.set(key, { version, group, atMs: history.nowMs });
    },
    { initial: true },
  );
}

export const hasWatchedAll = ({ watched }, state) =>
  KEYS.every((key) => {
    const row = state.partOf(mapKind).row(MAP, key);
    return watched.get(key) === (row && decoded(row.value));
  });
