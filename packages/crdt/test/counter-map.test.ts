import { readFileSync } from 'node:fs';
import { CounterMap } from '@uncorded/crdt';
import { joinShares, withIncrement, withReset } from '@uncorded/crdt/internal';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { seeded, upTo } from './support/random.js';
import { thrownBy, viaJson, withCode } from './support/types.js';

const shares = fc
  .array(fc.tuple(fc.constantFrom('a', 'b', 'c'), fc.integer({ min: -5, max: 5 })))
  .map((steps) =>
    steps.reduce((all, [id, by]) => (by === 0 ? withReset(all) : withIncrement(all, id, by)), []),
  );

test('joining shares is commutative, associative and idempotent', () => {
  const laws = fc.property(shares, shares, shares, (a, b, c) => {
    expect(joinShares(a, b)).toEqual(joinShares(b, a));
    expect(joinShares(joinShares(a, b), c)).toEqual(joinShares(a, joinShares(b, c)));
    expect(joinShares(a, a)).toEqual(a);
  });
  fc.assert(laws, { seed: 1, numRuns: 300 });
});

test.each(upTo(20))('the count is the sum of the increments that no reset saw, seed %i', (seed) => {
  const random = seeded(seed);
  // The model names each increment, and keeps the names that it has seen and forgotten.
  const peers = upTo(4).map(() => ({ counters: new CounterMap(), seen: [], forgotten: [] }));
  const sent = [];
  const deliver = (peer, { delta, seen, forgotten }) => {
    peer.counters.merge(viaJson(delta));
    peer.seen = [...new Set([...peer.seen, ...seen])];
    peer.forgotten = [...new Set([...peer.forgotten, ...forgotten])];
  };
  const sumAt = ({ seen, forgotten }) =>
    seen.reduce((sum, it) => (forgotten.includes(it) ? sum : sum + it.by), 0);
  for (let step = 0; step < 200; step++) {
    const peer = random.pick(peers);
    const roll = random.below(10);
    if (roll < 4 || sent.length === 0) {
      const by = random.below(9) - 2;
      peer.seen = [...peer.seen, { by }];
      sent.push({ ...peer, delta: peer.counters.increment('k', by) });
    } else if (roll < 5) {
      peer.forgotten = peer.seen;
      sent.push({ ...peer, delta: peer.counters.reset('k') });
    } else {
      deliver(peer, random.pick(sent));
    }
    expect(peer.counters.get('k')).toBe(sumAt(peer));
  }
});

test.each([0.5, 2 ** 53, Number.MAX_SAFE_INTEGER, '1'])('an increment by %s is refused', (by) => {
  const counters = new CounterMap();
  counters.increment('k');
  expect(thrownBy(() => counters.increment('k', by))).toMatchObject(withCode('INVALID_VALUE'));
  expect([...counters]).toEqual([['k', 1]]);
});

test.each([5, [['a', 1, 0, 2, 0]], [['a', -1, 0, 0, 0]], [['a', 1]]].map((it) => [it]))(
  'a delta whose count is %j is refused',
  (count) => {
    const delta = viaJson(new CounterMap().increment('k'));
    delta.replicas[0].records[0][3] = count;
    expect(thrownBy(() => new CounterMap().merge(delta))).toMatchObject(
      withCode('MALFORMED_DELTA'),
    );
  },
);

test('a saved state of format 1 opens', () => {
  const counters = new CounterMap();
  counters.merge(
    JSON.parse(readFileSync(new URL('fixtures/counter-map-v1.json', import.meta.url))),
  );
  expect([...counters]).toEqual([['k', 3]]);
});
