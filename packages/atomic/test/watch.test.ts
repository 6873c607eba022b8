import { AsyncLocalStorage } from 'node:async_hooks';
import { expect, test } from 'vitest';
import { mapKind } from '../src/maps/kind.js';
import { PrefixIndex } from '../src/maps/prefix-index.js';
import { simulateGroup } from './group.js';

function watch(map, options) {
  const events = [];
  const stop = map.watch((event) => events.push(event), options);
  const brief = () => events.map(({ type, key, value }) => [type, key, value].join(' ').trim());
  return { events, stop, brief };
}

const alone = (options) => simulateGroup({ size: 1, voters: 1, ...options });

test('every member hears the same changes in the order of the log, with a seat or without', async () => {
  const { members, settle, network } = await simulateGroup({ size: 5 });
  await settle(Promise.all(members.map(({ ready }) => ready)));
  const watched = members.map(({ keys }) => watch(keys));
  const { keys } = members[0];
  const { version } = await settle(keys.set('a', 1));
  await settle(keys.setIfAbsent('a', 2));
  await settle(keys.increment('a'));
  await settle(keys.updateMany(['a', 'b'], () => [undefined, 3]));
  await settle(keys.take('b'));
  await settle(keys.delete('b'));
  await settle(members[0].createAtomicMap('other').set('a', 1));
  await network.run(500);
  for (const [at, { events }] of watched.entries()) {
    const local = at === 0;
    expect(events).toEqual([
      { type: 'set', key: 'a', value: 1, version, local },
      { type: 'set', key: 'a', value: 2, version: version + 1, local },
      { type: 'delete', key: 'a', version: version + 1, local },
      { type: 'set', key: 'b', value: 3, version: version + 2, local },
      { type: 'delete', key: 'b', version: version + 2, local },
    ]);
  }
});

test('a watch that begins before the founding misses nothing', async () => {
  const { add, settle } = await simulateGroup({ size: 0, voters: 1 });
  const { keys } = add();
  const { brief } = watch(keys);
  await settle(Promise.all([keys.set('a', 1), keys.delete('a')]));
  expect(brief()).toEqual(['set a 1', 'delete a']);
});

test('a key that expires is reported once, and a lifetime that is over is a delete', async () => {
  const { members, settle, network } = await simulateGroup();
  const watched = members.map(({ keys }) => watch(keys));
  const { keys } = members[1];
  await settle(keys.set('a', 1, { ttl: 100 }));
  await network.run(3000);
  await settle(keys.set('b', 1, { ttl: 100 }));
  await network.run(150);
  await settle(keys.set('b', 2));
  await settle(keys.set('b', 3, { ttl: 0 }));
  await settle(keys.set('c', 3, { ttl: 0 }));
  await network.run(3000);
  for (const { brief } of watched) {
    expect(brief()).toEqual(['set a 1', 'expire a', 'set b 1', 'expire b', 'set b 2', 'delete b']);
  }
});

test('initial gives what is there under the prefix, and then the changes, however many there are', async () => {
  const { members, settle, network } = await alone();
  const [{ keys }] = members;
  const names = Array.from({ length: 5000 }, (_, n) => `b:${String(n).padStart(4, '0')}`);
  await settle(Promise.all(['a', 'b', 'c', ...names].map((key) => keys.set(key, 0))));
  const earlier = watch(keys);
  const { brief } = watch(keys, { prefix: 'b:', initial: true });
  await settle(Promise.all([keys.set('b:4999', 1), keys.set('c', 1)]));
  await network.run(100);
  expect(brief()).toEqual([...names.map((key) => `set ${key} 0`), 'set b:4999 1']);
  expect(earlier.brief()).toEqual(['set b:4999 1', 'set c 1']);
});

test('a watch ends by its function or its signal, even within a listener', async () => {
  const { members, settle } = await alone();
  const [{ keys, atomic }] = members;
  const ending = new AbortController();
  const first = watch(keys, { signal: ending.signal });
  const never = watch(keys, { signal: AbortSignal.abort() });
  let late;
  const stop = keys.watch(() => {
    stop();
    ending.abort();
    late = watch(keys);
  });
  await settle(keys.set('a', 1));
  await settle(keys.set('b', 1));
  expect([first, never, late].map(({ brief }) => brief())).toEqual([['set a 1'], [], ['set b 1']]);
  late.stop();
  late.stop();
  expect(atomic.stats().watchers).toBe(0);
  await settle(keys.set('c', 1));
  expect(atomic.partOf(mapKind).observer).toBeUndefined();
});

