import { EventEmitter } from 'node:events';
import { describe, expect, test } from 'vitest';
import { simulateGroup } from '../../atomic/test/group.js';
import { LOST_COUNTS_MS } from '../src/health/reach.js';
import { Disk, simulate } from './cluster.js';

const hostsOf = (members) => members.map(({ host }) => host);
const aliveIn = (member) => member.members().filter(({ status }) => status !== 'dead').length;

/** How a flush to all, and each kind of sync, ends. */
async function outcomes(network, member) {
  const calls = [
    member.flush({ peers: 'all' }),
    ...[undefined, 'half', 'all'].map((peers) => member.sync({ peers })),
  ];
  const ends = await network.settle(Promise.allSettled(calls));
  return new Set(ends.map(({ reason }) => reason?.code ?? 'ok'));
}

const refused = new Set(['CUT_OFF']);
const served = new Set(['ok']);

async function split(size, minority, options = {}) {
  const cluster = await simulate({ size, ...options });
  const { members, network } = cluster;
  const [few, many] = [members.slice(0, minority), members.slice(minority)];
  network.partition(hostsOf(few), hostsOf(many));
  const isFound = (side) => side.every((member) => aliveIn(member) === side.length);
  await network.until(() => isFound(few) && isFound(many), 120_000);
  return { ...cluster, few, many };
}

describe('without voters', () => {
  test.each([
    [3, 1],
    [5, 2],
  ])('of %i members, %i confirm nothing until the cut heals', async (size, minority) => {
    const { network, few, many, members, formed } = await split(size, minority);
    few[0].map.set('local', 'works');
    expect(await network.settle(few[0].flush())).toBe(0);
    expect(await outcomes(network, few[0])).toEqual(refused);
    expect(await outcomes(network, many[0])).toEqual(served);
    network.heal();
    await formed(members, 120_000);
    expect(await outcomes(network, few[0])).toEqual(served);
    expect(many[0].map.get('local')).toBe('works');
  });

  test.each([2, 4])('half of %i members is enough', async (size) => {
    const { network, few, many } = await split(size, size / 2);
    for (const [member] of [few, many]) expect(await outcomes(network, member)).toEqual(served);
  });

  test('a sync with half refuses before anybody is found dead', async () => {
    const { network, members } = await simulate({ size: 5 });
    network.partition(hostsOf(members.slice(0, 2)), hostsOf(members.slice(2)));
    const syncs = members.map((member) => member.sync({ peers: 'half', timeout: 500 }));
    const ends = await network.settle(Promise.allSettled(syncs));
    expect(ends.map(({ reason }) => reason?.code ?? 'ok').join()).toBe('CUT_OFF,CUT_OFF,ok,ok,ok');
  });

  test('a flush that outlasts the verdict on its peers is refused, and not resolved', async () => {
    const { network, members } = await simulate({ size: 3 });
    network.partition(hostsOf(members.slice(0, 1)), hostsOf(members.slice(1)));
    const flushed = members[0].flush({ peers: 'all', timeout: 100_000 });
    await expect(network.settle(flushed, 100_000)).rejects.toMatchObject({ code: 'CUT_OFF' });
  });

  test('a member that joins the few is cut off too', async () => {
    const { network, few, many, start } = await split(7, 1);
    const newcomer = start({ seeds: [few[0].host.address] });
    network.partition([newcomer.host], hostsOf(many));
    await network.settle(newcomer.ready);
    expect(await outcomes(network, newcomer)).toEqual(refused);
  });

  test('the lost stop counting after ten minutes', async () => {
    const { network, few } = await split(3, 1);
    await network.run(LOST_COUNTS_MS - 60_000);
    expect(await outcomes(network, few[0])).toEqual(refused);
    await network.run(60_000);
    expect(await outcomes(network, few[0])).toEqual(served);
  });

  test('refusals alone prove nothing, until a replacement comes', async () => {
    const { network, members, restart } = await simulate({ size: 3 });
    const [a, b, c] = members;
    for (const { host } of [b, c]) network.crash(host);
    await network.until(() => aliveIn(a) === 1, 60_000);
    expect(await outcomes(network, a)).toEqual(refused);
    await network.settle(restart(b, { seeds: [a.host.address] }).ready);
    expect(await outcomes(network, a)).toEqual(served);
  });

  test('those that left do not count', async () => {
    const { network, members } = await simulate({ size: 5 });
    await network.settle(Promise.all(members.slice(1).map((member) => member.close())));
    expect(await outcomes(network, members[0])).toEqual(served);
  });

  test('a crash that a third member confirmed does not count', async () => {
    const { network, members } = await simulate({ size: 4 });
    for (const [at, { host }] of members.slice(1).entries()) {
      network.crash(host);
      await network.until(() => aliveIn(members[0]) === 3 - at, 60_000);
    }
    expect(await outcomes(network, members[0])).toEqual(served);
  });

  test('those that retired and then ended do not count, and nothing waits for them', async () => {
    const { network, members } = await simulate({ size: 3 });
    const [a, ...others] = members;
    for (const member of others) member.retire();
    await network.run(500);
    for (const { host } of others) network.crash(host);
    const startMs = network.elapsedMs;
    expect(await outcomes(network, a)).toEqual(served);
    expect(network.elapsedMs - startMs).toBeLessThan(200);
  });

  test('a process that is proved gone does not count, even for a member that never met it', async () => {
    const { network, start, formed } = await simulate();
    const gone = new Set();
    const add = (self, seeds) =>
      start({ seeds, witness: { self, hasEnded: (process) => gone.has(process) } });
    const a = add('a', []);
    const others = ['b', 'c', 'd', 'e'].map((name) => add(name, [a.host.address]));
    await formed([a, ...others]);
    for (const name of 'bcde') gone.add(name);
    for (const { host } of others) network.crash(host);
    const newcomer = add('f', [a.host.address]);
    await network.settle(newcomer.ready);
    for (const member of [a, newcomer]) expect(await outcomes(network, member)).toEqual(served);
  });

  test('those that discovery has dropped do not count', async () => {
    const { network, members, start, formed } = await simulate({ size: 2 });
    const discovery = new EventEmitter();
    const a = start({ discovery });
    for (const { host } of members) discovery.emit('peer-added', host.address);
    await formed([a, ...members]);
    network.partition([a.host], hostsOf(members));
    await network.until(() => aliveIn(a) === 1, 60_000);
    expect(await outcomes(network, a)).toEqual(refused);
    discovery.emit('peer-removed', members[0].host.address);
    expect(await outcomes(network, a)).toEqual(served);
  });

  test('nor do they count for a newcomer, whose discovery never named them', async () => {
    const { network, members, start, formed } = await simulate({ size: 4 });
    const discovery = new EventEmitter();
    const a = start({ discovery });
    for (const { host } of members) discovery.emit('peer-added', host.address);
    await formed([a, ...members]);
    network.partition([a.host], hostsOf(members));
    for (const { host } of members) discovery.emit('peer-removed', host.address);
    await network.until(() => aliveIn(a) === 1, 120_000);
    const newcomer = start({ seeds: [a.host.address] });
    network.partition([newcomer.host], hostsOf(members));
    await network.settle(newcomer.ready);
    expect(await outcomes(network, newcomer)).toEqual(served);
  });
});

