import { readFileSync } from 'node:fs';
import { decodeValue, encodeValue } from '@uncorded/store';
import { expect, test } from 'vitest';
import { Disk } from '../../member/test/cluster.js';
import { simulateGroup } from './group.js';

/** What a lone voter had stored when it crashed: a snapshot, then changes of seats and calls. */
function fixture() {
  const stored = JSON.parse(readFileSync(new URL('fixtures/disk-1.json', import.meta.url)));
  const disk = new Disk();
  for (const [key, base64] of Object.entries(stored)) {
    disk.entries.set(key, Buffer.from(base64, 'base64'));
  }
  return disk;
}

async function startOn(disk) {
  const group = await simulateGroup({ size: 0, voters: 1 });
  return { ...group, member: group.add({ disks: [new Disk(), disk] }) };
}

test('a log in format 1 opens, with its keys, lifetimes and leases', async () => {
  const { member, settle, network } = await startOn(fixture());
  expect((await settle(member.keys.page())).items).toEqual([
    ['count', 5],
    ['expiring', 1],
    ['in the log', 'text'],
    ['in the snapshot', { text: 'Åsa 😀', at: new Date(1e12), bytes: expect.any(Uint8Array) }],
  ]);
  expect(await settle(member.acquireLease('held'))).toBeUndefined();
  expect(await settle(member.acquireLease('released'))).toBeDefined();
  await network.run(61_000);
  expect(await settle(member.keys.get('expiring'))).toBeUndefined();
  expect(await settle(member.acquireLease('held'))).toBeDefined();
});

test('a log at a higher level is refused', async () => {
  const disk = fixture();
  disk.entries.set(
    'header',
    encodeValue({ ...decodeValue(disk.entries.get('header')), version: 3 }),
  );
  const { member, settle } = await startOn(disk);
  await expect(settle(member.ready)).rejects.toMatchObject({ code: 'STORAGE_TOO_NEW' });
});
