import { decodeValue, encodeValue } from '@uncorded/store';
import { expect, test } from 'vitest';
import { Disk } from '../../member/test/cluster.js';
import { simulateGroup } from './group.js';

const FULL = Object.assign(new Error('The disk is full.'), { code: 'DISK_FULL' });
const logOf = (member) => member.disks[1];
const voterIdOf = (member) => decodeValue(logOf(member).entries.get('header')).voterId;
const snapshotsWrittenBy = (member) =>
  logOf(member).batches.filter(({ keys }) => keys.includes('base')).length;

async function alone(options = {}) {
  const group = await simulateGroup({ size: 1, voters: 1, disks: true, ...options });
  return { ...group, member: group.members[0], keys: group.members[0].keys };
}

test('a vote, a base and an entry are each written with sync', async () => {
  const { members, settle } = await simulateGroup({ disks: true });
  await settle(members[0].keys.set('k', 1));
  const promises = members
    .flatMap((member) => logOf(member).batches)
    .filter(({ keys }) => keys.some((key) => !key.startsWith('chunk/')));
  expect(new Set(promises.map(({ sync }) => sync))).toEqual(new Set([true]));
});

test.each(['leader', 'follower'])(
  'calls go on while the disk of a %s is full, and it catches up afterwards',
  async (role) => {
    const { withRole, settle, network, members } = await simulateGroup({ disks: true });
    const [full] = withRole(role);
    logOf(full).fault = FULL;
    for (const count of [1, 2, 3]) {
      expect(await settle(full.keys.increment('n'))).toMatchObject({ count });
    }
    expect(full.atomic.stats().isDiskFailing).toBe(true);
    logOf(full).fault = undefined;
    const applied = () => new Set(members.map((it) => it.atomic.stats().appliedIndex));
    await network.until(() => applied().size === 1, 10_000);
  },
);

test('a write that only one disk of three can hold is never acknowledged', async () => {
  const { withRole, settle, members, crash, restart, seated } = await simulateGroup({
    disks: true,
  });
  const [leader] = withRole('leader');
  await settle(leader.keys.set('k', 'old'));
  for (const follower of withRole('follower')) logOf(follower).fault = FULL;
  await expect(settle(leader.keys.set('k', 'new'))).rejects.toMatchObject({
    code: 'OUTCOME_UNKNOWN',
  });
  crash(...members);
  for (const member of members) logOf(member).fault = undefined;
  const again = members.filter((it) => it !== leader).map(restart);
  expect((await settle(again[0].keys.get('k', { timeout: 20_000 }))).value).toBe('old');
  restart(leader);
  await seated();
});

test('a voter that cannot store its vote elects nobody', async () => {
  const { withRole, crash, network } = await simulateGroup({ disks: true });
  const [full, sound] = withRole('follower');
  await network.run(500);
  logOf(full).fault = FULL;
  crash(...withRole('leader'));
  await network.run(10_000);
  expect(withRole('leader')).toEqual([]);
  logOf(full).fault = undefined;
  await network.until(() => sound.quorum().state === 'available', 10_000);
});

test('a leader whose disk hangs makes way before its unsaved log fills the memory', async () => {
  const { withRole, settle } = await simulateGroup({ disks: true });
  const [hung] = withRole('leader');
  const [other] = withRole('follower');
  logOf(hung).delayMs = 1e9;
  const value = 'x'.repeat(4_000_000);
  for (let count = 0; count < 18; count++) await settle(other.keys.set('k', value));
  expect(hung.atomic.stats().isDiskFailing).toBe(true);
  expect(other.quorum().leader).not.toBe(hung.id);
});

const damages = {
  'a missing vote': (entries) => entries.delete('vote'),
  'a missing base': (entries) => entries.delete('base'),
  'a missing header': (entries) => entries.delete('header'),
  'a missing chunk': (entries) => entries.delete(firstKey(entries, 'chunk/')),
  'a gap in the entries': (entries) => entries.delete(firstKey(entries, 'entry/')),
  'a cut entry': (entries) => edit(entries, 'entry/', (bytes) => bytes.subarray(0, -1)),
  'an entry of a later term than the vote': (entries) =>
    entries.set('vote', encodeValue({ term: 0 })),
  'a key that is no index': (entries) =>
    entries.set(`${firstKey(entries, 'entry/')}x`, Buffer.of(1)),
};
const firstKey = (entries, prefix) => [...entries.keys()].find((key) => key.startsWith(prefix));
const edit = (entries, prefix, change) =>
  entries.set(firstKey(entries, prefix), change(entries.get(firstKey(entries, prefix))));

