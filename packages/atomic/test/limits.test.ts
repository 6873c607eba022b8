import { expect, test } from 'vitest';
import { simulateGroup } from './group.js';

test('past maxWaitingCalls a call is refused at once, and there is room again later', async () => {
  const { members, settle, cutOff, network } = await simulateGroup({
    limits: { maxWaitingCalls: 10 },
  });
  const { keys } = members[0];
  cutOff(members[0]);
  const waiting = Array.from({ length: 10 }, () => keys.get('k').catch(({ code }) => code));
  await expect(keys.set('k', 1)).rejects.toMatchObject({ code: 'TOO_MANY_WAITING_CALLS' });
  expect(new Set(await settle(Promise.all(waiting)))).toEqual(new Set(['NO_QUORUM']));
  network.heal();
  expect(await network.settle(keys.get('k', { timeout: 60_000 }), 60_000)).toBeUndefined();
});

test('at maxAtomicBytes only what needs more room is refused, until a delete makes some', async () => {
  const { members, settle } = await simulateGroup({ limits: { maxAtomicBytes: 10_000 } });
  const [{ keys }, other] = members;
  await settle(keys.increment('n'));
  await settle(keys.set('large', 'x'.repeat(10_000)));
  const refused = [
    () => keys.set('new', 1),
    () => keys.set('n', 'longer'),
    () => keys.increment('new'),
    () => other.acquireLease('job'),
  ];
  for (const call of refused) {
    await expect(settle(call())).rejects.toMatchObject({ code: 'STORE_FULL' });
  }
  expect(await settle(keys.increment('n'))).toMatchObject({ count: 2 });
  expect(await settle(keys.delete('large'))).toBe(true);
  expect(await settle(keys.setIfAbsent('new', 1))).toMatchObject({ won: true });
});
