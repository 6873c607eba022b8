import { Machine } from '@uncorded/group/internal';
import { expect, test } from 'vitest';
import { machine } from '../src/machine.js';
import { simulateGroup } from './group.js';

const keyCounts = (members) => members.map((it) => it.stats().atomic.keys);

/** Writes this many values of 100 kB. */
async function fill({ settle, members: [{ keys }] }, count) {
  const value = 'x'.repeat(100_000);
  for (let at = 0; at < count; at += 20) {
    await settle(
      Promise.all(Array.from({ length: 20 }, (_, more) => keys.set(`k${at + more}`, value))),
    );
  }
}

test('members without a seat hold the log, and one that loses its seat keeps it', async () => {
  const { members, settle, network, withRole, seated } = await simulateGroup({ size: 5 });
  const [follower] = withRole('follower');
  follower.retire();
  await network.until(() => !members[0].quorum().voters.includes(follower.id));
  await seated();
  await settle(members[0].keys.set('k', 1));
  await network.run(100);
  expect(keyCounts(members)).toEqual([1, 1, 1, 1, 1]);
});

test('a newcomer is ready only with the log, so a recovery among newcomers loses nothing', async () => {
  const group = await simulateGroup();
  const { members, add, settle, crash, network, seated } = group;
  await fill(group, 40);
  network.configure({ linkBytesPerSecond: 2_000_000 });
  const fresh = [add(), add(), add()];
  await settle(Promise.all(fresh.map((it) => it.ready)));
  crash(...members);
  await expect(settle(fresh[0].keys.get('k0'))).rejects.toMatchObject({ code: 'NO_QUORUM' });
  await settle(fresh[0].recoverQuorum());
  await seated();
  await network.until(() => keyCounts(fresh).every((count) => count === 40));
  expect(await settle(fresh[1].keys.get('k39'))).toBeDefined();
});

test.each([1, 2, 3, 4, 5])(
  'start, await ready and kill, in turn, keeps the majority: seed %i',
  async (seed) => {
    const { members, add, settle, crash, running } = await simulateGroup({ seed });
    await settle(members[0].keys.set('k', 'kept'));
    for (let count = 0; count < 6; count++) {
      await settle(add().ready);
      crash(running()[0]);
    }
    expect((await settle(running()[0].keys.get('k'))).value).toBe('kept');
  },
);

test('old members that close while newcomers copy wait for them', async () => {
  const group = await simulateGroup();
  const { members, add, settle, network } = group;
  await fill(group, 200);
  network.configure({ delayMs: 10, linkBytesPerSecond: 1_500_000 });
  const fresh = [add(), add(), add()];
  await network.run(300);
  await network.settle(Promise.all(members.map((it) => it.close())), 120_000);
  expect(members.map((it) => it.closeError)).toEqual([undefined, undefined, undefined]);
  expect(await settle(fresh[0].keys.get('k199', { timeout: 30_000 }))).toBeDefined();
}, 120_000);

test('a snapshot does not wait a round trip for each chunk', async () => {
  const group = await simulateGroup();
  await fill(group, 100);
  group.network.configure({ delayMs: 10 });
  // One at a time, its hundred chunks would take two seconds.
  const startedAtMs = group.network.elapsedMs;
  await group.settle(group.add().ready);
  expect(group.network.elapsedMs - startedAtMs).toBeLessThan(1600);
});

test('a frozen member without a seat delays no call, and catches up', async () => {
  const group = await simulateGroup({ size: 4 });
  const { network, withRole } = group;
  const [spare] = withRole('none');
  network.pause(spare.host, 2000);
  const startedAtMs = network.elapsedMs;
  await fill({ ...group, members: withRole('leader') }, 100);
  expect(network.elapsedMs - startedAtMs).toBeLessThan(1000);
  await network.until(() => spare.stats().atomic.keys === 100);
});

test('a newcomer does not wait for a group that is lost, or for a seat that nobody can fill', async () => {
  const { members, add, settle, crash, restart } = await simulateGroup({ disks: true });
  crash(...members);
  const back = members.slice(0, 2).map(restart);
  await settle(Promise.all(back.map((it) => it.ready)));
  await settle(back[0].keys.set('k', 1));
  crash(back[1]);
  const newcomer = add();
  await settle(newcomer.ready);
  expect(newcomer.quorum().state).toBe('lost');
});

test('a member that returns with the log of a beaten group is ready only with the new one', async () => {
  const { members, add, crash, settle, seated, restart } = await simulateGroup({ disks: true });
  crash(...members);
  const [fresh] = [add(), add(), add()];
  await seated();
  await settle(fresh.keys.set('k', 1));
  const returned = restart(members[0]);
  await settle(returned.ready);
  expect(returned.stats().atomic).toMatchObject({ group: fresh.stats().atomic.group, keys: 1 });
});

test('a newcomer whose seed has no voters is not ready before it has met those that have', async () => {
  const { members, add, settle, network } = await simulateGroup();
  await settle(members[0].keys.set('k', 1));
  const seed = add({ atomic: undefined });
  await settle(seed.ready);
  const host = network.host();
  network.partition(
    [host],
    members.map((it) => it.host),
  );
  host.clock.after(1500, () => network.heal());
  const newcomer = add({ address: host.address, seeds: [seed.host.address] });
  await settle(newcomer.ready);
  expect(keyCounts([newcomer])).toEqual([1]);
});

test('readyTimeout ends the wait for the log, and the warning says what that risks', async () => {
  const group = await simulateGroup();
  await fill(group, 20);
  group.network.configure({ linkBytesPerSecond: 200_000 });
  const newcomer = group.add({ readyTimeoutMs: 3000 });
  await group.settle(newcomer.ready);
  expect(newcomer.log.lines.map(({ message }) => message)).toContainEqual(
    expect.stringContaining('stopped waiting for the atomic tier'),
  );
});

test('under a leader of level 1, a voter does not wait for a copy that will never begin', async () => {
  const atomic = { machine: Object.assign(new Machine(machine.kinds), { level: 1 }) };
  const { add, network, withRole } = await simulateGroup({ atomic });
  const [follower] = withRole('follower');
  atomic.machine = machine;
  // This leader only states level 1, and would send the log if it could reach the newcomer.
  const host = network.host();
  network.partition([host], [withRole('leader')[0].host]);
  const newcomer = add({ address: host.address, seeds: [follower.host.address] });
  await network.until(() => newcomer.stats().atomic.group !== undefined);
  await network.run(100);
  expect(follower.atomic.copyProgress()).toBeUndefined();
});
