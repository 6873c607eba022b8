import { AsyncLocalStorage } from 'node:async_hooks';
import { describe, expect, test } from 'vitest';
import { reachableBytes } from '../../../test/support/memory.js';
import { simulate } from './cluster.js';

const online = (member) => member.createPresence('online');
const keysOn = (member) => [...online(member).keys()];

/** Gives the list of what it hears, as "join ann 1,2". */
function listen(member, options) {
  const heard = [];
  const hear = ({ type, key, entries }) =>
    heard.push(`${type} ${key} ${entries.map(({ value }) => value)}`.trim());
  online(member).watch(hear, options);
  return heard;
}

async function alone(options) {
  const { start, network } = await simulate();
  const member = start(options);
  await network.settle(member.ready);
  return { member, network, presence: online(member) };
}

const failure = (code) => expect.objectContaining({ code });

describe('on one member', () => {
  test('a key joins with its first entry, and leaves with its last', async () => {
    const { member, presence, network } = await alone();
    const heard = listen(member);
    const first = presence.track('ann', 1);
    {
      using second = presence.track('ann', 2);
      second.update(3);
      second.update(3);
      expect(presence.get('ann')).toEqual([1, 3].map((value) => ({ value, member: member.id })));
      expect([presence.size, presence.has('ann')]).toEqual([1, true]);
    }
    first.leave();
    first.leave();
    first.update(4);
    expect(heard).toEqual([]);
    await network.run(1);
    expect(heard).toEqual([
      'join ann 1',
      'update ann 1,2',
      'update ann 1,3',
      'update ann 1',
      'leave ann',
    ]);
    expect([presence.size, presence.has('ann'), presence.get('ann')]).toEqual([0, false, []]);
    expect(member.stats().presence).toMatchObject({ trackedBytes: 0, entries: 0, names: [] });
  });

  test('watches with overlapping prefixes each hear their own keys, until they end', async () => {
    const { member, presence, network } = await alone();
    const ending = new AbortController();
    const options = [{}, { prefix: 'a' }, { prefix: 'a', signal: ending.signal }, { prefix: 'ab' }];
    const heard = options.map((it) => listen(member, it));
    presence.track('a');
    await network.run(1);
    ending.abort();
    for (const key of ['ab', 'b']) presence.track(key);
    await network.run(1);
    expect(heard.map((it) => it.join())).toEqual([
      'join a,join ab,join b',
      'join a,join ab',
      'join a',
      'join ab',
    ]);
  });

  test('a presence for each room is freed, even with a schema', async () => {
    const { member } = await alone();
    const schema = { '~standard': { validate: (value) => ({ value }) } };
    const open = (_, room) => new WeakRef(member.createPresence(`room${room}`, { schema }));
    const handles = Array.from({ length: 3000 }, open);
    await new Promise(setImmediate);
    reachableBytes();
    expect(handles.filter((it) => it.deref()).length).toBeLessThan(1010);
  });

  test('keys, pages and watches keep to their name and prefix', async () => {
    const { member, presence, network } = await alone();
    for (const key of ['b/2', 'a', 'b/1', 'c']) presence.track(key);
    const ending = new AbortController();
    const heard = listen(member, { prefix: 'b/', initial: true, signal: ending.signal });
    member.createPresence('other').track('b/0');
    presence.track('b/3');
    presence.track('d');
    await network.run(1);
    presence.track('b/4');
    ending.abort();
    await network.run(1);
    expect(heard).toEqual(['join b/1', 'join b/2', 'join b/3']);
    expect([...presence.keys({ prefix: 'b/' })]).toEqual(['b/1', 'b/2', 'b/3', 'b/4']);
    const entries = [{ value: undefined, member: member.id }];
    const page = (after) => presence.page({ prefix: 'b/', after, limit: 2 });
    expect(await page('a')).toEqual({
      items: [
        ['b/1', entries],
        ['b/2', entries],
      ],
      next: 'b/2',
    });
    expect(await page('b/2')).toEqual({
      items: [
        ['b/3', entries],
        ['b/4', entries],
      ],
    });
  });

  test('a listener runs in its own context, and what it throws is logged', async () => {
    const { member, presence, network } = await alone();
    const storage = new AsyncLocalStorage();
    const contexts = [];
    presence.watch(() => JSON.parse('{'));
    presence.watch(async () => JSON.parse('{'));
    storage.run('watcher', () => presence.watch(() => contexts.push(storage.getStore())));
    storage.run('tracker', () => presence.track('ann'));
    await network.run(1);
    expect(contexts).toEqual(['watcher']);
    expect(member.log.said('a listener threw')).toHaveLength(2);
  });

  test('a crowded key and a long loop give few changes, which end right', async () => {
    const { member, presence, network } = await alone();
    const heard = listen(member);
    for (let count = 0; count < 5000; count++) presence.track('room', 0);
    await network.run(1);
    expect(heard).toHaveLength(33);
    expect(heard.at(-1).split(',')).toHaveLength(5000);
    for (let count = 0; count < 50_000; count++) presence.track('ann').leave();
    await network.run(1);
    expect(heard.length).toBeLessThan(25_000);
    expect(heard.at(-1)).toBe('leave ann');
  });

  test('the first schema checks every value, also for a later opening', async () => {
    const { member } = await alone();
    const validate = (it) => (it > 0 ? { value: it * 2 } : { issues: [{ message: 'too low' }] });
    const schema = { '~standard': { validate } };
    member.createPresence('checked', { schema });
    const presence = member.createPresence('checked');
    const tracked = presence.track('ann', 1);
    expect(() => tracked.update(0)).toThrow(failure('INVALID_VALUE'));
    expect(() => presence.track('bob')).toThrow(failure('INVALID_VALUE'));
    expect([presence.size, presence.get('ann')[0].value]).toEqual([1, 2]);
    online(member);
    expect(() => member.createPresence('online', { schema })).toThrow(
      failure('COLLECTION_MISMATCH'),
    );
  });

  test.each([
    ['INVALID_KEY', (presence) => presence.track(7)],
    ['KEY_TOO_LARGE', (presence) => presence.track('k'.repeat(9000))],
    ['INVALID_VALUE', (presence) => presence.track('k', () => {})],
    ['STORE_FULL', (presence) => presence.track('k', 'v'.repeat(100))],
    ['STORE_FULL', (presence) => presence.track('k').update('v'.repeat(100))],
    ['TOO_MANY_TRACKED_KEYS', (presence) => ['a', 'a', 'b'].map((key) => presence.track(key))],
    ['TOO_MANY_WATCHERS', (presence) => [1, 2].map(() => presence.watch(() => {}))],
    ['INVALID_OPTION', (presence) => presence.watch(() => {}, { prefx: 'a' })],
    ['INVALID_OPTION', (_, member) => member.createPresence('')],
    ['INVALID_OPTION', (_, member) => member.createPresence('p', { ttl: 5 })],
  ])('bad input gives %s', async (code, call) => {
    const limits = { maxTrackedKeys: 2, maxTrackedBytes: 100, maxWatchers: 1 };
    const { presence, member } = await alone({ limits });
    expect(() => call(presence, member)).toThrow(failure(code));
  });

  test('a closed member tracks nothing, and a late leave does no harm', async () => {
    const { member, presence, network } = await alone();
    const tracked = presence.track('ann');
    await network.settle(member.close());
    tracked.leave();
    expect(presence.size).toBe(0);
    expect(() => presence.track('bob')).toThrow(failure('CLOSED'));
  });
});

