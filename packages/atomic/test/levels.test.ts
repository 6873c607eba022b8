import { decodeValue, encodeValue } from '@uncorded/store';
import { expect, test } from 'vitest';
import { readFrame } from '../../group/src/wire/frames.js';
import { machine } from '../src/machine.js';
import { simulateGroup } from './group.js';
import { nextRelease } from './next-release.js';

const MINUTE_MS = 60_000;
const newField = { op: 'increment', map: 'keys', key: 'n', by: 2, times: 10 };
const newOperation = { op: 'swapNote', note: 'first' };

const call = (member, operation) => member.atomic.caller.call(operation, 3000);
const storedLevel = ({ disks }) => decodeValue(disks[1].entries.get('header')).version;

/** Three voters with disks, of today's release unless `first` is given. */
async function deployment(first = machine) {
  const atomic = { machine: first };
  const group = await simulateGroup({ disks: true, atomic });
  const startWith = (release, member) => {
    atomic.machine = release;
    return member ? group.restart(member) : group.add();
  };
  /** Restarts these members with that release, one by one. */
  async function deploy(release, members = group.running()) {
    for (const member of members) {
      group.crash(member);
      await group.settle(startWith(release, member).ready);
      await group.seated(group.running(), 3);
    }
  }
  return { ...group, startWith, deploy, levels: () => group.running().map(storedLevel) };
}

test("a new group starts at its founders' least level", async () => {
  const { network, levels } = await deployment(nextRelease);
  await network.run(500);
  expect(levels()).toEqual([3, 3, 3]);

  const atomic = {};
  const mixed = await simulateGroup({ size: 0, disks: true, atomic });
  for (const release of [nextRelease, nextRelease, machine]) {
    atomic.machine = release;
    mixed.add();
  }
  await mixed.seated();
  await mixed.network.run(500);
  expect(mixed.running().map(storedLevel)).toEqual([2, 2, 2]);
});

test.for([newField, newOperation])(
  'a new $op waits for the last member, and then raises the level',
  async (operation) => {
    const { members, running, deploy, settle, network, levels } = await deployment();
    const [old, ...others] = members;
    await deploy(nextRelease, others);
    const upgraded = running().at(-1);
    const error = await settle(call(upgraded, operation).catch((it) => it));
    expect(error.code).toBe('NO_QUORUM');
    expect(error.message).toMatch(/needs level 3/);
    expect(running().filter(({ id }) => error.message.includes(id))).toEqual([old]);
    for (const member of running()) await settle(member.keys.increment('n'));
    expect(levels()).toEqual([2, 2, 2]);

    const waiting = upgraded.atomic.caller.call(operation, MINUTE_MS);
    await deploy(nextRelease, [old]);
    expect(await settle(waiting)).toMatchObject({ ok: true });
    expect((await settle(upgraded.keys.get('n'))).value).toBe(operation === newField ? 23 : 3);
    await network.run(500);
    expect(levels()).toEqual([3, 3, 3]);
  },
);

test('a member without a seat holds the level back, and so does a voter that is out of reach', async () => {
  const { running, deploy, startWith, crash, settle, network } = await deployment();
  await deploy(nextRelease);
  const [caller, voter] = running();
  const spare = startWith(machine);
  await settle(spare.ready);
  await expect(settle(call(caller, newOperation))).rejects.toThrow(spare.id);
  crash(spare, voter);
  await network.run(15_000);
  await expect(settle(call(caller, newOperation))).rejects.toThrow('(out of reach)');
});

test('a deploy can be rolled back for ten minutes', async () => {
  const { running, deploy, settle, network, levels } = await deployment();
  await deploy(nextRelease);
  await settle(running()[0].keys.set('k', 'written by the next release'));
  await network.run(9 * MINUTE_MS);
  await deploy(machine);
  expect((await settle(running()[0].keys.get('k'))).value).toBe('written by the next release');
  await deploy(nextRelease);
  await network.run(9.5 * MINUTE_MS);
  expect(levels()).toEqual([2, 2, 2]);
  await network.run(MINUTE_MS);
  expect(levels()).toEqual([3, 3, 3]);
}, 120_000);

