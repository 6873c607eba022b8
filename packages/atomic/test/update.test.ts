import { AsyncLocalStorage } from 'node:async_hooks';
import { expect, test, vi } from 'vitest';
import * as z from 'zod';
import { simulateGroup } from './group.js';

const failureOf = (promise) => promise.catch((error) => error);

test("a member's updates of one key wait in line, and all succeed", async () => {
  const { withRole, settle, network } = await simulateGroup();
  network.configure({ delayMs: 10 });
  const [{ keys }] = withRole('follower');
  let runs = 0;
  const add = (count = 0) => {
    runs++;
    return count + 1;
  };
  const results = await settle(
    Promise.all(Array.from({ length: 600 }, () => keys.update('n', add))),
  );
  expect(results.map(({ value }) => value)).toEqual(Array.from({ length: 600 }, (_, at) => at + 1));
  expect(runs).toBe(600);
});

test('waiting updates share one write, and each has a version of its own', async () => {
  const { withRole, settle, network } = await simulateGroup();
  const [{ keys }] = withRole('follower');
  await settle(keys.set('list', []));
  network.configure({ delayMs: 10 });
  const startedAtMs = network.elapsedMs;
  const push = (item) => (list) => {
    list.push(item);
    return list;
  };
  const results = await settle(Promise.all([1, 2, 3].map((it) => keys.update('list', push(it)))));
  expect(network.elapsedMs - startedAtMs).toBeLessThan(50);
  const { version } = await settle(keys.get('list'));
  expect(results).toEqual([
    { value: [1], version: version - 2 },
    { value: [1, 2], version: version - 1 },
    { value: [1, 2, 3], version },
  ]);
});

test('among updates that share a write, a bad one fails alone, and each keeps its context', async () => {
  const { members, settle } = await simulateGroup();
  const counts = members[0].createAtomicMap('counts', { schema: z.number() });
  const context = new AsyncLocalStorage();
  const add = (count = 0) => count + context.getStore();
  const changes = [add, () => JSON.parse('{'), add, () => 'text', async (it) => add(it), add];
  const updates = changes.map((change, at) =>
    context.run(10 ** at, () => failureOf(counts.update('n', change))),
  );
  expect(await settle(Promise.all(updates))).toMatchObject([
    { value: 1 },
    { name: 'SyntaxError' },
    { value: 101 },
    { code: 'INVALID_VALUE' },
    { value: 10_101 },
    { value: 110_101 },
  ]);
});

test('no update reports what it made of a shared write that lost', async () => {
  const { members, settle } = await simulateGroup();
  const [{ keys }, other] = members;
  let rival;
  const first = keys.update('n', async (count = 0) => {
    rival ??= other.keys.set('n', 10);
    await rival;
    return count + 1;
  });
  const second = keys.update('n', (count) => {
    if (count < 10) throw new Error('Too little.');
    return count - 10;
  });
  expect(await settle(Promise.all([first, second]))).toMatchObject([{ value: 11 }, { value: 1 }]);
});

test('an async function sees only values that were stored', async () => {
  const { members, settle } = await simulateGroup();
  const [{ keys }, other] = members;
  const seen = [];
  let rival;
  const first = keys.update('n', async (count = 0) => {
    rival ??= other.keys.set('n', 10);
    await rival;
    return count + 1;
  });
  const second = keys.update('n', async (count) => seen.push(count) && count + 1);
  expect(await settle(Promise.all([first, second]))).toMatchObject([{ value: 11 }, { value: 12 }]);
  expect(seen).toEqual([11]);
});

test('a function that gives a promise runs once, behind a shared write', async () => {
  const { members, settle } = await simulateGroup();
  const [{ keys }] = members;
  const promising = vi.fn((count) => Promise.resolve(count + 1));
  const updates = [() => 1, promising].map((change) => keys.update('n', change));
  expect(await settle(Promise.all(updates))).toMatchObject([{ value: 1 }, { value: 2 }]);
  expect(promising).toHaveBeenCalledOnce();
});

test('slow functions that wait in line do not all run in one turn', async () => {
  const { members, settle, network } = await simulateGroup();
  const [{ keys, host }] = members;
  const monotonic = host.clock.monotonic;
  let busyMs = 0;
  host.clock.monotonic = () => monotonic() + busyMs;
  const instants = new Set();
  const slow = (count = 0) => {
    busyMs += 10;
    instants.add(network.elapsedMs);
    return count + 1;
  };
  const results = await settle(
    Promise.all(Array.from({ length: 20 }, () => keys.update('n', slow))),
  );
  expect(results.at(-1).value).toBe(20);
  expect(instants.size).toBeGreaterThanOrEqual(10);
});

test('in a full tier an update that frees room succeeds, though the next needs more', async () => {
  const { members, settle } = await simulateGroup({ limits: { maxAtomicBytes: 10_000 } });
  const [{ keys }] = members;
  await settle(keys.set('k', 'medium'));
  await settle(keys.set('large', 'x'.repeat(20_000)));
  const updates = ['tiny', 'far too long'].map((it) => failureOf(keys.update('k', () => it)));
  expect(await settle(Promise.all(updates))).toMatchObject([
    { value: 'tiny' },
    { code: 'STORE_FULL' },
  ]);
});

