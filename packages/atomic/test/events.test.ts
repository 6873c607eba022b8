import { expect, test } from 'vitest';
import { simulateGroup } from './group.js';

function watch(member) {
  const events = [];
  return { events, stop: member.atomic.watch((event) => events.push(event)) };
}

test('each voter gives the same events, for the calls that changed something', async () => {
  const { members, settle, network } = await simulateGroup();
  const watched = members.map(watch);
  const { keys, acquireLease } = members[0];
  await settle(keys.set('a', 1));
  await settle(keys.setIfAbsent('a', 2));
  await settle(keys.increment('a'));
  await settle(keys.take('a'));
  await settle(keys.delete('a'));
  const lease = await settle(acquireLease('job'));
  await settle(members[1].acquireLease('job'));
  await settle(lease.release());
  await network.run(500);
  const { fence } = lease;
  for (const { events, stop } of watched) {
    expect(events).toEqual([
      { type: 'leaseAcquired', lease: 'job', fence },
      { type: 'leaseReleased', lease: 'job', fence },
    ]);
    stop();
  }
  await settle(keys.set('b', 1));
  await network.run(500);
  expect(watched.map(({ events }) => events.length)).toEqual([2, 2, 2]);
});

test('a member that is given a snapshot says that events were skipped', async () => {
  const { members, add, crash, seated } = await simulateGroup();
  const { events } = watch(add());
  crash(members[0]);
  await seated();
  expect(events).toEqual([{ type: 'restored' }]);
});
