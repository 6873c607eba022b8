import { expect, test } from 'vitest';
import { simulateGroup } from './group.js';

/** Increments from these members in turn until it is stopped, and gives how many were acknowledged. */
function keepCounting(members) {
  let isStopped = false;
  const counting = (async () => {
    let count = 0;
    while (!isStopped)
      expect(
        (
          await members()
            .at(count % members().length)
            .keys.increment('n')
        ).count,
      ).toBe(++count);
    return count;
  })();
  counting.catch(() => {});
  return () => {
    isStopped = true;
    return counting;
  };
}

test('a crash of the leader starts an election at once, and a spare takes its seat', async () => {
  const { members, settle, crash, withRole, running, seated, network } = await simulateGroup({
    size: 4,
  });
  await settle(members[0].keys.set('k', 1));
  const [spare] = withRole('none');
  const startMs = network.elapsedMs;
  crash(...withRole('leader'));
  expect((await settle(spare.keys.increment('k'))).count).toBe(2);
  expect(network.elapsedMs - startMs).toBeLessThan(300);
  await seated(running());
  expect(spare.stats().atomic).toMatchObject({ keys: 1, isOneCrashFromLost: false });
});

test.each([
  ['the new one first', true],
  ['the old one first', false],
])('a rolling deploy, %s, fails no call and applies none twice', async (_, isNewFirst) => {
  const { members, settle, add, running, seated } = await simulateGroup();
  const stop = keepCounting(running);
  for (const old of members) {
    if (isNewFirst) await settle(add().ready);
    await settle(old.close());
    if (!isNewFirst) await settle(add().ready);
  }
  await seated();
  const count = await settle(stop());
  expect((await settle(running()[0].keys.get('n'))).value).toBe(count);
});

test('voters with disks return as themselves after all have crashed', async () => {
  const { network, members, settle, crash, restart, seated } = await simulateGroup({ disks: true });
  const { keys } = members[0];
  for (let round = 0; round < 20; round++) {
    await settle(
      Promise.all(
        Array.from({ length: 50 }, (_, at) => keys.set(`k${at}`, `${round}`.repeat(500))),
      ),
    );
  }
  crash(...members);
  const [again] = members.map(restart);
  await seated();
  expect((await settle(again.keys.get('k49'))).value).toBe('19'.repeat(500));
  // The crash may have come just before a compaction.
  await network.run(200);
  expect(members[0].disks[1].bytes).toBeLessThan(500_000);
});

test('with no majority calls are refused, until a recovery goes on from the best log', async () => {
  const { members, settle, crash, add, network, seated } = await simulateGroup();
  const [survivor, ...others] = members;
  const lease = await settle(others[0].acquireLease('job', { ttl: 20_000 }));
  const { version } = await settle(survivor.keys.set('k', 'kept'));
  await network.run(200);
  crash(...others);
  const fresh = [add(), add(), add()];
  await network.run(10_000);
  expect(fresh.map((member) => member.quorum().state)).toEqual(['lost', 'lost', 'lost']);
  await expect(settle(fresh[0].keys.set('k', 'new'))).rejects.toMatchObject({ code: 'NO_QUORUM' });
  expect(await settle(fresh[0].recoverQuorum())).toMatchObject({ seats: 3, missing: 2 });
  const recoveredAtMs = network.elapsedMs;
  await seated();
  expect(await settle(fresh[1].keys.get('k'))).toMatchObject({ value: 'kept', version });
  const next = await settle(fresh[1].acquireLease('job', { wait: 30_000 }));
  expect([next.fence > lease.fence, network.elapsedMs - recoveredAtMs > 19_000]).toEqual([
    true,
    true,
  ]);
});

test('one of two voters goes on by itself once another member has the address of the other', async () => {
  const { members, settle, crash, restart, seated } = await simulateGroup({ size: 2, voters: 2 });
  await settle(members[1].keys.set('k', 1));
  crash(members[1]);
  const successor = restart(members[1]);
  await seated();
  expect((await settle(successor.keys.get('k'))).value).toBe(1);
});

test('a lease has one holder, renews itself, and is lost before another gets it', async () => {
  const { members, settle, network, cutOff } = await simulateGroup();
  const first = await settle(members[0].acquireLease('job', { ttl: 3000 }));
  await network.run(10_000);
  expect([first.held, await settle(members[1].acquireLease('job'))]).toEqual([true, undefined]);
  cutOff(members[0]);
  const second = await settle(members[1].acquireLease('job', { wait: 20_000 }));
  expect([first.signal.aborted, second.fence > first.fence]).toEqual([true, true]);
  await settle(members[1].close());
  network.heal();
  expect(await settle(members[2].acquireLease('job', { timeout: 30_000 }))).toBeDefined();
});

test('sync shows what a majority flush covered, and both reject on a minority', async () => {
  const { members, settle, network, cutOff } = await simulateGroup();
  const [a, , c] = members;
  cutOff(c);
  a.map.set('k', 1);
  expect(await settle(a.flush({ peers: 'majority' }))).toBe(1);
  await expect(settle(c.sync())).rejects.toMatchObject({ code: 'CUT_OFF' });
  await expect(settle(c.flush({ peers: 'majority' }))).rejects.toMatchObject({ code: 'TIMEOUT' });
  network.heal();
  expect(await settle(c.sync({ timeout: 30_000 }).then(() => c.map.get('k')))).toBe(1);
});
