import { expect, test } from 'vitest';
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

test('after a leave its heir decides on the old tokens, and it decides on new ones', async () => {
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
