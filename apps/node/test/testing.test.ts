import { expect, test } from 'vitest';
import { createCluster } from '../src/testing.js';

const flags = (member) => member.createMap('flags');

test('the sides of a partition differ until it heals', async () => {
  const cluster = await createCluster();
  const [a, b, c] = cluster.members;
  cluster.partition(a);
  flags(a).set('left', 1);
  flags(b).set('right', 2);
  await cluster.converge([b, c]);
  await cluster.advance(30_000);
  expect([[...flags(a).keys()], [...flags(c).keys()]]).toEqual([['left'], ['right']]);
  await expect(cluster.converge(undefined, 1_000)).rejects.toMatchObject({
    code: 'TIMEOUT',
    message: expect.stringMatching(/member-1 did not see member-2 alive.*seed 1/),
  });
  cluster.heal();
  await cluster.converge();
  expect(cluster.members.map((it) => flags(it).size)).toEqual([2, 2, 2]);
});

test('entries expire on its clock, and it holds no socket or timer', async () => {
  const handles = () => process.getActiveResourcesInfo().filter((it) => /TCP|UDP|Timeout/.test(it));
  const before = handles().length;
  const cluster = await createCluster({ size: 2 });
  const [a, b] = cluster.members;
  flags(a).set('brief', 1, { ttl: 60_000 });
  expect(await cluster.waitFor(() => flags(b).get('brief'))).toBe(1);
  await cluster.advance(59_000);
  expect(flags(b).has('brief')).toBe(true);
  await cluster.advance(1_000);
  expect(flags(b).has('brief')).toBe(false);
  expect(handles().length).toBeLessThanOrEqual(before);
});

test.each([
  [true, ['stored']],
  [false, []],
])('with disk: %s, a restart finds %j', async (disk, keys) => {
  const cluster = await createCluster({ size: 1, member: { disk } });
  const [first] = cluster.members;
  flags(first).set('stored', 1);
  await cluster.waitFor(first.flush());
  flags(first).set('unstored', 2);
  const second = cluster.restart(first);
  await cluster.waitFor(second.ready);
  expect([...flags(second).keys()]).toEqual(keys);
  expect([second.address, cluster.members.length]).toEqual([first.address, 1]);
  expect(() => cluster.crash(first)).toThrow(expect.objectContaining({ code: 'UNKNOWN_MEMBER' }));
});

test('members come, pause, crash, leave and close', async () => {
  const cluster = await createCluster({ size: 4 });
  const [a, b, c, d] = cluster.members;
  const { id } = a.createSet('codes').add({});
  await cluster.waitFor(a.close());
  await cluster.waitFor(d.leave());
  const added = cluster.add({ tags: { role: 'new' } });
  await cluster.converge();
  expect(await cluster.waitFor(added.createSet('codes').take(id))).toMatchObject({ id });

  cluster.pause(c, 1_000);
  flags(b).set('key', 1);
  await cluster.advance(900);
  expect([flags(added).size, flags(c).size]).toEqual([1, 0]);
  cluster.crash(c);
  await cluster.waitFor(() => b.stats().members.dead === 1);
  expect(cluster.members.map((it) => it.address)).toEqual([b, d, added].map((it) => it.address));
});

test('a seed decides the run', async () => {
  const run = async (seed) => {
    const cluster = await createCluster({ seed, loss: 0.1 });
    cluster.configure({ delayMs: [50, 100] });
    const { id } = cluster.members[0].createSet('codes').add({});
    await cluster.converge();
    expect(cluster.elapsedMs).toBeGreaterThan(50);
    return [id, cluster.elapsedMs];
  };
  expect(await run(7)).toEqual(await run(7));
  expect(await run(7)).not.toEqual(await run(8));
});

test('wrong options and an async condition are refused', async () => {
  const refusal = (text) => ({ code: 'INVALID_OPTION', message: expect.stringContaining(text) });
  await expect(createCluster({ members: 3 })).rejects.toMatchObject(refusal('"members"'));
  await expect(createCluster({ size: 1.5 })).rejects.toMatchObject(refusal('"size"'));
  await expect(createCluster({ member: { port: 1 } })).rejects.toMatchObject(refusal('"port"'));
  await expect(createCluster({ member: { tags: 1 } })).rejects.toMatchObject(refusal('tags'));
  const cluster = await createCluster({ size: 0 });
  await expect(cluster.waitFor(async () => false)).rejects.toMatchObject(refusal('promise'));
});

test('a link can be slow', async () => {
  const cluster = await createCluster({ size: 2, linkBytesPerSecond: 10_000 });
  const [a, b] = cluster.members.map((member) => member.createMap('files'));
  a.set('large', 'x'.repeat(50_000));
  await cluster.advance(4_000);
  expect(b.has('large')).toBe(false);
  await cluster.waitFor(() => b.has('large'), 2_000);
});

test('its members have session maps, indexes, counters and topics', async () => {
  const cluster = await createCluster({ size: 2 });
  const [a, b] = cluster.members.map((db) => ({
    db,
    sessions: db.createSessionMap('s', { ttl: 600_000, indexes: { user: (it) => it.user } }),
    counters: db.createCounters('c', { window: 60_000 }),
  }));
  const heard = [];
  b.db.subscribe('t', (message) => heard.push(message));
  await cluster.waitFor(b.db.flush({ peers: 'all' }));
  a.db.publish('t', 'hello');
  a.sessions.set('k', { user: 'ann' });
  for (const { counters } of [a, b]) counters.increment('ann');
  await cluster.advance(100);
  expect([heard, b.counters.get('ann').count]).toEqual([['hello'], 2]);
  expect(b.sessions.deleteBy('user', 'ann')).toBe(1);
  await cluster.advance(60_000);
  expect([a.sessions.isDeleted('k'), a.counters.get('ann').count]).toEqual([true, 0]);
});

test('its members have atomic maps and leases, which a minority refuses', async () => {
  const cluster = await createCluster({ member: { voters: 3 } });
  const [a, b, c] = cluster.members;
  const claim = (db, key) => db.createAtomicMap('m').setIfAbsent(key, db.id);
  const contests = await cluster.waitFor(Promise.all([a, b, c].map((db) => claim(db, 'k'))));
  expect(contests.filter(({ won }) => won)).toHaveLength(1);
  const lease = await cluster.waitFor(a.acquireLease('job'));
  expect(await cluster.waitFor(b.acquireLease('job'))).toBeUndefined();

  cluster.partition([a], [b, c]);
  await cluster.advance(30_000);
  expect([lease.held, a.quorum().state]).toEqual([false, 'lost']);
  expect(await cluster.waitFor(claim(a, 'other').catch(({ code }) => code))).toBe('NO_QUORUM');
  expect((await cluster.waitFor(b.acquireLease('job'))).fence).toBeGreaterThan(lease.fence);
});

test('an atomic map is watched and waited on, in simulated time', async () => {
  const cluster = await createCluster({ member: { voters: 3 } });
  const [writer, reader] = cluster.members.map((db) => db.createAtomicMap('m'));
  const types = [];
  reader.watch(({ type }) => types.push(type));
  const waiting = reader.waitFor('k', { timeout: 60_000 });
  await cluster.advance(30_000);
  await cluster.waitFor(writer.set('k', 1, { ttl: 10_000 }));
  expect(await cluster.waitFor(waiting)).toMatchObject({ value: 1 });
  await cluster.advance(15_000);
  expect(types).toEqual(['set', 'expire']);
});
