import { expect, test } from 'vitest';
import { contents, Disk, simulate } from './cluster.js';

const HOUR_MS = 3_600_000;
/** Long simulated runs are quick with few probes. */
const swim = { preset: 'wan' };
const stored = ({ store }) => store.getNote('peers').peers.map(({ address }) => address);

test.each(['crash', 'close'])(
  'after a %s it needs no seed, and is ready with what it missed',
  async (end) => {
    const { network, members, restart, formed } = await simulate({ size: 3, disks: true });
    const [a, b, c] = members;
    await network.settle(a.flush());
    if (end === 'crash') network.crash(a);
    else await network.settle(a.close());
    b.map.set('missed', 1);
    await network.run(20_000);
    const again = restart(a);
    expect(await network.settle(again.ready.then(() => contents(again)))).toEqual({ missed: 1 });
    await formed([again, b, c]);
  },
);

test('one that was alone for long, and then stopped, still finds the others', async () => {
  const { network, members, start, restart, formed } = await simulate({ size: 2, disks: true });
  const [a, b] = members;
  await network.settle(b.close());
  await network.run(3 * HOUR_MS);
  await network.settle(a.close());
  const again = restart(a);
  await network.settle(again.ready, 5_100);
  const empty = start({ address: b.address });
  await formed([again, empty], 11_000);
  expect(stored(again)).toEqual([b.address]);
});

test('a peer that is long gone is forgotten, and no longer dialled', async () => {
  const { network, start, restart, formed } = await simulate();
  const a = start({ swim, disk: new Disk() });
  const [b, c] = [0, 1].map(() => start({ swim, seeds: [a.host.address] }));
  await formed([a, b, c]);
  await network.settle(c.close());
  await network.settle(a.close());
  const again = restart(a, { swim });
  await network.run(0.9 * HOUR_MS);
  expect(stored(again)).toContain(c.address);
  await network.run(0.2 * HOUR_MS);
  expect(stored(again)).toEqual([b.address]);
  const { dialsFailed } = again.stats().links;
  await network.run(60_000);
  expect(again.stats().links.dialsFailed).toBe(dialsFailed);
});

test('the list is bounded, and keeps those that live', async () => {
  const { network, members, start } = await simulate({ size: 2, disks: true });
  const [a, b] = members;
  for (let life = 0; life < 135; life++) {
    const passing = start({ seeds: [a.address] });
    await network.settle(passing.ready.then(() => passing.close()));
  }
  expect(stored(a)).toHaveLength(128);
  expect(stored(a)).toContain(b.address);
});

test('a stored peer that refuses the link holds readiness back, as a seed does', async () => {
  const { network, members, start, restart } = await simulate({ size: 2, disks: true });
  const [a, b] = members;
  await network.settle(Promise.all([a.close(), b.close()]));
  network.crash(b);
  const other = start({ address: b.address, cluster: 'other' });
  const again = restart(a);
  await network.run(60_000);
  expect(again.isReady).toBe(false);
  network.crash(other);
  await network.settle(again.ready, 11_000);
});

test('after a leave a restart stays alone, even if the others remember it, until a join', async () => {
  const { network, members, restart, formed } = await simulate({ size: 2, disks: true });
  await network.settle(members[1].leave());
  await network.settle(members[0].close());
  const [a, b] = [restart(members[0]), restart(members[1])];
  await network.run(60_000);
  await formed([a], 0);
  await formed([b], 0);
  expect([a, b].map(stored)).toEqual([[], []]);

  await network.settle(b.join(a.address));
  await network.settle(b.close());
  await formed([a, restart(b)]);
});

test('a peer that has left, and runs on, does not hold up a restart', async () => {
  const { network, members, restart } = await simulate({ size: 2, disks: true });
  await network.settle(members[1].leave());
  await network.settle(members[0].close());
  await expect(network.settle(restart(members[0]).ready, 100)).resolves.toBeUndefined();
});
