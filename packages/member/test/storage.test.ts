import { expect, test } from 'vitest';
import { contents, Disk, simulate } from './cluster.js';

const failure = (code) => Object.assign(new Error(`It failed with ${code}.`), { code });
const never = () => new Promise(() => {});

test('a failure to load rejects ready, is logged, and frees the address', async () => {
  const { network, start } = await simulate();
  const error = failure('DATA_DIR_DAMAGED');
  const member = start({ storage: { load: () => Promise.reject(error), close: async () => {} } });
  await expect(network.settle(member.ready)).rejects.toBe(error);
  await expect(network.settle(member.flush())).rejects.toBe(error);
  expect(member.log.said(error.message)).toMatchObject([{ level: 'error', code: error.code }]);
  await expect(network.settle(start().join(member.host.address))).rejects.toMatchObject({
    cause: { errors: [{ code: 'ECONNREFUSED' }] },
  });
});

test('with no network, ready waits for the load', async () => {
  const { network, start } = await simulate();
  const disk = new Disk();
  const first = start({ disk, openNetwork: undefined });
  first.map.set('key', 1);
  await network.settle(first.close());
  const second = start({ disk, openNetwork: undefined });
  expect(await network.settle(second.ready.then(() => contents(second)))).toEqual({ key: 1 });
});

test('a disk that fails is logged once a minute, and so is its recovery', async () => {
  const { network, members } = await simulate({ size: 1, disks: true });
  const [member] = members;
  member.disk.fault = failure('DISK_FULL');
  member.map.set('key', 1);
  await expect(network.settle(member.flush())).rejects.toMatchObject({ code: 'DISK_FULL' });
  await network.run(150_000);
  member.disk.fault = undefined;
  await network.settle(member.flush());
  expect(member.log.said('cannot store changes')).toMatchObject(
    Array(3).fill({ level: 'error', code: 'DISK_FULL' }),
  );
  expect(member.log.said('changes are being stored again')).toHaveLength(1);
});

test('a close that loses its last batch says so, however recent the last failure', async () => {
  const { network, members } = await simulate({ size: 2, disks: true });
  for (const member of members) {
    member.disk.fault = failure('DISK_FULL');
    member.map.set('key', 1);
    await expect(network.settle(member.flush())).rejects.toMatchObject({ code: 'DISK_FULL' });
  }
  members[1].disk.fault = undefined;
  for (const member of members) await network.settle(member.close());
  expect(
    members.map(({ log }) => log.said('closed without storing its last changes')),
  ).toMatchObject([[{ level: 'error', code: 'DISK_FULL' }], []]);
});

test('close waits for a slow last batch', async () => {
  const { network, members, restart } = await simulate({ size: 1, disks: true });
  const [member] = members;
  member.disk.delayMs = 8_000;
  member.map.set('key', 1);
  await network.settle(member.close());
  const again = restart(member);
  expect(await network.settle(again.ready.then(() => contents(again)))).toEqual({ key: 1 });
});

test('close is bounded even if the load hangs', async () => {
  const { network, start } = await simulate();
  const member = start({ storage: { load: never, write: never, close: never } });
  await network.run(1_000);
  await network.settle(member.close(), 31_000);
  expect(member.log.said('did not close cleanly')).toHaveLength(1);
});

test('a flush for all waits for a suspect, until it is dead', async () => {
  const { network, members } = await simulate({ size: 3 });
  const [a, b, c] = members;
  expect(await network.settle(a.flush({ peers: 'all' }))).toBe(2);
  network.partition([a, b], [c]);
  await network.until(() => a.statusesOf('member-2').includes('suspect'));
  a.map.set('key', 1);
  expect(await network.settle(a.flush({ peers: 'all', timeout: 60_000 }))).toBe(1);
  expect(a.statusesOf('member-2').at(-1)).toBe('dead');
});

test('a member that is closing does not take its own going for that of its peers', async () => {
  const { network, members } = await simulate({ size: 2 });
  const [a, b] = members;
  const closing = a.close();
  await network.until(() => b.statusesOf('member-0').includes('left'));
  expect(() => a.map.set('too late', 1)).toThrow(expect.objectContaining({ code: 'CLOSED' }));
  await expect(network.settle(a.flush({ peers: 'all' }))).rejects.toMatchObject({ code: 'CLOSED' });
  await network.settle(closing);
});
