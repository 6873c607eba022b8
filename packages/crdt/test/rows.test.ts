import { MARKER } from '@uncorded/crdt';
import { expect, test } from 'vitest';
import { contentsOf, newCore, START } from './support/cores.js';
import { seeded, upTo } from './support/random.js';

/** Each on one side of a line between what lies in a page's text and what is attached to it. */
const TEXTS = [
  '',
  'plain',
  'ÿ',
  'Ā',
  '\ud800',
  'x'.repeat(505),
  'x'.repeat(512),
  'x'.repeat(40_000),
];
const VALUES = [...TEXTS, undefined, null, 0, { an: 'object' }, MARKER];

const inOrder = (records) => [...records].sort((a, b) => a.counter - b.counter);

test.each(upTo(20))('records read back as they came, in snapshots too, seed %i', (seed) => {
  const random = seeded(seed);
  const core = newCore();
  const held = new Map();
  const snapshots = [];
  for (const counter of random.shuffled(upTo(150))) {
    const record = {
      replica: 'a',
      counter,
      collection: random.pick(['c', 'd', 'Ā']),
      key: `${random.pick(TEXTS)}${counter}`,
      value: random.pick(VALUES),
      ts: random.pick([0, 1_800_000_000_000, 2 ** 52 - 1]),
      expiresAt: random.pick([Infinity, 1_800_000_060_000]),
      deadline: random.pick([Infinity, 60_000.125]),
    };
    core.add(record, START);
    held.set(counter, record);
    if (random.below(3) === 0) {
      const victim = random.pick([...held.keys()]);
      core.kill('a', victim, victim + 1);
      held.delete(victim);
    }
    if (random.below(30) === 0) snapshots.push([core.snapshot(), inOrder(held.values())]);
  }
  for (const record of held.values()) {
    expect(core.records(record.collection, record.key)).toEqual([record]);
  }
  core.kill('a', 0, 150);
  for (const [snapshot, records] of snapshots) {
    expect(contentsOf(snapshot).records).toEqual(records);
  }
});