test('with voters, it takes a majority of them, however many members are at hand', async () => {
  const { network, members, add, cutOff, seated } = await simulateGroup();
  const spares = [add(), add(), add()];
  await seated();
  const [voter, other] = members;
  cutOff(voter, ...spares);
  await network.until(() => voter.quorum().state === 'lost' && aliveIn(other) === 2, 120_000);
  expect(await outcomes(network, voter)).toEqual(refused);
  expect(await outcomes(network, other)).toEqual(served);
});

describe('a member that closes behind a cut', () => {
  async function closeBehindCut({ waitMs = 0, writes = true, disk = undefined }) {
    const { network, members, start, formed } = await simulate({ size: 2 });
    const member = start({ seeds: [members[0].host.address], disk });
    await formed([member, ...members]);
    member.map.set('early', 1);
    await network.run(3000);
    network.partition([member.host], hostsOf(members));
    await network.run(waitMs);
    if (writes) member.map.set('late', 1);
    await network.settle(member.close());
    return member.closeError?.code;
  }

  test.each([0, 40_000])('says that it strands a write, %i ms into the cut', async (waitMs) => {
    expect(await closeBehindCut({ waitMs })).toBe('CUT_OFF');
  });

  test('says nothing if its peers or its disk have every write', async () => {
    expect(await closeBehindCut({ writes: false })).toBeUndefined();
    expect(await closeBehindCut({ disk: new Disk() })).toBeUndefined();
  });
});

test('members that all close at once strand nothing', async () => {
  const { network, members } = await simulate({ size: 3 });
  for (const member of members) member.map.set(member.id, 1);
  await network.settle(Promise.all(members.map((member) => member.close())));
  expect(members.map(({ closeError }) => closeError)).toEqual([undefined, undefined, undefined]);
});
