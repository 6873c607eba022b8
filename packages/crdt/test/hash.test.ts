import { expect, test } from 'vitest';
import { apply, draft, newCore } from './support/cores.js';
import { seeded, upTo } from './support/random.js';

const held = (replica: string, counter: number) => ({
  records: [{ ...draft(replica, `${replica}${counter}`), counter, ts: 0 }],
  dead: [],
});
const dead = (replica: string, from: number, to = from + 1) => ({
  records: [],
  dead: [{ replica, from, to }],
});

function coreOf(deltas) {
  const core = newCore();
  for (const delta of deltas) {
    apply(core, delta);
    // A cache that outlived a change would make the order matter.
    core.hash();
  }
  return core;
}

test('equal states have equal hashes, in whatever order they came about', () => {
  const random = seeded(1);
  const deltas = upTo(600).map((n) => {
    const [replica, counter] = [random.pick(['a', 'b', 'c']), random.below(5000)];
    return n % 4 ? held(replica, counter) : dead(replica, counter, counter + 1 + random.below(90));
  });
  expect(new Set(upTo(8).map(() => coreOf(random.shuffled(deltas)).hash())).size).toBe(1);
});

test('every mix of unknown, held and dead dots has a hash of its own', () => {
  const dots = [0, 1, 31, 32, 2048, 2 ** 32].map((n) => ['a', n]).concat([['b', 0]], [['b', 1]]);
  const hashes = upTo(3 ** dots.length).map((mix) => {
    const deltas = dots.flatMap(
      (dot, place) => [[], [held(...dot)], [dead(...dot)]][Math.floor(mix / 3 ** place) % 3],
    );
    return coreOf(deltas).hash();
  });
  expect(new Set(hashes).size).toBe(3 ** dots.length);
});

// Replicas of different versions compare these numbers. Changing one changes the format.
test('hashes are pinned', () => {
  const past = upTo(17).map((n) => dead(`past${n}`, 0, n + 1));
  const core = coreOf([held('a', 0), held('a', 2 ** 40), dead('a', 1, 70), held('é', 33), ...past]);
  const { replicas, folded } = core.summary();
  expect(newCore().hash()).toBe(0);
  expect(core.hash()).toMatchInlineSnapshot(`142831089327492`);
  expect(replicas[0].blocks.join()).toMatchInlineSnapshot(
    `"0,178287140592652,536870912,178287140592652"`,
  );
  expect(folded.join()).toMatchInlineSnapshot(`"14,252674551251429"`);
});
