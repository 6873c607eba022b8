import { Bytes, BytesRecord, MARKER } from '@uncorded/crdt/internal';
import { describe, expect, test } from 'vitest';
import { reachableBytes } from '../../../test/support/memory.js';
import { contentsOf, draft, newCore, START } from './support/cores.js';
import { seeded, upTo } from './support/random.js';

const LATIN1 = {
  write: (text, bytes, position) => bytes.set(Buffer.from(text, 'latin1'), position),
  read: (bytes, from, to) => Buffer.from(bytes.subarray(from, to)).toString('latin1'),
};

/** Each on one side of a line between what lies in a row and what is attached to it. */
const TEXTS = [
  '',
  'plain',
  'ÿ',
  'Ā',
  '\ud800',
  ...[16_381, 16_383, 16_384].map(textOfLength),
  ...[8189, 8191].map((length) => 'Ā'.repeat(length)),
];
const VALUES = [...TEXTS, undefined, null, 0, { an: 'object' }, MARKER];

function textOfLength(length) {
  return 'x'.repeat(length);
}

const inOrder = (records) => [...records].sort((a, b) => a.counter - b.counter);

describe.each([
  ['in rows', LATIN1],
  ['attached', undefined],
])('with short text %s', (_, latin1) => {
  test.each(upTo(20))('records read back as they came, in snapshots too, seed %i', (seed) => {
    const random = seeded(seed);
    const core = newCore(latin1);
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

  test('a large snapshot and frozen records stay as they were while all pages are used again', () => {
    const random = seeded(1);
    const core = newCore(latin1);
    const count = 20_000;
    const write = (key) => core.write(draft('a', key), START).record;
    const written = upTo(count).map((index) => write(`k${index}`));
    // The blocks in the middle stay full.
    const isDead = upTo(count).map(
      (it) => Math.abs(it - count / 2) > 5000 && random.below(3) === 0,
    );
    for (const { counter } of written) if (isDead[counter]) core.kill('a', counter, counter + 1);
    const [snapshot, frozen] = [core.snapshot(), core.freeze()];
    core.kill('a', 1, count);
    for (const index of upTo(count)) write(`later ${index}`);

    const held = written.filter(({ counter }) => !isDead[counter]);
    const { records, dead } = contentsOf(snapshot);
    expect(records).toEqual(held);
    expect(frozen.recordsWithin('a', 0, 2 * count)).toEqual(held);
    expect(dead.flatMap(({ from, to }) => upTo(to - from).map((it) => from + it))).toEqual(
      upTo(count).filter((counter) => isDead[counter]),
    );
  });

  test.each(upTo(5))('rows that move out of wasted slabs stay whole, seed %i', (seed) => {
    const random = seeded(seed);
    const core = newCore(latin1);
    const latest = new Map();
    const snapshots = [];
    for (const step of upTo(10_000)) {
      // Low keys are overwritten far more often, so the others are left alone in old slabs.
      const key = `k${random.below(1 + random.below(500))}`;
      const value = `${step} ${textOfLength(random.below(200))}`;
      latest.set(key, core.write(draft('a', key, { value }), START).record);
      if (step % 2000 === 0) snapshots.push([core.snapshot(), inOrder(latest.values())]);
    }
    for (const [key, record] of latest) expect(core.records('c', key)).toEqual([record]);
    for (const [snapshot, records] of snapshots) {
      expect(contentsOf(snapshot).records).toEqual(records);
    }
  });
});

describe('keys and values that come as bytes', () => {
  const textOf = ({ array, start, end }) => LATIN1.read(array, start, end);
  const contents = (value) => ({ value, ts: 1, expiresAt: Infinity, deadline: Infinity });

  test.each([0, 3, 200, 16_383, 16_384])(
    'of %i bytes outlive the memory they came in',
    (length) => {
      const core = newCore(LATIN1);
      const frame = Bytes.of(Buffer.from(`key${textOfLength(length)}`));
      const value = frame.slice(3);
      core.add(new BytesRecord('a', 0, 'c', frame.slice(0, 3), contents(value), LATIN1), START);
      frame.array.fill(0);
      const records = [core.shown('c', 'key'), ...core.snapshot().records()];
      expect(records.map(({ key }) => key)).toEqual(['key', 'key']);
      for (const bytes of [value, ...records.map((it) => it.value)]) {
        expect(textOf(bytes)).toBe(textOfLength(length));
      }
      core.kill('a', 0, 1);
      expect(core.hasCollection('c')).toBe(false);
    },
  );

  test('a key is the same as text and as bytes', () => {
    const core = newCore(LATIN1);
    const keys = ['', 'a', 'abcd', 'abcde', 'abcdf', 'ÿ'];
    for (const [counter, key] of keys.entries()) {
      core.write(draft('a', key), START);
      const bytes = Bytes.of(Buffer.from(key, 'latin1'));
      core.add(new BytesRecord('b', counter, 'c', bytes, contents(1), LATIN1), START);
    }
    expect(keys.map((key) => core.countUnder('c', key))).toEqual(keys.map(() => 2));
  });

  test('they sort as their text does', () => {
    const texts = ['', 'a', 'abcd', 'abcda', 'abcdÿ', 'abce', 'b', 'ÿbcd'];
    const all = seeded(1)
      .shuffled(texts)
      .map((it) => Bytes.of(Buffer.from(it, 'latin1')));
    expect(all.sort((a, b) => a.compare(b)).map(textOf)).toEqual(texts);
  });
});

test('a few survivors in every slab do not keep the slabs in memory', () => {
  const core = newCore(LATIN1);
  const emptyBytes = reachableBytes();
  const value = textOfLength(1000);
  for (const index of upTo(20_000)) core.write(draft('a', `k${index}`, { value }), START);
  const fullBytes = reachableBytes() - emptyBytes;
  for (const index of upTo(20_000)) if (index % 20 !== 0) core.remove('c', `k${index}`);
  expect(reachableBytes() - emptyBytes).toBeLessThan(fullBytes / 5);
  expect(core.shown('c', 'k19980').value).toBe(value);
});

test('a snapshot of one record does not keep the others in memory', () => {
  const core = newCore(LATIN1);
  const emptyBytes = reachableBytes();
  const value = textOfLength(1000);
  for (const index of upTo(20_000)) core.write(draft('a', `k${index}`, { value }), START);
  const summary = core.summary();
  const { record } = core.write(draft('a', 'last', { value }), START);
  const snapshot = core.snapshot(summary);
  const fullBytes = reachableBytes() - emptyBytes;
  core.kill('a', 0, 20_001);
  expect(reachableBytes() - emptyBytes).toBeLessThan(fullBytes / 5);
  expect(contentsOf(snapshot).records).toEqual([record]);
});
