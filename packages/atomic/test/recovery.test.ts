import { expect, test } from 'vitest';
import { mapKind } from '../src/maps/kind.js';
import { simulateGroup } from './group.js';

const groupsOf = (members) => new Set(members.map((it) => it.stats().atomic.group));
const asideKey = (member, key) => member.atomic.setAside?.partOf(mapKind).row('keys', key);

/** Two members without seats, and no voter. */
async function lost(options) {
  const group = await simulateGroup({ size: 5, ...options });
  const { settle, members, network, crash, withRole } = group;
  await settle(members[0].keys.set('k', 'kept'));
  await network.run(200);
  const left = withRole('none');
  crash(...withRole('leader', 'follower'));
  await network.run(3000);
  const { from } = left[0].atomic.recoveryPlan();
  return {
    ...group,
    best: left.find(({ id }) => id === from),
    other: left.find(({ id }) => id !== from),
  };
}

test.each([true, false].flatMap((disks) => [0, 1, 2, 3, 4, 6, 9].map((ms) => [disks, ms])))(
  'with disks %s, a crash %i ms into a recovery drops no log',
  async (disks, afterMs) => {
    const { best, other, network, crash, settle, restart } = await lost({ disks });
    network.configure({ delayMs: 2 });
    void best.recoverQuorum();
    await network.run(afterMs);
    crash(best);
    let survivor = other;
    if (disks) {
      await network.run(100);
      crash(other);
      survivor = restart(other);
    }
    await network.run(5000);
    await settle(survivor.recoverQuorum());
    expect((await settle(survivor.keys.get('k'))).value).toBe('kept');
  },
);

test('a recovery that ends well leaves nothing set aside', async () => {
  const { best, other, network, settle } = await lost({ disks: true });
  await settle(best.recoverQuorum());
  await network.run(2000);
  expect(other.atomic.setAside).toBeUndefined();
  expect([...other.disks[1].entries.keys()].filter((key) => key.startsWith('aside'))).toEqual([]);
});

test('a member that recovers as it closes hands the new group on', async () => {
  const { best, other, network, settle } = await lost();
  void best.recoverQuorum().catch(() => {});
  await settle(Promise.all([best.atomic.handOver(9000), best.close()]));
  await network.run(1000);
  expect((await settle(other.keys.get('k'))).value).toBe('kept');
});

test('a log whose successor is gone is set aside when its member joins another group', async () => {
  const { best, other, network, crash, settle, add, seated, restart } = await lost({ disks: true });
  const { group } = other.stats().atomic;
  void best.recoverQuorum();
  await network.until(() => other.stats().atomic.group !== group);
  crash(best);
  const first = add({ seeds: [] });
  await seated([first, ...[1, 2].map(() => add({ seeds: [first.host.address] }))]);
  await settle(other.join(first.host.address));
  await network.run(5000);
  expect(groupsOf([first, other]).size).toBe(1);
  crash(other);
  const again = restart(other);
  await settle(again.ready);
  expect(asideKey(again, 'k')).toBeDefined();
});

test('a log is set aside if a second recovery went on without it', async () => {
  const { best, other, network, crash, settle, add, cutOff } = await lost();
  const fresh = add();
  await network.run(1000);
  const { group } = other.stats().atomic;
  void best.recoverQuorum();
  await network.until(() => [other, fresh].every((it) => it.stats().atomic.group !== group));
  crash(best);
  cutOff(other);
  network.resetLinks(other.host, fresh.host);
  await network.run(3000);
  await settle(fresh.recoverQuorum());
  network.heal();
  await network.until(() => other.quorum().state === 'available');
  await network.run(1000);
  expect(asideKey(other, 'k')).toBeDefined();
});

test('with no log left, three members that recover at once make one group', async () => {
  const { members, add, crash, network, settle } = await simulateGroup();
  crash(members[0], members[1]);
  await network.run(3000);
  const fresh = [add(), add(), add()];
  await network.run(3000);
  crash(members[2]);
  await network.run(3000);
  const winners = fresh.map((it) => it.recoverQuorum().then(() => it.keys.setIfAbsent('k', it.id)));
  expect((await settle(Promise.all(winners))).filter(({ won }) => won)).toHaveLength(1);
  expect(groupsOf(fresh).size).toBe(1);
});

test('a log that loses to a new group is set aside, through restarts, until it is discarded', async () => {
  const { members, add, crash, network, settle, seated, restart } = await simulateGroup({
    disks: true,
  });
  await settle(members[0].keys.set('old', 1));
  await network.run(200);
  crash(...members);
  const fresh = [add(), add(), add()];
  await seated();
  const returned = restart(members[0]);
  await network.run(5000);
  expect(groupsOf([...fresh, returned]).size).toBe(1);
  crash(returned);
  const again = restart(returned);
  await settle(again.ready);
  expect(asideKey(again, 'old')).toBeDefined();
  const before = again.disks[1].entries.size;
  again.atomic.discardSetAside();
  await network.run(50);
  expect([again.atomic.setAside, again.disks[1].entries.size < before]).toEqual([undefined, true]);
});

test('a group that has seen its winner gives no key a second one, and low fences end', async () => {
  const { members, add, network, settle, seated } = await simulateGroup();
  const lease = await settle(members[0].acquireLease('job', { ttl: 60_000 }));
  await settle(members[0].keys.setIfAbsent('k', 'first'));
  await network.run(2000);
  const [first] = [add({ seeds: [] })];
  const strangers = [first, ...[1, 2].map(() => add({ seeds: [first.host.address] }))];
  await seated(strangers);
  const theirs = await settle(first.acquireLease('job', { ttl: 60_000 }));
  await settle(first.join(members[0].host.address));
  await network.until(() => first.stats().atomic.inOtherGroups.length > 0);
  expect(await settle(first.keys.setIfAbsent('k', 'second'))).toMatchObject({
    won: false,
    value: 'first',
  });
  await network.run(1000);
  expect([lease.fence < theirs.fence, lease.held, theirs.held]).toEqual([true, false, false]);
});