test('once the level has risen, an older release refuses the folder and leaves it whole', async () => {
  const { members, startWith, crash, settle, network } = await deployment(nextRelease);
  await settle(call(members[0], newOperation));
  await network.run(500);
  crash(...members);
  const { entries } = members[0].disks[1];
  const before = new Map(entries);
  const old = startWith(machine, members[0]);
  await expect(settle(old.ready)).rejects.toMatchObject({ code: 'STORAGE_TOO_NEW' });
  crash(old);
  expect(members[0].disks[1].entries).toEqual(before);
  const [again] = members.map((member) => startWith(nextRelease, member));
  await network.run(5000);
  expect(await settle(call(again, newOperation))).toMatchObject({ earlier: 'first' });
});

test('a member below the level is served but not seated, and a snapshot brings the level', async () => {
  const { members, running, startWith, crash, seated, settle, network } =
    await deployment(nextRelease);
  await settle(call(members[0], newOperation));
  const old = startWith(machine);
  crash(members[0]);
  await network.run(15_000);
  expect(old.atomic.stats().role).toBe('none');
  expect(await settle(old.keys.increment('n'))).toMatchObject({ count: 1 });
  const newcomer = startWith(nextRelease);
  await seated(running().filter((it) => it !== old));
  expect([old, newcomer].map(storedLevel)).toEqual([1, 3]);
  expect(await settle(call(newcomer, newOperation))).toMatchObject({ earlier: 'first' });
});

test('a voter that returns with an old copy of its log and an older release loses its seat', async () => {
  const { running, deploy, startWith, crash, seated, settle, network, withRole } =
    await deployment();
  await deploy(nextRelease);
  const [follower] = withRole('follower');
  const [leader] = withRole('leader');
  // Frozen, it still counts as upgraded, and misses the entry that raises the level.
  network.pause(follower.host, 5000);
  await settle(call(leader, newOperation));
  crash(follower);
  const old = startWith(machine, follower);
  await settle(old.ready);
  startWith(nextRelease);
  await seated(running().filter((it) => it !== old));
  expect(await settle(old.keys.increment('n'))).toMatchObject({ count: 1 });
  expect(storedLevel(old)).toBe(2);
  expect(JSON.stringify(old.log.lines)).not.toContain('MALFORMED_FRAME');
});

test.for([
  ['a field', { callers: [{ session: 1, floor: 0, calls: [{ serial: 0, operation: newField }] }] }],
  [
    'an operation',
    { callers: [{ session: 1, floor: 0, calls: [{ serial: 0, operation: newOperation }] }] },
  ],
  ['a level', { level: 3 }],
])('an entry with %s of the next release is refused whole', ([, change]) => {
  const command = { time: 1, isFull: false, callers: [], ...change };
  const frame = encodeValue({
    type: 'raft',
    group: 'g',
    message: {
      ...{ type: 'append', from: 'a', to: 'b', term: 1, commit: 0, round: 0 },
      previous: { index: 1, term: 0 },
      entries: [{ index: 2, term: 1, command }],
    },
  });
  expect(readFrame(frame, nextRelease).message.entries[0].command).toEqual(command);
  expect(() => readFrame(frame, machine)).toThrow('not valid');
});

test('a log that is set aside keeps an older release out only until it is discarded', async () => {
  const atomic = {};
  const { members, add, seated, settle, network } = await simulateGroup({ disks: true, atomic });
  await network.run(1000);
  atomic.machine = nextRelease;
  const first = add({ seeds: [] });
  await seated([first, ...[1, 2].map(() => add({ seeds: [first.host.address] }))]);
  await settle(call(first, newField));
  await network.run(200);
  await settle(first.join(members[0].host.address));
  await network.until(() => first.atomic.setAside !== undefined);
  await network.run(1000);
  expect(storedLevel(first)).toBe(3);
  first.atomic.discardSetAside();
  await network.run(200);
  expect(storedLevel(first)).toBe(2);
});
