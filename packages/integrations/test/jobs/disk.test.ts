import { readFileSync, writeFileSync } from 'node:fs';
import { decodeValue } from '@uncorded/store';
import { expect, test } from 'vitest';
import { simulateGroup } from '../../../atomic/test/group.js';
import { scratchFile, startMember } from '../../../commands/test/commands.js';
import { Disk } from '../../../member/test/cluster.js';
import { bullOn, expectFilled, fillQueues } from './sample-queues.js';

const FIXTURE = new URL('fixtures/disk-2.json', import.meta.url);
const PLACES = ['snapshot', 'log'];
const HOUR_MS = 3_600_000;

test('jobs outlast a crash of all members at once', async () => {
  const { members, settle, crash, restart, seated } = await simulateGroup({ disks: true });
  await settle(fillQueues(bullOn(members[1])));
  crash(...members);
  const again = members.map(restart);
  await seated();
  await settle(expectFilled(bullOn(again[2]), { isActiveKept: true }));
});

test('jobs outlast a close in a dataDir, and the one that was active waits again', async () => {
  const options = { voters: 1, dataDir: scratchFile().folder };
  const first = startMember(options);
  await first.ready;
  await fillQueues(bullOn(first));
  await first.close();
  const second = startMember(options);
  await second.ready;
  await expectFilled(bullOn(second), { isActiveKept: false });
  await second.close();
}, 60_000);

/** What a lone voter has stored when it crashes: the same jobs and leases in its snapshot, and in the entries after it. */
async function writeFixture() {
  const { members, settle, network, crash } = await simulateGroup({
    size: 1,
    voters: 1,
    disks: true,
  });
  const [member] = members;
  const { entries } = member.disks[1];
  async function fill(place) {
    await settle(fillQueues(bullOn(member, place)));
    await settle(member.acquireLease(place, { ttl: 60_000 }));
    void member.acquireLease(place, { ttl: 90_000, wait: HOUR_MS }).catch(() => {});
    await network.run(100);
  }
  const snapshotIndex = () => decodeValue(entries.get('base')).snapshot.index;
  await fill('snapshot');
  const filledAt = member.atomic.stats().appliedIndex;
  // The log is compacted once it is much larger than the state.
  while (snapshotIndex() < filledAt) {
    await settle(member.keys.setIfAbsent('ballast', 0));
    await settle(member.keys.setIfAbsent('ballast', 'x'.repeat(1_000_000)));
    await network.run(100);
  }
  const compactedAt = snapshotIndex();
  await fill('log');
  expect(snapshotIndex()).toBe(compactedAt);
  crash(member);
  const stored = Array.from(entries, ([key, bytes]) => [
    key,
    Buffer.from(bytes).toString('base64'),
  ]);
  writeFileSync(FIXTURE, `${JSON.stringify(Object.fromEntries(stored), null, 2)}\n`);
}

// WRITE_FIXTURES=1 makes the file again. That is right only until level 2 has been released.
test('a log at level 2 opens, with its jobs, and its leases with their waiters', async () => {
  if (process.env.WRITE_FIXTURES) await writeFixture();
  const disk = new Disk();
  for (const [key, base64] of Object.entries(JSON.parse(readFileSync(FIXTURE, 'utf8'))))
    disk.entries.set(key, Buffer.from(base64, 'base64'));
  expect(decodeValue(disk.entries.get('header')).version).toBe(2);

  const { add, settle, network } = await simulateGroup({ size: 0, voters: 1 });
  const member = add({ disks: [new Disk(), disk] });
  await settle(member.ready);
  for (const place of PLACES) {
    await settle(expectFilled(bullOn(member, place), { isActiveKept: true }));
    expect(await settle(member.acquireLease(place))).toBeUndefined();
  }

  // Each lease is offered to its waiter as it ends, and that never takes it up.
  const fences = async () =>
    (await settle(member.atomic.leaseCalls.list({}, {}))).map(({ fence }) => fence);
  const held = await fences();
  const offered = new Set();
  member.atomic.watch(({ type, lease }) => type === 'leaseOffered' && offered.add(lease));
  expect(held).toHaveLength(2);
  await network.until(() => offered.size === 2, 120_000);
  await network.run(120_000);
  for (const place of PLACES)
    expect((await settle(member.acquireLease(place))).fence).toBeGreaterThan(Math.max(...held));
});
