import { describe, expect, test } from 'vitest';
import { newDataDir } from '../../support/folders.js';
import {
  bothWays,
  type Member,
  startCluster,
  startVersion,
  withAndWithoutSecret,
} from '../../support/versions.js';
import { contentsOf, fill, filled } from './sample.js';

const patiently = { timeout: 30_000 };

/** Makes a call on an atomic map. */
const call = (member: Member, name: string, ...args: unknown[]) =>
  member.run((db, name, args) => db.createAtomicMap('keys')[name](...args), name, args);

async function seated(members: Member[]) {
  const ids = await Promise.all(members.map(({ run }) => run((db) => db.id)));
  for (const { run } of members) {
    await expect.poll(() => run((db) => db.quorum().voters.toSorted())).toEqual(ids.toSorted());
  }
}

/** The folder of a group that the release founded, and that can therefore go back to it. */
async function releasedFolder() {
  const dataDir = newDataDir();
  const founder = await startVersion('released', { dataDir, voters: 1 });
  await call(founder, 'get', 'k', patiently);
  await founder.close();
  return dataDir;
}

/** With one seat, the first member leads for certain, and the other must ask it. */
async function leaderAndCaller(from, to, options = {}) {
  const leader = await startVersion(from, { voters: 1, ...options });
  await seated([leader]);
  return [leader, await startVersion(to, { voters: 1, join: leader.address })];
}

test.each(bothWays)('a %s leader answers each atomic call of a %s member', async (from, to) => {
  const [leader, caller] = await leaderAndCaller(from, to);
  const { version } = await call(caller, 'set', 'a', { at: new Date(1) }, patiently);
  expect(await call(caller, 'setIfAbsent', 'a', 2)).toEqual({
    won: false,
    value: { at: new Date(1) },
    version,
  });
  expect(await call(caller, 'compareAndSet', 'a', version, 3)).toMatchObject({ won: true });
  expect(await call(caller, 'compareAndSet', 'a', version, 4)).toMatchObject({ won: false });
  await caller.run((db) => db.createAtomicMap('keys').update('a', (value) => value * 10));
  expect(await call(leader, 'get', 'a')).toMatchObject({ value: 30 });
  expect(await call(caller, 'increment', 'b', 5)).toMatchObject({ count: 5 });
  expect(await call(caller, 'page')).toMatchObject({
    items: Object.entries({ a: 30, b: 5 }),
  });
  expect(await call(caller, 'take', 'a')).toBe(30);
  expect(await call(leader, 'take', 'a')).toBeUndefined();
  expect(await call(caller, 'delete', 'b')).toBe(true);
  await call(caller, 'set', 'brief', true, { ttl: 200 });
  await expect.poll(() => call(caller, 'page')).toMatchObject({ items: [] });
  for (const member of [caller, leader]) await member.close();
});

test.each(bothWays)("a lease outlasts a %s leader's hand-over to a %s one", async (from, to) => {
  const [leader, holder] = await leaderAndCaller(from, to, { dataDir: await releasedFolder() });
  const acquire = async (db, wait) => {
    globalThis.lease = await db.acquireLease('job', { ttl: 60_000, wait });
    return lease?.fence;
  };
  const fence = await holder.run(acquire, 30_000);
  expect(await leader.run(acquire, 0)).toBeUndefined();
  await leader.close();

  const rival = await startVersion(from, { voters: 1, join: holder.address });
  expect(await rival.run(acquire, 0)).toBeUndefined();
  const waiting = rival.run(acquire, 30_000);
  expect(await holder.run(() => lease.held)).toBe(true);
  await holder.run(() => lease.release());
  expect(await waiting).toBeGreaterThan(fence);
  for (const member of [rival, holder]) await member.close();
});

test('a released member holds and waits for a lease in a group that keeps lines', async () => {
  const members = await leaderAndCaller('current', 'released');
  const acquire = async (db) => {
    globalThis.lease = await db.acquireLease('job', { ttl: 60_000, wait: 30_000 });
    return lease.fence;
  };
  let fence = await members[0].run(acquire);
  for (const [holder, waiter] of [members, members.toReversed()]) {
    const waiting = waiter.run(acquire);
    await holder.run(() => lease.release());
    expect(await waiting).toBeGreaterThan(fence);
    fence = await waiting;
  }
  for (const member of members.toReversed()) await member.close();
});

