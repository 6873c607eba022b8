import { DotCore } from '@uncorded/crdt';
import { MARKER } from '@uncorded/crdt/internal';
import { expect, test } from 'vitest';
import { apply, contentsOf, draft, newCore, repair, START } from './support/cores.js';
import { seeded, upTo } from './support/random.js';

const dotOf = ({ replica, counter }) => `${replica}:${counter}`;
const lineOf = (r) => `${dotOf(r)} ${r.collection}/${r.key}=${r.value} at ${r.ts}`;
const deadDots = (dead) =>
  dead.flatMap(({ replica, from, to }) => upTo(to - from).map((n) => `${replica}:${from + n}`));
const asRanges = (records) =>
  records.map(({ replica, counter }) => ({ replica, from: counter, to: counter + 1 }));

/** A core beside its model: every record that it was given, and every dead dot. */
function newPeer(replica: string) {
  const observed = new Map();
  const core = new DotCore(({ collection, key }, _before, after) => {
    if (after) observed.set(`${collection}/${key}`, lineOf(after));
    else observed.delete(`${collection}/${key}`);
  });
  return { replica, core, observed, records: new Map(), dead: new Set() };
}

function note(peer, { records, dead }) {
  for (const record of records) peer.records.set(dotOf(record), record);
  for (const dot of deadDots(dead)) peer.dead.add(dot);
}

function check({ core, observed, records, dead }) {
  const text = (lines) => [...lines].sort().join('\n');
  const held = [...records.values()].filter((record) => !dead.has(dotOf(record)));
  const state = contentsOf(core.snapshot());
  expect(text(state.records.map(lineOf))).toBe(text(held.map(lineOf)));
  expect(text(deadDots(state.dead))).toBe(text(dead));
  expect(core.recordCount).toBe(held.length);

  held.sort((a, b) => a.ts - b.ts || a.replica.localeCompare(b.replica) || a.counter - b.counter);
  const winners = new Map(held.map((r) => [`${r.collection}/${r.key}`, lineOf(r)]));
  const shown = core
    .collections()
    .flatMap((name) => [...core.keys(name)].map((key) => lineOf(core.shown(name, key))));
  expect(text(shown)).toBe(text(winners.values()));
  expect(text(observed.values())).toBe(text(winners.values()));
  expect(core.size('even') + core.size('odd')).toBe(winners.size);
}

test.each(upTo(3))(
  'agrees with a naive model across pages and blocks, seed %i',
  { tags: 'slow' },
  (seed) => {
    const random = seeded(seed);
    const peers = ['a', 'b', 'c'].map(newPeer);
    const sent = [];
    const heal = (to, from) => {
      repair(to.core, from.core);
      for (const [dot, record] of from.records) to.records.set(dot, record);
      for (const dot of from.dead) to.dead.add(dot);
      check(to);
    };

    for (let step = 1; step <= 30_000; step++) {
      const peer = random.pick(peers);
      const roll = random.below(100);
      const collection = random.pick(['even', 'odd']);
      const key = `key${random.below(1500)}`;
      if (roll < 50 || sent.length === 0) {
        const at = { now: random.below(50), monotonic: 0 };
        const change = draft(peer.replica, key, { collection, value: step });
        const { record, killed } = peer.core.write(change, at);
        sent.push({ records: [record], dead: asRanges(killed) });
        note(peer, sent.at(-1));
      } else if (roll < 65) {
        sent.push({ records: [], dead: asRanges(peer.core.remove(collection, key)) });
        note(peer, sent.at(-1));
      } else {
        const delta = random.pick(sent);
        apply(peer.core, delta);
        note(peer, delta);
      }
      // Fills the caches of hashes, so that a stale one would show.
      if (step % 500 === 0) peer.core.hash();
      if (step % 6000 === 0) heal(peer, random.pick(peers));
    }

    const [hub, ...others] = peers;
    for (const peer of others) heal(hub, peer);
    for (const peer of others) heal(peer, hub);
    expect(new Set(peers.map(({ core }) => core.hash())).size).toBe(1);
    expect(hub.core.summary().replicas[0].known[1]).toBeGreaterThan(2 * 2048);
  },
);

test('a snapshot is untouched by later changes, even while it is being read', () => {
  const core = newCore();
  for (const n of upTo(3000)) core.write(draft('a', `key${n % 2500}`), START);
  const expected = contentsOf(core.snapshot());
  const snapshot = core.snapshot();
  const records = [];
  for (const record of snapshot.records()) {
    core.remove('c', `key${2499 - records.push(record)}`);
    core.write(draft('a', `new${records.length}`), START);
  }
  expect(records).toHaveLength(2500);
  expect({ records, dead: [...snapshot.dead()] }).toEqual(expected);
});

test('a marker kills the adds of its key, whichever comes first', () => {
  const add = newCore().write(draft('a', 'id'), { now: 9, monotonic: 0 }).record;
  const marker = newCore().write(draft('b', 'id', { value: MARKER }), START).record;
  for (const records of [
    [add, marker],
    [marker, add],
  ]) {
    const core = newCore();
    apply(core, { records, dead: [] });
    expect(core.size('c')).toBe(0);
    const dead = asRanges([add]).map((range) => ({ ...range, mayKill: false }));
    expect(contentsOf(core.snapshot())).toEqual({ records: [marker], dead });
  }
});

test('killing an empty range changes nothing', () => {
  const core = newCore();
  expect([core.kill('a', 5, 5), core.kill('a', 9, 7)]).toEqual([false, false]);
  expect(core.summary()).toEqual(newCore().summary());
});
