import { expect, test } from 'vitest';
import { storeChannel } from '../src/channels/store-channel.js';
import { agree, simulate } from './cluster.js';

const issue = ({ tokens }, count) => Array.from({ length: count }, (_, n) => tokens.add({ n }).id);
const outcomes = ({ log }) => log.lines.flatMap((line) => line.outcome ?? []);

/** Races for each id on every member, and gives the number of winners of each. */
function race(members, ids) {
  const winners = async (id) =>
    (await Promise.all(members.map(({ tokens }) => tokens.take(id)))).filter(Boolean).length;
  return Promise.all(ids.map(winners));
}

test.each([1, 2, 3])(
  'each token is won once across a rolling replacement (seed %i)',
  async (seed) => {
    const { network, members, start, formed } = await simulate({ size: 3, seed, delayMs: [1, 20] });
    const ids = members.flatMap((member) => issue(member, 50));
    await network.until(agree(members));
    const unspent = ids.toSorted();
    const wins = [];
    for (let round = 0; round < 4; round++) {
      members.push(start({ seeds: [members[1].address] }));
      await formed(members);
      const racing = race(members, unspent.splice(0, 30));
      const leaver = members.shift();
      await network.settle(leaver.close());
      wins.push(...(await network.settle(racing)));
      expect(outcomes(leaver)).toEqual(['inherited']);
    }
    wins.push(...(await network.settle(race(members, unspent))));
    expect(wins).toEqual(ids.map(() => 1));
  },
);

test('a token that a closing member issues is refused, or can be spent on a peer', async () => {
  const { network, members } = await simulate({ size: 3, delayMs: [1, 20] });
  const leaver = members.shift();
  const closed = leaver.close();
  const ids = [];
  let refusal;
  while (!refusal) {
    try {
      ids.push(...issue(leaver, 1));
    } catch (error) {
      refusal = error;
    }
    await network.run(1);
  }
  await network.settle(closed);
  expect(refusal.code).toBe('CLOSED');
  expect(ids.length).toBeGreaterThan(1);
  expect(await network.settle(race(members, ids))).toEqual(ids.map(() => 1));
});

test.each(['together', 'in turn'])('tokens outlast a restart of all, closed %s', async (order) => {
  const { network, members, restart, formed } = await simulate({ size: 3, disks: true });
  const [spent, ...ids] = members.flatMap((member) => issue(member, 5));
  await network.settle(members[1].tokens.take(spent));
  if (order === 'together') await network.settle(Promise.all(members.map((it) => it.close())));
  else for (const member of members) await network.settle(member.close());
  const again = members.map((member) => restart(member));
  await formed(again);
  expect(await network.settle(race(again, [spent, ...ids]))).toEqual([0, ...ids.map(() => 1)]);
});

test('a caller whose answer went with a link is told plainly that it has lost', async () => {
  const { network, members } = await simulate({ size: 2, delayMs: [5, 5] });
  const [issuer, asker] = members;
  const [id] = issue(issuer, 1);
  await network.until(agree(members));
  const asked = asker.tokens.take(id);
  await network.run(2);
  network.resetLinks(issuer, asker);
  expect(await network.settle(issuer.tokens.take(id))).toBeDefined();
  expect(await network.settle(asked)).toBeUndefined();
});

test('a member states that it repeats wins, or one of 0.1 would not be told so plainly', async () => {
  const { members } = await simulate({ size: 1 });
  expect(storeChannel(members[0].store, () => {}).optionalFeatures).toContain('repeats-wins');
});

test('after a leave its successor decides on the old tokens, and it decides on new ones', async () => {
  const { network, members } = await simulate({ size: 2 });
  const [a, b] = members;
  const [old] = issue(a, 1);
  await network.settle(a.leave());
  await expect(network.settle(a.tokens.take(old))).rejects.toMatchObject({
    code: 'ISSUER_UNREACHABLE',
  });
  expect(await network.settle(race([b], [old]))).toEqual([1]);
  expect(await network.settle(race([a], issue(a, 1)))).toEqual([1]);
});

test('a leaver first links to a live peer that it has lost its link to', async () => {
  const { network, members } = await simulate({ size: 2 });
  const [a, b] = members;
  // The first redial is at once. The second waits.
  for (let count = 0; count < 2; count++) {
    await network.until(() => a.stats().links.open === 1 && b.stats().links.open === 1);
    await network.run(50);
    network.resetLinks(a, b);
    await network.until(() => a.stats().links.open === 0);
  }
  const ids = issue(a, 1);
  await network.settle(a.close());
  expect(await network.settle(race([b], ids))).toEqual([1]);
});

test.each([
  ['stays', () => {}],
  ['closes', (issuer) => issuer.close()],
])('a win that is lost with its link is told again, by an issuer that %s', async (_, then) => {
  const { network, members } = await simulate({ size: 3 });
  const [issuer, taker] = members;
  const ids = issue(issuer, 20);
  await network.until(agree(members));
  await network.run(100);
  const racing = race([taker], ids);
  await network.until(() => issuer.tokens.size < ids.length);
  network.resetLinks(issuer, taker);
  await network.until(() => issuer.stats().links.open === 1);
  void then(issuer);
  expect(await network.settle(racing)).toEqual(ids.map(() => 1));
});

test('each token is won once when a newcomer takes as its issuer closes', {
  tags: 'slow',
}, async () => {
  for (let seed = 1; seed <= 60; seed++) {
    const { network, members, start } = await simulate({ size: 3, seed, delayMs: [1, 40] });
    const [leaver, ...stayers] = members;
    const ids = issue(leaver, 30);
    await network.until(agree(members));
    const newcomer = start({ seeds: members.map(({ address }) => address) });
    await network.settle(newcomer.ready);
    const winsOf = async (id, at) => {
      await new Promise((resolve) => newcomer.host.clock.after(10 * at, resolve));
      const takes = [newcomer, ...stayers].map(({ tokens }) => tokens.take(id).catch(() => {}));
      return (await Promise.all(takes)).filter(Boolean).length;
    };
    leaver.host.clock.after(5 * seed, () => leaver.close());
    const wins = await network.settle(Promise.all(ids.map(winsOf)));
    expect(wins, `seed ${seed}`).toEqual(ids.map(() => 1));
  }
});

test('a member that is closing spends no token that it cannot hand to its caller', async () => {
  const { network, members } = await simulate({ size: 2, delayMs: [1, 20] });
  const [issuer, closer] = members;
  const ids = issue(issuer, 500);
  await network.until(agree(members));
  const closed = closer.close();
  const takes = [];
  for (const id of ids) {
    takes.push(closer.tokens.take(id).catch(() => {}));
    await network.run(10);
  }
  await network.settle(closed);
  const won = (await network.settle(Promise.all(takes))).filter(Boolean);
  expect(won.length + issuer.tokens.size).toBe(ids.length);
});

test.each(['retire', 'close'])(
  'a member that has to %s asks no retiring peer, which may end before it answers',
  async (stop) => {
    for (let endsAfterMs = 0; endsAfterMs < 16; endsAfterMs++) {
      const { network, members } = await simulate({ size: 3, delayMs: 2 });
      const [first, second, last] = members;
      const entry = second.tokens.add('code');
      first.retire();
      await network.run(100);
      void second[stop]();
      await network.run(endsAfterMs);
      network.crash(first.host);
      await network.run(200);
      network.crash(second.host);
      expect(await network.settle(last.tokens.take(entry.id))).toEqual(entry);
    }
  },
);