describe.each(withAndWithoutSecret)('%s', (_, secret) => {
  test.each(bothWays)('two %s voters and a %s one survive a crash', async (from, to) => {
    const options = { ...secret, voters: 3 };
    const members = await startCluster([from, from, to], options);
    await seated(members);
    const claims = await Promise.all(
      members.map((member, index) => call(member, 'setIfAbsent', 'k', index, patiently)),
    );
    const winner = claims.findIndex(({ won }) => won);
    expect(claims).toMatchObject(members.map((_, at) => ({ won: at === winner, value: winner })));

    // The majority that is left has one voter of each version.
    const [doomed, writer, reader] = members;
    await doomed.crash();
    expect(await call(writer, 'increment', 'n', 1, patiently)).toMatchObject({ count: 1 });
    await writer.run((db, patiently) => {
      db.createMap('flags').set('beta', true);
      return db.flush({ peers: 'majority', ...patiently });
    }, patiently);
    await reader.run((db, patiently) => db.sync(patiently), patiently);
    expect(await reader.run((db) => db.createMap('flags').get('beta'))).toBe(true);

    const newcomer = await startVersion(to, { ...options, join: writer.address });
    await seated([writer, reader, newcomer]);
    expect(await call(newcomer, 'get', 'k', patiently)).toMatchObject({ value: winner });
    for (const member of [newcomer, reader, writer]) await member.close();
  });
});

test.each(bothWays)("a %s voter's folder is opened by a %s one, and back", async (from, to) => {
  const options = { dataDir: await releasedFolder(), voters: 1 };
  const first = await startVersion(from, options);
  await first.run(fill);
  const { version } = await call(first, 'set', 'k', 'first', patiently);
  await first.close();

  const second = await startVersion(to, options);
  expect(await second.run(contentsOf)).toEqual(filled);
  expect(await call(second, 'compareAndSet', 'k', version, 'second', patiently)).toMatchObject({
    won: true,
  });
  await second.close();

  const third = await startVersion(from, options);
  expect(await call(third, 'get', 'k', patiently)).toMatchObject({ value: 'second' });
  await third.close();
});

test('updateMany waits for the last released member, and then ends the way back', async () => {
  const options = { dataDir: await releasedFolder(), voters: 1 };
  const [current, released] = await leaderAndCaller('current', 'released', options);
  await call(released, 'set', 'a', 1, patiently);
  const move = (options) =>
    current.run(
      (db, options) =>
        db.createAtomicMap('keys').updateMany(['a', 'b'], ([a, b]) => [b, a], options),
      options,
    );
  await expect(move({ timeout: 1000 })).rejects.toMatchObject({
    code: 'NO_QUORUM',
    message: expect.stringContaining('needs level 2'),
  });
  await released.close();
  await move(patiently);
  await current.close();

  const again = await startVersion('current', options);
  expect(await call(again, 'page', patiently)).toMatchObject({ items: [['b', 1]] });
  await again.close();
  await expect(startVersion('released', options)).rejects.toThrow(/Run a newer release/);
});

test.each(['released', 'current'])(
  'beside the release, with a %s leader, an update keeps its expiry and a wait finds its key',
  async (leads) => {
    const members = await leaderAndCaller('released', 'current');
    const [released, current] = members;
    if (leads === 'current') {
      await call(current, 'get', 'k', patiently);
      await released.close();
      await seated([current]);
      members[0] = await startVersion('released', { voters: 1, join: current.address });
    }
    const [other] = members;
    await call(other, 'set', 'k', 1, { ttl: 60_000, ...patiently });
    const { expiresAt } = await call(other, 'get', 'k');
    await current.run((db) => db.createAtomicMap('keys').update('k', (n) => n + 1));
    expect(await call(other, 'get', 'k')).toMatchObject({ value: 2, expiresAt });

    const waiting = call(current, 'waitFor', 'late', { timeout: 3000 });
    await expect.poll(() => current.run((db) => db.stats().atomic.waitingCalls)).toBe(1);
    await call(other, 'set', 'late', 1);
    expect(await waiting).toMatchObject({ value: 1 });
  },
);
