/**
 * Whether the calls on one key can be put in an order that respects real time, and in which each
 * gives what `step` says. It is Wing and Gong's search, with Lowe's memory of dead ends.
 *
 * A call has `start` and `end`, and an `outcome`: one that is `failed` had no effect, and one that is
 * `unknown` may take effect at any time after its start, or never. `step(state, call)` gives the next
 * state, or `undefined` if the call's result is impossible. Returns `undefined` if there is an order,
 * and otherwise the call that no order gets past.
 */
export function findUnexplained(calls, initial, step) {
  const known = calls.filter(({ outcome }) => outcome === 'ok').sort((a, b) => a.end - b.end);
  const unknown = calls.filter(({ outcome }) => outcome === 'unknown');
  const visited = new Map();
  let furthest = 0;

  /** `placed` and `spent` have a bit for each of the known and the unknown calls that is in the order. */
  function search(state, first, placed, spent) {
    while (has(placed, first)) first++;
    if (first === known.length) return true;
    furthest = Math.max(furthest, first);
    const place = `${placed} ${JSON.stringify(state)}`;
    const earlier = visited.get(place) ?? [];
    // To have spent fewer unknown calls on the way here leaves every choice open, and more.
    if (earlier.some((it) => (it & spent) === it)) return false;
    visited.set(place, [...earlier, spent]);

    const mayBeNext = ({ start }) => start < known[first].end;
    for (let at = first; at < known.length; at++) {
      const next = mayBeNext(known[at]) && !has(placed, at) && step(state, known[at]);
      if (next && search(next, first, placed | bit(at), spent)) return true;
    }
    return unknown.some((call, at) => {
      const next = mayBeNext(call) && !has(spent, at) && step(state, call);
      return next && search(next, first, placed, spent | bit(at));
    });
  }

  return search(initial, 0, 0n, 0n) ? undefined : known[furthest];
}

const bit = (index) => 1n << BigInt(index);
const has = (bits, index) => (bits & bit(index)) !== 0n;