describe('among members', () => {
  async function tracking(conditions) {
    const cluster = await simulate({ size: 3, ...conditions });
    const { members, network } = cluster;
    const tracked = members.map((member, at) => online(member).track('abc'[at], at));
    await network.until(() => members.every((member) => online(member).size === 3), 1000);
    return { ...cluster, tracked };
  }

  test("each shows a key's entries alike, and none is a record", async () => {
    const { members, network } = await tracking();
    for (const member of members) online(member).track('ann', { at: new Date(5) });
    await network.run(100);
    const ids = members.map(({ id }) => id).sort();
    for (const member of members) {
      const entries = ids.map((id) => ({ member: id, value: { at: new Date(5) } }));
      expect(online(member).get('ann')).toEqual(entries);
      expect(member.stats().store.writes).toBe(0);
    }
  });

  test.each([
    ['crashes', (member, network) => network.crash(member.host), 2000],
    ['closes', (member) => member.close(), 200],
    ['leaves', (member) => member.leave(), 200],
  ])('a member that %s leaves nothing', async (_, end, limitMs) => {
    const { members, network } = await tracking();
    const [a, b, c] = members;
    const heard = listen(a);
    end(c, network);
    await network.until(() => [a, b].every((it) => it.stats().presence.entries === 2), limitMs);
    await network.run(60_000);
    expect(heard).toEqual(['leave c']);
  });

  test('a member that has left shows its own entries, and all once it joins again', async () => {
    const { members, network } = await tracking();
    const [a, , c] = members;
    await network.settle(c.leave());
    expect(keysOn(c)).toEqual(['c']);
    await network.settle(c.join(a.address));
    await network.until(() => members.every((member) => online(member).size === 3), 5000);
  });

  test('a link that breaks hides nobody, and the next brings what changed meanwhile', async () => {
    const { members, network, tracked } = await tracking();
    const [a, b] = members;
    const gone = online(b).track('gone');
    await network.run(100);
    const heard = listen(a);
    const { opened } = a.stats().links;
    network.resetLinks(a.host, b.host);
    gone.leave();
    tracked[1].update(7);
    await network.run(30_000);
    expect(a.stats().links.opened).toBeGreaterThan(opened);
    expect(heard).toEqual(['update b 7', 'leave gone']);
  });

  test('a key that passes from one entry to the next never leaves', async () => {
    const { members, network, tracked } = await tracking();
    const [a, b] = members;
    const heard = listen(a);
    const second = online(b).track('b', 5);
    tracked[1].leave();
    online(b).track('b', 6);
    second.leave();
    await network.run(100);
    expect(heard).toEqual(['update b 1,6', 'update b 6']);
  });

  test('each side of a cut shows its own, and all show again after it', async () => {
    const { members, network } = await tracking();
    const [a, b, c] = members;
    const heard = listen(a);
    network.partition([a.host, b.host], [c.host]);
    await network.run(30_000);
    expect(members.map(keysOn)).toEqual([['a', 'b'], ['a', 'b'], ['c']]);
    network.heal();
    await network.until(() => members.every((member) => online(member).size === 3), 60_000);
    expect(heard).toEqual(['leave c', 'join c 2']);
  });

  test('a newcomer that is ready shows everyone, also those of a member that is not its seed', async () => {
    const { members, network, start } = await tracking({ delayMs: [5, 20] });
    const [a, b] = members;
    for (let count = 0; count < 10_000; count++) online(b).track(`user-${count}`);
    await network.run(1000);
    const newcomer = start({ seeds: [a.address] });
    expect(await network.settle(newcomer.ready.then(() => online(newcomer).size))).toBe(10_003);
  });

  test('a frozen member holds a newcomer up only for a time', async () => {
    const { members, network, start } = await tracking();
    const [a, , c] = members;
    network.pause(c.host, 60_000);
    const newcomer = start({ seeds: [a.address] });
    await network.settle(newcomer.ready, 2500);
    expect(keysOn(newcomer)).toEqual(['a', 'b']);
    const [line] = newcomer.log.said('stopped waiting for the presence of silent members');
    expect(line.members).toEqual([c.id]);
  });

  test('with 100,000 entries that keep changing, what waits for a slow peer is bounded', async () => {
    const { members, network } = await simulate({ size: 2, linkBytesPerSecond: 200_000 });
    const [a, b] = members;
    const presence = online(a);
    const tracked = Array.from({ length: 100_000 }, (_, at) => presence.track(`user-${at}`, 0));
    for (let round = 1; round <= 5; round++) {
      await network.run(100);
      for (const [at, entry] of tracked.entries()) {
        entry.leave();
        tracked[at] = presence.track(`user-${at}`, round);
      }
      expect(a.stats().presence.unsent).toBeGreaterThan(100_000);
      expect(a.stats().presence.unsent).toBeLessThanOrEqual(300_001);
    }
    await network.until(() => a.stats().presence.unsent === 0, 120_000);
    await network.run(20_000);
    expect(b.stats().presence).toMatchObject({ keys: 100_000, entries: 100_000 });
    expect(online(b).get('user-99999')).toEqual([{ value: 5, member: a.id }]);
    network.crash(a.host);
    await network.until(() => online(b).size === 0, 30_000);
  }, 60_000);
});
