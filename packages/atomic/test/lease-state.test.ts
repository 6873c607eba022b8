import { seededRandom } from '@uncorded/transport';
import { expect, test } from 'vitest';
import { restoreChunk, snapshotOf } from '../../group/src/state/snapshot.js';
import { State } from '../../group/src/state/state.js';
import { leaseKind } from '../src/leases/kind.js';
import { machine } from '../src/machine.js';

function restored(state) {
  const copy = new State(machine.kinds);
  for (const chunk of snapshotOf(state)) restoreChunk(copy, chunk);
  return copy;
}

test.each([1, 2, 3, 4, 5])(
  'voters agree on leases, whenever they sweep or restore (%i)',
  (seed) => {
    const random = seededRandom(seed);
    const pick = (...choices) => choices[Math.floor(random.fraction() * choices.length)];
    const [plain, swept] = [new State(machine.kinds), new State(machine.kinds)];
    const grants = plain.partOf(leaseKind);
    const seen = new Set();
    let copied = new State(machine.kinds);
    let time = 0;

    function anyOperation() {
      const lease = pick('a', 'b', 'c');
      const ticket = pick(1, 2, 3, 4, 5, 6) + 6 * Math.floor(time / 20_000);
      const { fence = 0 } = grants.get(lease) ?? {};
      const plainly = { op: 'acquire', lease, ttl: pick(100, 3000, 9000), holder: `${ticket % 2}` };
      const inLine = { ...plainly, ticket, wait: pick(undefined, 500, 5000, 20_000) };
      return pick(
        ...[plainly, inLine, inLine, inLine, inLine],
        { op: 'renewMany', renewals: [{ lease, fence, ttl: plainly.ttl }] },
        { op: 'release', lease, fence },
        { op: 'withdraw', lease, ticket, mayStillCome: pick(true, false, false) },
        { op: 'raise', above: 0, endsBelow: pick(0, 0, fence + 1) },
      );
    }

    for (let serial = 0; serial < 2000; serial++) {
      time += pick(0, 10, 300, 1500);
      const operation = serial === 0 ? { op: 'register' } : anyOperation();
      const callers = [{ session: 1, floor: serial, calls: [{ serial, operation }] }];
      const batch = { time, isFull: false, level: 2, callers };
      const [first, ...others] = [plain, swept, copied].map((it) => machine.apply(it, batch));
      expect(others).toEqual([first, first]);
      for (const { type } of first.events) seen.add(type);
      for (const name of 'abc') {
        const hasWaiter = [...swept.partOf(leaseKind).lines.placesOf(name)].length > 0;
        expect(hasWaiter && grants.isFree(name)).toBe(false);
      }
      swept.sweep(100);
      if (pick(true, false)) copied = restored(copied);
    }
    expect(seen.size).toBe(5);
    machine.apply(plain, { time: time + 1e6, isFull: false, callers: [] });
    for (const _pass of [1, 2]) plain.sweep(10_000);
    expect([plain.bytes, plain.heldForMs, plain.voidHoldsMs]).toEqual([0, 0, 0]);
  },
);
