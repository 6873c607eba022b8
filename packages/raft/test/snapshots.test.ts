import { expect, test } from 'vitest';
import { Group, only } from './group.js';

/** `a` holds "xyz", and has made `b` a learner, which gets the parts before `lostPart`. */
function loading(lostPart = Infinity) {
  const group = Group.led('a', { spares: 'b', keptBytes: 1 });
  group.propose('a', 'xyz');
  group.loses = ({ sequence }) => sequence === lostPart;
  const transcript = group.run(() => group.a.changeSeats(['a'], ['b']));
  group.heal();
  return { group, transcript };
}

const parts = (transcript) => only(/part|restores/, transcript);

test('a node that needs forgotten entries is sent a snapshot, a chunk at a time', () => {
  expect(loading().transcript).toMatchInlineSnapshot(`
    "a applies [6.1 seats a+b]
    a → b t1 heartbeat after 6.1, commit 5
    b → a t1 lacks 6, try 0
    a → b t1 heartbeat after 5.1, commit 6
    b → a t1 lacks 5, try 0
    a → b t1 snapshot #1 of 6.1, part 0: x
    b → a t1 has 1 of snapshot #1
    a → b t1 snapshot #1 of 6.1, part 1: y
    b → a t1 has 2 of snapshot #1
    a → b t1 snapshot #1 of 6.1, part 2: z
    b → a t1 has 3 of snapshot #1
    a → b t1 snapshot #1 of 6.1, part 3: the end
    b restores "xyz"
    b → a t1 has 6"
  `);
});

test('a lost chunk is sent again, and what was written meanwhile follows as entries', () => {
  const { group } = loading(2);
  group.propose('a', 'uv');
  expect(only(/part|restores|append|applies/, group.tick('a', 3))).toMatchInlineSnapshot(`
    "a → b t1 snapshot #1 of 6.1, part 2: z
    a → b t1 snapshot #1 of 6.1, part 3: the end
    b restores "xyz"
    a → b t1 append [7.1 u, 8.1 v] after 6.1, commit 8
    b applies [7.1 u, 8.1 v]"
  `);
});

test('a chunk that comes twice is taken once', () => {
  const { group } = loading(2);
  expect(group.deliver(group.sent.find(({ sequence }) => sequence === 1))).toMatchInlineSnapshot(`
    "a → b t1 snapshot #1 of 6.1, part 1: y
    b → a t1 has 2 of snapshot #1"
  `);
  expect(parts(group.tick('a', 3))).toContain('b restores "xyz"');
});

test('a node that restarts is sent the snapshot from its start', () => {
  const { group } = loading(2);
  group.restart('b');
  expect(parts(group.tick('a', 3))).toMatchInlineSnapshot(`
    "a → b t1 snapshot #1 of 6.1, part 2: z
    a → b t1 snapshot #2 of 6.1, part 0: x
    a → b t1 snapshot #2 of 6.1, part 1: y
    a → b t1 snapshot #2 of 6.1, part 2: z
    a → b t1 snapshot #2 of 6.1, part 3: the end
    b restores "xyz""
  `);
});

test('a first chunk that comes again after a restart does not stall the snapshot', () => {
  const { group } = loading(2);
  group.restart('b');
  group.deliver(group.sent.find(({ sequence }) => sequence === 0));
  expect(parts(group.tick('a', 3))).toContain('b restores "xyz"');
});

test('a late chunk of an earlier attempt does not undo the present one', () => {
  const { group } = loading(1);
  group.restart('b');
  group.loses = ({ sequence }) => sequence === 2;
  group.tick('a', 3);
  group.heal();
  group.deliver(group.sent.find(({ sequence }) => sequence === 0));
  expect(parts(group.tick('a', 3))).toMatchInlineSnapshot(`
    "a → b t1 snapshot #2 of 6.1, part 2: z
    a → b t1 snapshot #2 of 6.1, part 3: the end
    b restores "xyz""
  `);
});

test('a snapshot that comes again does not take back later entries', () => {
  const { group } = loading();
  group.propose('a', 'u');
  for (const part of group.sent.filter(({ type }) => type === 'snapshot')) group.deliver(part);
  group.tick('a');
  expect(group.nodes.b.state.join('')).toBe('xyzu');
});

test('a chunk is not sent again while it may still be crossing a slow link', () => {
  const { group } = loading(2);
  // Only the heartbeats that were ahead of the chunk are answered.
  group.tick('a');
  group.cutOff('b');
  expect(parts(group.tick('a', 10))).toBe('');
});

test('a node that stays silent no longer holds the log back, and is sent a newer snapshot', () => {
  const { group } = loading(2);
  group.cutOff('b');
  group.propose('a', 'uv');
  group.tick('a', 40);
  group.heal();
  expect(parts(group.tick('a'))).toMatchInlineSnapshot(`
    "a → b t1 snapshot #2 of 8.1, part 0: x
    a → b t1 snapshot #2 of 8.1, part 1: y
    a → b t1 snapshot #2 of 8.1, part 2: z
    a → b t1 snapshot #2 of 8.1, part 3: u
    a → b t1 snapshot #2 of 8.1, part 4: v
    a → b t1 snapshot #2 of 8.1, part 5: the end
    b restores "xyzuv""
  `);
});
