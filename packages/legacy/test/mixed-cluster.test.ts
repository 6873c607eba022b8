import { createServer } from '@uncorded/node';
import { expect, onTestFinished, test } from 'vitest';
import { startOriginal } from './stand-in.js';

function startMember(ttl, peers, port = 0) {
  const discovery = { type: 'static', options: peers.map(({ address }) => `http://${address}`) };
  const db = createServer({ host: '127.0.0.1', port, log: false, discovery });
  onTestFinished(() => db.close());
  return {
    db,
    sets: { keys: db.createSet('keys'), codes: db.createExpiringSet('codes', { ttl }) },
  };
}

async function startCluster(newCount, ttl = 600_000) {
  const old = await startOriginal({ keys: undefined, codes: ttl });
  const early = old.sets.keys.add('from before');
  const members = [];
  while (members.length < newCount) {
    const member = startMember(ttl, [old, ...members.map(({ db }) => db)]);
    await member.db.ready;
    expect(member.sets.keys.get(early.id)).toEqual(early);
    old.follow(member.db.address);
    members.push(member);
  }
  await expect.poll(() => old.readers.size).toBe(newCount);
  return { old, members, all: [old, ...members] };
}

const allShow = (processes, name, id, entry) =>
  expect
    .poll(() => processes.map(({ sets }) => sets[name].get(id)))
    .toEqual(processes.map(() => entry));

/** An add after all else in a set shows when the lines before it have been taken in. */
async function passLine(old, members, name) {
  const { id } = old.sets[name].add('last');
  await Promise.all(members.map(({ sets }) => sets[name].waitFor(id, { timeout: 30_000 })));
}

test.each([1, 3])('with %i new, adds and removals cross both ways, then stop', async (count) => {
  const { old, members, all } = await startCluster(count);
  for (const name of ['keys', 'codes']) {
    for (const adder of all) {
      for (const remover of [old, members.at(-1)]) {
        const entry = adder.sets[name].add({ text: 'é\r\n😀' });
        await allShow(all, name, entry.id, entry);
        remover.sets[name].remove(entry.id);
        await allShow(all, name, entry.id, undefined);
      }
    }
  }

  // Members compare states once a second, so two comparisons with no line make a long silence.
  const traffic = () =>
    JSON.stringify([old.counts, members.map(({ db }) => db.stats().store.stateHash)]);
  let last = { seen: '', atMs: 0 };
  const quietMs = () => {
    if (traffic() !== last.seen) last = { seen: traffic(), atMs: performance.now() };
    return performance.now() - last.atMs;
  };
  await expect.poll(quietMs).toBeGreaterThan(2_000);
  expect(old.counts.streamsServed).toBe(count);
});

test.each([1, 3])('with %i new, expiry crosses, and nothing comes back', async (count) => {
  const { old, members, all } = await startCluster(count, 2_000);
  const [{ sets }] = members;
  const ids = [
    old.sets.codes.add(1),
    old.sets.codes.add(2),
    sets.codes.add(3),
    sets.codes.add(4),
  ].map(({ id }) => id);
  await sets.codes.waitFor(ids[0]);
  sets.codes.remove(ids[0]);
  await expect.poll(() => Object.keys(old.sets.codes.adds), { interval: 2 }).toHaveLength(4);
  old.sets.codes.remove(ids[2]);
  await expect
    .poll(() => members.map((it) => it.sets.codes.state()))
    .toEqual(members.map(() => ({ adds: {}, removals: {} })));
  // Not by `get`, which would make the original forget them.
  const isExpired = ({ ts }) => Date.now() - ts >= 2_000;
  await expect.poll(() => Object.values(old.sets.codes.adds).every(isExpired)).toBe(true);

  const seen = [];
  for (const member of members)
    member.sets.codes.watch(({ type, key }) => type === 'set' && seen.push(key));
  await passLine(old, members, 'codes');
  expect(Object.keys(old.sets.codes.adds)).toHaveLength(5);
  expect(seen).toHaveLength(count);
  for (const id of ids) await allShow(all, 'codes', id, undefined);
  for (const member of members) expect(member.sets.codes.state().removals).toEqual({});
});

test('an entry with a short ttl of its own expires on the original too', async () => {
  const { old, members } = await startCluster(1);
  const { id } = members[0].sets.codes.add(1, { ttl: 1_500 });
  await expect.poll(() => old.sets.codes.adds[id]).toBeDefined();
  await allShow([old, ...members], 'codes', id, undefined);
});

test('an original is replaced by a new member on its address', async () => {
  const { old, members } = await startCluster(2);
  const imported = old.sets.codes.add('old');
  const issued = members[0].sets.codes.add('new');
  await allShow(members, 'codes', imported.id, imported);
  await allShow([old], 'codes', issued.id, issued);
  await old.stop();

  const successor = startMember(600_000, [old, ...members.map(({ db }) => db)], old.port);
  await successor.db.ready;
  expect(successor.sets.codes.get(imported.id)).toEqual(imported);
  for (const { db } of members) await expect.poll(() => db.stats().store.peers).toBe(2);
  expect(await successor.sets.codes.take(issued.id, { timeout: 30_000 })).toEqual(issued);
  await expect(successor.sets.codes.take(imported.id)).rejects.toMatchObject({
    code: 'ISSUER_UNREACHABLE',
  });
});

test('what a member writes just before it closes reaches the original', async () => {
  const { old, members } = await startCluster(1);
  await expect.poll(() => old.counts.linesRead).toBeGreaterThan(0);
  const entry = members[0].sets.keys.add('last words');
  await members[0].db.close();
  await allShow([old], 'keys', entry.id, entry);
  await expect.poll(() => old.readers.size).toBe(0);
});

test.each(['auth:tokens', 'a@b+c', 'app/tokens', '/', 'what?', '100%', 'a%20b'])(
  'a set named %s crosses both ways, and so does the one after it',
  async (name) => {
    const old = await startOriginal({ [name]: undefined, keys: undefined });
    const member = startMember(600_000, [old]);
    member.sets[name] = member.db.createSet(name);
    await member.db.ready;
    old.follow(member.db.address);
    for (const set of [name, 'keys']) {
      const entry = old.sets[set].add(1);
      await allShow([member], set, entry.id, entry);
      member.sets[set].remove(entry.id);
      await allShow([old], set, entry.id, undefined);
    }
  },
);

test('a removal that outlived its add on a restarted original still bars the token', async () => {
  const ttls = { keys: undefined, codes: 600_000 };
  const issuer = await startOriginal(ttls);
  const { id } = issuer.sets.codes.add('token');
  const spender = startMember(ttls.codes, [issuer]);
  await spender.db.ready;
  expect(spender.sets.codes.remove(id)).toBeDefined();

  const restarted = await startOriginal(ttls);
  restarted.follow(spender.db.address);
  await expect.poll(() => restarted.sets.codes.toJSON()).toEqual(spender.sets.codes.state());
  await spender.db.close();

  await issuer.stop();
  const successor = startMember(ttls.codes, [restarted, issuer]);
  await passLine(restarted, [successor], 'codes');
  await issuer.resume();
  await passLine(issuer, [successor], 'codes');
  expect(successor.sets.codes.remove(id)).toBeUndefined();
});

test('an original on a Node before 10, which hangs up on a link, is followed too', async () => {
  const old = await startOriginal({ keys: undefined }, { isBeforeNode10: true });
  const entry = old.sets.keys.add(1);
  const { db, sets } = startMember(600_000, [old]);
  await expect.poll(() => sets.keys.get(entry.id)).toEqual(entry);
  await db.ready;
});