test('updates whose shared write gets no answer all say that it may have been applied', async () => {
  const { withRole, settle, cutOff } = await simulateGroup();
  const [member] = withRole('follower');
  await settle(member.keys.set('n', 0));
  const changes = [() => cutOff(member) ?? 1, () => 2, () => 3];
  const updates = changes.map((change) => failureOf(member.keys.update('n', change)));
  for (const error of await settle(Promise.all(updates)))
    expect(error.code).toBe('OUTCOME_UNKNOWN');
});

test('updates of one key on all members lose none, through a crash of the leader', async () => {
  const { members, settle, crash, withRole } = await simulateGroup({ size: 4 });
  const [leader] = withRole('leader');
  const callers = members.filter((it) => it !== leader).flatMap((it) => Array(10).fill(it));
  const seen = [];
  const work = async ({ keys }) => {
    for (let left = 5; left > 0; left--)
      if (seen.push((await keys.update('n', (count = 0) => count + 1)).value) === 40) crash(leader);
  };
  await settle(Promise.all(callers.map(work)));
  expect(seen.sort((a, b) => a - b)).toEqual(Array.from({ length: 150 }, (_, at) => at + 1));
});

test('a function that hangs ends at the timeout, and lets the next in', async () => {
  const { members, settle } = await simulateGroup();
  const [{ keys }] = members;
  const hung = failureOf(keys.update('k', () => new Promise(() => {}), { timeout: 1000 }));
  const hurried = failureOf(keys.update('k', () => 1, { timeout: 300 }));
  const patient = keys.update('k', (value = 'last') => value);
  expect(await settle(hurried)).toMatchObject({
    code: 'TIMEOUT',
    message: expect.stringMatching(/earlier updates/),
  });
  expect(await settle(hung)).toMatchObject({
    code: 'TIMEOUT',
    message: expect.stringMatching(/function did not return/),
  });
  expect(await settle(patient)).toMatchObject({ value: 'last' });
});

test('with no majority, the whole line says so within the timeout', async () => {
  const { members, settle, cutOff } = await simulateGroup();
  const [{ keys, host }] = members;
  cutOff(members[0]);
  const startedAtMs = host.clock.monotonic();
  const errors = await settle(
    Promise.all([1, 2, 3].map(() => failureOf(keys.update('k', () => 1)))),
  );
  expect(errors.map(({ code }) => code)).toEqual(['NO_QUORUM', 'NO_QUORUM', 'NO_QUORUM']);
  expect(host.clock.monotonic() - startedAtMs).toBeLessThan(5100);
});

test('transfers on all members keep their sum, and every function sees one instant', async () => {
  const { members, settle, crash, withRole } = await simulateGroup({ size: 4 });
  const accounts = ['a', 'b', 'c'];
  await settle(members[0].keys.updateMany(accounts, () => [100, 100, 100]));
  const [leader] = withRole('leader');
  const sums = new Set();
  const transfers = members
    .filter((it) => it !== leader)
    .flatMap(({ keys }, at) =>
      Array.from({ length: 20 }, () =>
        keys.updateMany([...accounts.slice(at), ...accounts.slice(0, at)], ([from, to, other]) => {
          sums.add(from + to + other);
          return [from - at - 1, to + at + 1, other];
        }),
      ),
    );
  await settle(Promise.race(transfers));
  crash(leader);
  await settle(Promise.all(transfers));
  expect([...sums]).toEqual([300]);
  const { keys } = members.find((it) => it !== leader);
  expect(await settle(keys.updateMany(accounts, (values) => values))).toEqual([140, 80, 80]);
});

test('undefined is a missing key both ways, and a key keeps its expiry', async () => {
  const { members, settle, network } = await simulateGroup();
  const [{ keys }] = members;
  await settle(Promise.all([keys.set('gone', 1), keys.set('brief', 2, { ttl: 5000 })]));
  const seen = [];
  const update = keys.updateMany(['gone', 'brief', 'new'], (values) => {
    seen.push(values);
    return [undefined, 3, 4];
  });
  expect([await settle(update), seen]).toEqual([[undefined, 3, 4], [[1, 2, undefined]]]);
  expect((await settle(keys.page())).items).toEqual([
    ['brief', 3],
    ['new', 4],
  ]);
  await network.run(5100);
  expect((await settle(keys.page())).items).toEqual([['new', 4]]);
});

test.each([
  ['throws', ['a', 'b'], () => JSON.parse('{'), { name: 'SyntaxError' }],
  ['returns too few', ['a', 'b'], () => [1], { code: 'INVALID_VALUE' }],
  ['returns a bad value', ['a', 'b'], () => [1, Symbol()], { code: 'INVALID_VALUE' }],
  ['names a key twice', ['a', 'a'], () => [1, 2], { code: 'INVALID_KEY' }],
  ['names no array', 'ab', () => [1, 2], { code: 'INVALID_KEY' }],
  [
    'names too many',
    Array.from({ length: 1001 }, (_, at) => `${at}`),
    (it) => it,
    { code: 'INVALID_KEY' },
  ],
  [
    'writes too much',
    ['a', 'b', 'c'],
    (it) => it.map(() => 'x'.repeat(800_000)),
    { code: 'VALUE_TOO_LARGE' },
  ],
])('an updateMany that %s writes nothing', async (_, names, change, error) => {
  const { members, settle } = await simulateGroup({ size: 1, voters: 1 });
  const [{ keys }] = members;
  expect(await settle(failureOf(keys.updateMany(names, change)))).toMatchObject(error);
  expect((await settle(keys.page())).items).toEqual([]);
});