test.each(Object.keys(damages))('a log with %s is refused, and left as it is', async (name) => {
  const { member, keys, settle, crash, restart } = await alone();
  await settle(keys.set('k', 1));
  crash(member);
  damages[name](logOf(member).entries);
  const before = new Map(logOf(member).entries);
  await expect(settle(restart(member).ready)).rejects.toMatchObject({ code: 'STORAGE_DAMAGED' });
  expect(logOf(member).entries).toEqual(before);
});

test('a voter whose log was moved away returns as another, and takes the seat anew', async () => {
  const { members, settle, crash, add, seated } = await simulateGroup({ disks: true });
  const [old] = members;
  await settle(old.keys.set('k', 1));
  crash(old);
  const again = add({ address: old.host.address, disks: [old.disks[0], new Disk()] });
  await seated();
  expect(voterIdOf(again)).not.toBe(voterIdOf(old));
  expect(again.atomic.stats().keys).toBe(1);
});

test('closeError tells of a log that was not stored, and not of one that was in the end', async () => {
  const { members, settle, network } = await simulateGroup({ size: 5, voters: 5, disks: true });
  const [full, mended, hung] = members;
  logOf(full).fault = logOf(mended).fault = FULL;
  await settle(members[4].keys.set('k', 1));
  logOf(mended).fault = undefined;
  logOf(hung).delayMs = 1e9;
  await settle(members[4].keys.set('k', 2, { timeout: 20_000 }));
  for (const member of [mended, full, hung]) await network.settle(member.close(), 120_000);
  expect(mended.closeError).toBeUndefined();
  expect(full.closeError).toMatchObject({ code: 'DISK_FULL', cause: FULL });
  expect(hung.closeError).toMatchObject({ code: 'STORAGE_FAILED' });
});

test('a log that is still loading when its member closes is closed once it has loaded', async () => {
  const { network, add } = await simulateGroup({ size: 0 });
  const calls = [];
  const storage = {
    async load() {
      calls.push('loading');
      await new Promise((resolve) => member.host.clock.after(10_000, resolve));
      calls.push('loaded');
      return [];
    },
    close: async () => void calls.push('closed'),
  };
  const member = add({ atomic: { voters: 1, storage } });
  await network.until(() => calls.length > 0);
  await network.settle(member.close(), 60_000);
  await network.run(10_000);
  expect(calls).toEqual(['loading', 'loaded', 'closed']);
});

test('expired keys leave nothing in memory, and next to nothing on any disk', async () => {
  const { members, settle, network } = await simulateGroup({ disks: true });
  const value = 'x'.repeat(2000);
  const set = (_, at) => members[0].keys.set(`k${at}`, value, { ttl: 5000 });
  await settle(Promise.all(Array.from({ length: 1000 }, set)));
  expect(logOf(members[0]).bytes).toBeGreaterThan(1_000_000);
  await network.run(10_000);
  for (const member of members) {
    expect(member.atomic.stats()).toMatchObject({ keys: 0, bytes: 0 });
    expect(logOf(member).bytes).toBeLessThan(300_000);
  }
});

test('a taken value that is kept for a retry is not rewritten with each entry, and then goes', async () => {
  const { member, keys, settle, network } = await alone();
  await settle(keys.set('k', 'x'.repeat(1_000_000)));
  await settle(keys.take('k'));
  await network.run(60_000);
  expect(snapshotsWrittenBy(member)).toBeLessThan(4);
  await network.run(70_000);
  expect(logOf(member).bytes).toBeLessThan(1000);
});

test('bytes, which take more room on disk, do not make each write a compaction', async () => {
  const { member, keys, settle, network } = await alone();
  const value = Buffer.alloc(500_000, 0xff);
  for (let count = 0; count < 24; count++) {
    await settle(keys.set(`k${count % 12}`, value));
    await network.run(200);
  }
  expect(snapshotsWrittenBy(member)).toBeLessThan(5);
});

test('members that were started from clones of one folder count as one, and say so', async () => {
  const { add, network, crash } = await simulateGroup({ size: 0, disks: true });
  const original = add();
  await network.run(500);
  crash(original);
  const copies = [1, 2, 3].map(() => {
    const copy = Object.assign(new Disk(), { entries: new Map(logOf(original).entries) });
    return add({ disks: [new Disk(), copy] });
  });
  await network.run(5000);
  for (const { quorum, log } of copies) {
    expect(quorum().state).toBe('waiting');
    expect(log.lines.map(({ message }) => message).join()).toMatch(/clones of one data folder/);
  }
});
