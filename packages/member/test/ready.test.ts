import { expect, test } from 'vitest';
import { contents, Disk, simulate } from './cluster.js';

const NOBODY = '127.0.9.1:8199';

/** A link transport on which the name `seed` leads wherever `resolve` says. */
const withName = (resolve) => (transport) => ({
  listen: async (accept) => {
    const endpoint = await transport.listen(accept);
    const dial = async (to, signal) => endpoint.dial(to === 'seed' ? resolve() : to, signal);
    return { address: endpoint.address, close: () => endpoint.close(), dial };
  },
});

function fail(code) {
  throw Object.assign(new Error(code), { code });
}

test('with no seeds it is ready once it listens', async () => {
  const { network, start } = await simulate();
  const member = start();
  await network.settle(member.ready, 0);
  expect(member.address).toBe(member.host.address);
});

test('it holds all the data at the moment that it is ready', async () => {
  const { network, members, start } = await simulate({ size: 2 });
  for (let count = 0; count < 20_000; count++) members[0].map.set(`key ${count}`, count);
  await network.until(() => members[1].map.size === 20_000);
  const late = start({ seeds: [members[1].address] });
  expect(await network.settle(late.ready.then(() => late.map.size))).toBe(20_000);
});

test('one ready peer is enough, whatever the other seeds do', async () => {
  const { network, members, start } = await simulate({ size: 1 });
  const other = start({ cluster: 'other' });
  const late = start({ seeds: [other.host.address, members[0].address] });
  await expect(network.settle(late.ready, 500)).resolves.toBeUndefined();
});

test('seeds where nothing listens, nothing answers, or it finds itself, are absent', async () => {
  const { network, start } = await simulate();
  const [own, silent] = [network.host().address, network.host()];
  network.cut(own, silent);
  const seeds = [NOBODY, own, 'seed', silent.address];
  const member = start({ address: own, seeds, link: withName(() => own) });
  await network.settle(member.ready);
  expect(network.elapsedMs).toBeGreaterThanOrEqual(5_000);
  expect(network.elapsedMs).toBeLessThan(5_050);
  expect(member.members()).toHaveLength(1);
});

test('a seed that refuses it is not absent', async () => {
  const { network, start } = await simulate();
  const other = start({ cluster: 'other' });
  await network.settle(other.ready);
  const member = start({ seeds: [other.address] });
  await network.run(60_000);
  expect(member.isReady).toBe(false);
  network.crash(other);
  await network.settle(member.ready, 11_000);
});

test('a resolver that fails proves nothing', async () => {
  const { network, start } = await simulate();
  const member = start({ seeds: ['seed'], link: withName(() => fail('EAI_AGAIN')) });
  await network.run(60_000);
  expect(member.isReady).toBe(false);
  expect(member.log.said('cannot link to a seed, and will retry')).toMatchObject([
    { address: 'seed', code: 'EAI_AGAIN' },
  ]);
});

test('members that all start together do not wait for each other for ever', async () => {
  const { network, start } = await simulate();
  const seeds = [1, 2, 3].map(() => network.host().address);
  const members = seeds.map((address) => start({ address, seeds }));
  for (const [at, { map }] of members.entries()) map.set(`from ${at}`, at);
  const sizes = members.map(({ ready, map }) => ready.then(() => map.size));
  expect(await network.settle(Promise.all(sizes), 5_000)).toEqual([3, 3, 3]);
});

test('a seed that is not ready does not make it ready: the members that it lists count', async () => {
  const { network, start } = await simulate();
  const refuser = start({ cluster: 'other' });
  await network.settle(refuser.ready);
  const seed = start({ seeds: [refuser.address] });
  const listed = start({ seeds: [refuser.address, seed.host.address] });
  await network.until(() => seed.stats().links.open === 1);
  const member = start({ seeds: [seed.address] });
  network.partition([member.host], [listed]);
  await network.run(4_000);
  expect([member.stats().links.open, member.isReady]).toEqual([1, false]);
  await network.settle(member.ready, 2_000);
});

test('a name that leads to nothing, then to itself, then to a peer ends in one cluster', async () => {
  const { network, members, start, formed } = await simulate({ size: 1 });
  let resolve = () => fail('ENOTFOUND');
  const member = start({ seeds: ['seed'], link: withName(() => resolve()) });
  await network.settle(member.ready, 100);
  resolve = () => member.address;
  await network.run(60_000);
  expect(member.stats().links.opened).toBe(0);
  resolve = () => members[0].address;
  await formed([member, members[0]], 11_000);
});

test('a seed is tried again long after the member there has died', async () => {
  const { network, members, start } = await simulate({ size: 2 });
  const [seed, member] = members;
  member.map.set('key', 1);
  network.crash(seed);
  await network.run(30 * 60_000);
  const again = start({ address: seed.address });
  await network.until(() => again.map.size === 1, 11_000);
  expect(contents(again)).toEqual({ key: 1 });
});

test('ready rejects if the member is closed first', async () => {
  const { network, start } = await simulate();
  const member = start({ seeds: ['seed'], link: withName(() => fail('EAI_AGAIN')) });
  await network.run(1_000);
  await network.settle(member.close());
  await expect(member.ready).rejects.toMatchObject({ code: 'CLOSED' });
});

test('its own stall during the first dial does not make a seed absent', async () => {
  const { network, members, start } = await simulate({ size: 1 });
  members[0].map.set('key', 1);
  const member = start({ seeds: [members[0].address] });
  await network.run(0);
  network.pause(member, 20_000);
  expect(await network.settle(member.ready.then(() => contents(member)))).toEqual({ key: 1 });
});

test('at readyTimeout it becomes ready, and says what it was waiting for', async () => {
  const { network, start } = await simulate();
  const other = start({ cluster: 'other' });
  await network.settle(other.ready);
  const member = start({ seeds: [other.address, NOBODY], readyTimeoutMs: 20_000 });
  expect(await network.until(() => member.isReady)).toBe(20_000);
  expect(member.log.lines.filter((line) => line.awaited)).toMatchObject([
    { level: 'warn', awaited: { seeds: [other.address], members: [] } },
  ]);
});

test('readyTimeout does not cut the load short', async () => {
  const { network, members, restart } = await simulate({ size: 1, disks: true });
  members[0].map.set('key', 1);
  await network.settle(members[0].close());
  members[0].disk.delayMs = 5_000;
  const again = restart(members[0], { readyTimeoutMs: 10 });
  expect(await network.settle(again.ready.then(() => contents(again)))).toEqual({ key: 1 });
});

test('members that are not ready never make each other ready', async () => {
  const { network, start } = await simulate();
  const link = withName(() => fail('EAI_AGAIN'));
  const first = start({ seeds: ['seed'], link });
  const second = start({ seeds: ['seed', first.host.address], link, disk: new Disk() });
  await network.run(60_000);
  expect(second.stats().links.open).toBe(1);
  expect([first.isReady, second.isReady]).toEqual([false, false]);
});

test('a seed that is still loading its disk is not absent, however long that takes', async () => {
  const { network, members, start, restart } = await simulate({ size: 1, disks: true });
  members[0].map.set('key', 1);
  await network.settle(members[0].close());
  members[0].disk.delayMs = 30_000;
  const loading = restart(members[0]);
  await network.run(10);
  const empty = start({ seeds: [loading.address] });
  expect(await network.settle(empty.ready.then(() => contents(empty)))).toEqual({ key: 1 });
});
