import { expect, test } from 'vitest';
import { simulateGroup } from './group.js';

const DELAY_MS = 10;

async function start(options) {
  const group = await simulateGroup(options);
  const { withRole, settle, network } = group;
  const [[leader], [caller, other]] = [withRole('leader'), withRole('follower')];
  for (const { keys } of group.members) await settle(keys.set('k', 'old'));
  await network.run(200);
  network.configure({ delayMs: DELAY_MS });
  const hopsOf = async (call) => {
    const startedAtMs = network.elapsedMs;
    await settle(call);
    return Math.round((network.elapsedMs - startedAtMs) / DELAY_MS);
  };
  return { ...group, leader, caller, other, hopsOf };
}

test('among three voters without disks, a write and a read each take one round trip', async () => {
  const { members, hopsOf } = await start();
  for (const { keys } of members) {
    expect(await hopsOf(keys.increment('n'))).toBe(2);
    expect(await hopsOf(keys.get('n'))).toBe(2);
  }
});

test('with disks a read takes one round trip, and among five voters two', async () => {
  const [three, five] = [await start({ disks: true }), await start({ size: 5, voters: 5 })];
  expect(await three.hopsOf(three.caller.keys.get('k'))).toBe(2);
  expect(await five.hopsOf(five.caller.keys.get('k'))).toBe(4);
  expect(await five.hopsOf(five.caller.keys.set('k', 1))).toBe(4);
});

test.each(['follower', 'none'])('a member whose role is %s reads its own copy', async (role) => {
  const { leader, withRole, settle, network } = await start({ size: 4 });
  const value = 'x'.repeat(100_000);
  await settle(leader.keys.set('k', value));
  await network.run(100);
  const [{ keys }] = withRole(role);
  const { bytesSent } = leader.stats().links;
  const entries = await settle(Promise.all(Array.from({ length: 50 }, () => keys.get('k'))));
  expect(entries.every((it) => it.value === value)).toBe(true);
  expect(leader.stats().links.bytesSent - bytesSent).toBeLessThan(5000);
});

test.each(['leader', 'other'])(
  'the %s reads a write that its caller committed before the leader heard of that',
  async (who) => {
    const group = await start();
    const { caller, settle, cutOff } = group;
    await settle(caller.keys.set('k', 'new').then(() => cutOff(caller)));
    expect((await settle(group[who].keys.get('k'))).value).toBe('new');
  },
);

test('a write that only its caller and the leader hold survives the leader', async () => {
  const { leader, caller, other, settle, crash, network } = await start();
  network.partition([leader.host], [other.host]);
  await settle(caller.keys.set('k', 'new').then(() => crash(leader)));
  expect((await settle(other.keys.get('k'))).value).toBe('new');
});

test('a read shows the write that its member made just before, and did not await', async () => {
  for (const disks of [false, true]) {
    const { caller, settle } = await start({ disks });
    const [, { value }] = await settle(
      Promise.all([caller.keys.set('k', 'new'), caller.keys.get('k')]),
    );
    expect(value).toBe('new');
  }
});

test('an own copy shows no key that has expired since the last entry', async () => {
  const { caller, settle, network } = await start();
  await settle(caller.keys.set('k', 'brief', { ttl: 100 }));
  await network.run(100);
  expect(await settle(caller.keys.get('k'))).toBeUndefined();
});

test('a copy that lags is not read, and delays no read', async () => {
  const { leader, withRole, settle, network } = await start({ size: 4 });
  const [spare] = withRole('none');
  network.pause(spare.host, 700);
  const value = 'x'.repeat(500_000);
  for (let at = 0; at < 16; at++) await settle(leader.keys.set(`large-${at}`, value));
  await settle(leader.keys.set('k', 'new'));
  const read = new Promise((resolve) => spare.host.clock.soon(() => resolve(spare.keys.get('k'))));
  expect((await settle(read)).value).toBe('new');
});

// A pause brings a snapshot's end and a read's index into one turn. Some have a heartbeat between.
test.each([22, 26, 34])('no read is stale as a snapshot ends, with pauses of %i ms', async (ms) => {
  const { leader, caller, settle, network } = await start({ limits: { maxHeapBytes: 8e6 } });
  network.pause(caller.host, 800);
  const value = 'x'.repeat(500_000);
  for (let left = 24; left > 0; left--) await settle(leader.keys.set('large', value));
  await settle(leader.keys.set('k', 'new'));
  const reads = [];
  while (caller.atomic.stats().appliedIndex < leader.atomic.stats().appliedIndex) {
    network.pause(caller.host, ms);
    await network.run(ms + 1);
    reads.push(caller.keys.get('k'));
    await network.run(1);
  }
  const values = (await settle(Promise.all(reads))).map((it) => it.value);
  expect(new Set(values)).toEqual(new Set(['new']));
});
