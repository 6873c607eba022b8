import { expect, test } from 'vitest';
import { allSee, simulate } from './cluster.js';

/** Two tries through relays, of 300 ms each, and a few round trips. */
const FAST_PATH_MS = 700;

test.each([3, 5, 12])('all of %i see a crash after one short probe', async (size) => {
  const { network, members } = await simulate({ size });
  const [crashed, ...others] = members;
  await network.run(3_000);
  network.crash(crashed);
  expect(await network.until(allSee(others, 'member-0', 'dead'))).toBeLessThan(FAST_PATH_MS);
});

test('the last of two has no witness, so it suspects at once and then waits', async () => {
  const { network, members } = await simulate({ size: 2 });
  const [crashed, last] = members;
  network.crash(crashed);
  expect(await network.until(allSee([last], 'member-0', 'suspect'))).toBeLessThan(FAST_PATH_MS);
  await network.until(allSee([last], 'member-0', 'dead'), 3_100);
});

test.each([
  ['a new member', 'uncorded'],
  ['a member of another cluster', 'other'],
])('%s on the same address does not hide the crash', async (_, cluster) => {
  const { network, members, start } = await simulate({ size: 4 });
  const [crashed, ...others] = members;
  await network.run(3_000);
  network.crash(crashed);
  start({ address: crashed.address, name: 'successor', cluster });
  expect(await network.until(allSee(others, 'member-0', 'dead'))).toBeLessThan(FAST_PATH_MS);
  await network.run(120_000);
  for (const member of others) {
    expect(member.statusesOf('member-0').filter((it) => it !== 'suspect')).toEqual([
      'alive',
      'dead',
    ]);
    expect(member.statusesOf('successor')).toEqual(cluster === 'other' ? [] : ['alive']);
  }
});

test('a link that breaks is back at once, and nobody is accused, even if paused', async () => {
  const { network, members, formed } = await simulate({ size: 3 });
  const [a, b, c] = members;
  await network.run(3_000);
  network.resetLinks(a, b);
  await network.run(1);
  await formed(members, 30);
  network.pause(c, 3_000);
  network.resetLinks(a, c);
  await network.run(30_000);
  expect(a.statusesOf('member-1')).toEqual(['alive']);
  expect(a.statusesOf('member-2')).not.toContain('dead');
});

test('a link that breaks whenever it opens is redialled with back-off', async () => {
  const { network, members } = await simulate({ size: 2 });
  const [a, b] = members;
  while (network.elapsedMs < 60_000) {
    await network.until(() => a.stats().links.open === 1);
    network.resetLinks(a, b);
    await network.run(1);
  }
  expect(a.stats().links.opened).toBeLessThan(60);
});

test.each([1, 2])(
  'a leave is never taken for a crash, with loss (seed %i)',
  { tags: 'slow' },
  async (seed) => {
    const { network, members } = await simulate({ size: 20, seed, delayMs: [1, 30] });
    network.configure({ loss: 0.2 });
    await network.settle(members[19].close());
    await network.run(20_000);
    for (const member of members.slice(0, 19)) {
      expect(member.statusesOf('member-19')).not.toContain('dead');
      expect(member.statusesOf('member-19').at(-1)).toBe('left');
    }
  },
);