test('each listener has its own context and its own copy, and harms no other', async () => {
  const { members, settle } = await alone();
  const [{ keys }] = members;
  const storage = new AsyncLocalStorage();
  const seen = [];
  keys.watch(({ value }) => {
    value.push('changed');
    throw new Error('thrown');
  });
  keys.watch(() => Promise.reject(new Error('rejected')));
  keys.watch(() => new Promise(() => {}));
  storage.run('watcher', () => keys.watch(({ value }) => seen.push([storage.getStore(), value])));
  await settle(storage.run('writer', () => keys.set('a', [1])));
  await settle(keys.set('a', [2]));
  expect(seen).toEqual([
    ['watcher', [1]],
    ['watcher', [2]],
  ]);
});

test.for(['follower', 'none'])(
  'after a snapshot, a member with the role %s reports the net change to each key',
  async (role) => {
    const { members, settle, network, cutOff, withRole } = await simulateGroup({ size: 4 });
    const [behind] = withRole(role);
    const { keys } = members.find((it) => it !== behind);
    for (const key of ['changed', 'deleted', 'same']) await settle(keys.set(key, 1));
    await settle(keys.set('expired', 1, { ttl: 10_000 }));
    await network.run(200);
    const { brief } = watch(behind.keys);
    const waiting = behind.keys.waitFor('new', { timeout: 300_000 });
    await network.run(100);
    const skips = [];
    behind.atomic.watch(({ type }) => skips.push(type));
    cutOff(behind);
    await network.run(30_000);
    await settle(keys.delete('deleted'));
    await settle(keys.set('new', 1));
    for (let n = 0; n < 300; n++) await settle(keys.set('changed', 'x'.repeat(10_000)));
    await settle(keys.set('changed', 2));
    network.heal();
    expect(await settle(waiting)).toMatchObject({ value: 1 });
    await network.run(1000);
    expect(skips).toContain('restored');
    expect(brief()).toEqual(['set changed 2', 'delete deleted', 'expire expired', 'set new 1']);
  },
);

test("a member whose group loses to another reports that group's keys", async () => {
  const { add, settle, network, seated } = await simulateGroup({ size: 0, voters: 1 });
  const winner = add();
  await settle(winner.keys.set('theirs', 1));
  const loser = add({ seeds: [] });
  await settle(loser.keys.set('ours', 1));
  const { brief } = watch(loser.keys);
  await settle(loser.join([winner.host.address]));
  await seated();
  await network.run(3000);
  expect(brief()).toEqual(['delete ours', 'set theirs 1']);
});

test('copies that are kept from the events end up right, through crashes and a recovery', async () => {
  const { members, running, add, crash, seated, settle, network, withRole } = await simulateGroup({
    size: 5,
  });
  const copies = new Map();
  function mirror(member) {
    const copy = new Map();
    const apply = ({ type, key, value }) =>
      type === 'set' ? copy.set(key, value) : copy.delete(key);
    member.keys.watch(apply, { initial: true });
    copies.set(member, copy);
  }
  let count = 0;
  async function churn() {
    const { keys } = running()[0];
    for (let n = 0; n < 30; n++) {
      const key = `${count++ % 17}`;
      await settle(
        n % 4 === 0 ? keys.delete(key) : keys.set(key, count, { ttl: n % 5 ? null : 200 }),
      );
    }
  }
  members.forEach(mirror);
  await churn();
  crash(...withRole('leader'));
  mirror(add());
  await churn();
  await seated();
  crash(...withRole('leader', 'follower'));
  const [survivor] = running();
  await network.until(() => survivor.atomic.recoveryPlan(), 60_000);
  await settle(survivor.recoverQuorum());
  mirror(add());
  await churn();
  await network.run(3000);
  const { items } = await settle(survivor.keys.page());
  expect(items.length).toBeGreaterThan(5);
  for (const member of running()) expect(copies.get(member)).toEqual(new Map(items));
});

test('watchers are limited, and bad input is refused', async () => {
  const { members } = await alone({ limits: { maxWatchers: 2 } });
  const [{ keys }] = members;
  const codeOf = (code) => expect.objectContaining({ code });
  expect(() => keys.watch('listener')).toThrow(codeOf('INVALID_OPTION'));
  expect(() => watch(keys, { prefix: 1 })).toThrow(codeOf('INVALID_OPTION'));
  expect(() => watch(keys, { prefixes: '' })).toThrow(codeOf('INVALID_OPTION'));
  const [{ stop }] = [watch(keys), watch(keys)];
  expect(() => watch(keys)).toThrow(codeOf('TOO_MANY_WATCHERS'));
  stop();
  expect(() => watch(keys)).not.toThrow();
});

test('a key finds its watchers among many, by each prefix that it has', () => {
  const index = new PrefixIndex();
  for (let n = 0; n < 10_000; n++) index.add(`user:${n}`, n);
  index.add('', 'all');
  index.delete('user:12', 12);
  expect([...index.matching('user:123:name')]).toEqual([1, 123, 'all']);
  expect([...index.matching('user:1')]).toEqual([1, 'all']);
});
