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

test('waiting calls are bounded by their size too', async () => {
  const { members, settle } = await simulateGroup({ limits: { maxHeapBytes: 300_001 } });
  const write = (_, key) => members[0].keys.set(`${key}`, 'x'.repeat(20_000));
  for (const _round of [1, 2]) {
    const outcomes = await settle(Promise.allSettled(Array.from({ length: 7 }, write)));
    const codes = outcomes.map(({ reason }) => reason?.code);
    expect(codes.slice(4)).toEqual([undefined, 'TOO_MANY_WAITING_CALLS', 'TOO_MANY_WAITING_CALLS']);
  }
});

test('the least limit among the members holds, and the error names the largest map', async () => {
  const { members, add, settle, network } = await simulateGroup();
  const small = add({ limits: { maxAtomicBytes: 10_000 } });
  await settle(small.ready);
  await network.until(() => members.every(({ atomic }) => atomic.stats().maxBytes === 10_000));
  for (const key of 'abc') await settle(members[0].keys.set(key, 1));
  await settle(members[0].createAtomicMap('images').set('one', 'x'.repeat(10_000)));
  for (const { keys } of [...members, small]) {
    await expect(settle(keys.set('new', 1))).rejects.toThrow(/largest map is "images"/);
  }
});

test('the names of maps and leases count, and are given back', async () => {
  const { members, settle } = await simulateGroup({ size: 1, voters: 1 });
  const [member] = members;
  const lease = await settle(member.acquireLease('ж'.repeat(4000)));
  await settle(member.keys.set('k', 1));
  expect(member.atomic.stats().bytes).toBeGreaterThan(9000);
  await settle(Promise.all([lease.release(), member.keys.delete('k')]));
  expect(member.atomic.stats().bytes).toBe(0);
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

test('updates that wait in line count against maxWaitingCalls', async () => {
  const { members, settle } = await simulateGroup({ limits: { maxWaitingCalls: 10 } });
  const add = () => members[0].keys.update('k', (count = 0) => count + 1);
  const waiting = Array.from({ length: 10 }, add);
  await expect(add()).rejects.toMatchObject({ code: 'TOO_MANY_WAITING_CALLS' });
  await settle(Promise.all(waiting));
  expect(await settle(add())).toMatchObject({ value: 11 });
});
