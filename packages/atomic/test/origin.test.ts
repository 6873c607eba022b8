import { expect, test } from 'vitest';
import { simulateGroup } from './group.js';

test("a log's origin lasts through recoveries, and reaches new members", async () => {
  const { members, running, add, crash, seated, settle, network } = await simulateGroup({
    disks: true,
  });
  const [survivor] = members;
  await network.run(1000);
  await settle(survivor.keys.set('a', 1));
  const { origin } = survivor.atomic;
  expect(origin).toMatch(/^[\w-]+$/);
  for (let round = 0; round < 2; round++) {
    const { group } = survivor.atomic.stats();
    crash(...running().filter((it) => it !== survivor));
    await network.until(() => survivor.atomic.recoveryPlan(), 60_000);
    await settle(survivor.recoverQuorum());
    add();
    add();
    await seated();
    expect(survivor.atomic.stats().group).not.toBe(group);
    expect(running().map(({ atomic }) => atomic.origin)).toEqual([origin, origin, origin]);
  }
});

test('a cluster that starts again with no log has another origin', async () => {
  const { members, crash, restart, seated, settle } = await simulateGroup();
  await settle(members[0].keys.set('a', 1));
  const { origin } = members[0].atomic;
  crash(...members);
  const [next] = members.map(restart);
  await seated();
  expect(next.atomic.origin).toMatch(/^[\w-]+$/);
  expect(next.atomic.origin).not.toBe(origin);
});
