import { describe, expect, test } from 'vitest';
import { Disk, simulate } from './cluster.js';

/** Of the five seconds in which a page must turn, one is for its polling. */
const TURN_MS = 4_000;
const HOUR_MS = 3_600_000;

/** Each finding as its code and the name that its message begins with. */
const found = (member) =>
  member.health().findings.map(({ code, message }) => `${code} ${message.split(' ')[0]}`);
const codes = (member) => member.health().findings.map(({ code }) => code);
const allFind =
  (members, ...findings) =>
  () =>
    members.every((it) => String(found(it).sort()) === String(findings));

async function clusterOf(size, options = {}, seed = 1) {
  const cluster = await simulate({ seed });
  const members = [];
  const add = (own = {}, via = members[0]) =>
    cluster.start({ ...options, seeds: via ? [via.host.address] : [], ...own });
  for (const name of 'abcde'.slice(0, size)) members.push(add({ name, disk: new Disk() }));
  await cluster.formed(members);
  return { ...cluster, members, add };
}

describe('a death', () => {
  test('is found by all, with no other cause, and lasts an hour', async () => {
    const { network, members } = await clusterOf(3);
    const [a, b, c] = members;
    expect(a.health()).toEqual({ status: 'ok', findings: [] });
    network.crash(c.host);
    await network.until(allFind([a, b], 'MEMBER_DOWN c'), TURN_MS);
    await network.run(HOUR_MS - 10_000);
    expect(a.members()).toHaveLength(2);
    expect(a.stats().deaths).toMatchObject([{ id: c.id, name: 'c', address: c.address }]);
    expect(a.health()).toEqual({
      status: 'warning',
      findings: [
        {
          code: 'MEMBER_DOWN',
          severity: 'warning',
          message: `c (${c.address}) is dead: it crashed, froze or was cut off.`,
          advice: expect.stringContaining('restart or replace it'),
          members: [c.id],
        },
      ],
    });
    await network.until(allFind([a, b]), 20_000);
  });

  test('of the only peer is never taken for a wrong address', async () => {
    const { network, members } = await clusterOf(2);
    network.crash(members[1].host);
    const seen = new Set();
    await network.until(() => {
      for (const code of codes(members[0])) seen.add(code);
      return members[0].members()[1].status === 'dead';
    }, 30_000);
    expect([...seen]).toEqual(['MEMBER_DOWN']);
  });

  test('is none if the member left', async () => {
    const { network, members } = await clusterOf(3);
    await network.settle(members[2].close());
    await network.run(20_000);
    expect(members.slice(0, 2).map(found)).toEqual([[], []]);
  });

  test.each([0, 1_000, 60_000])('ends with a restart after %i ms', async (downMs) => {
    const { network, members, add, formed } = await clusterOf(3);
    const [a, b, c] = members;
    network.crash(c.host);
    await network.run(downMs);
    const all = [a, b, add({ address: c.host.address })];
    await formed(all);
    await network.run(1_000);
    expect(all.map(found)).toEqual([[], [], []]);
  });

  test('is none if a later run at its address has left before the verdict', async () => {
    const { network, members, add } = await clusterOf(3);
    const [a, b, c] = members;
    network.crash(c.host);
    const later = add({ address: c.host.address });
    await network.settle(later.ready);
    await network.settle(later.close());
    await network.run(60_000);
    expect([a, b].map(found)).toEqual([[], []]);
  });

  test('ends when a member joins at a new address, which takes one place only', async () => {
    const { network, members, add } = await clusterOf(4);
    const [a, b, c, d] = members;
    for (const { host } of [c, d]) network.crash(host);
    await network.run(120_000);
    const first = add({ name: 'd' });
    await network.until(allFind([a, b, first], 'MEMBER_DOWN c'), TURN_MS);
    const second = add();
    await network.until(allFind([a, b, first, second]), TURN_MS);
    expect(found(a)).toEqual([]);
  });

  test('ends if the replacement came while the member was only suspect', async () => {
    const { network, members, add } = await clusterOf(3);
    const [a, b, c] = members;
    network.partition([c.host], [a.host, b.host]);
    await network.until(allFind([a, b], 'MEMBER_DOWN c'), TURN_MS);
    const d = add();
    network.partition([c.host], [d.host]);
    await network.run(30_000);
    expect([a, b, d].map(found)).toEqual([[], [], []]);
  });

  test('ends if the replacement came even before the suspicion', async () => {
    const { network, members, add } = await clusterOf(3);
    const [a, b, c] = members;
    network.crash(c.host);
    await network.run(100);
    const d = add();
    await network.run(30_000);
    expect([a, b, d].map(found)).toEqual([[], [], []]);
  });

  test('reaches a member that started between the suspicion and the verdict', async () => {
    const { network, members, add } = await clusterOf(4);
    const [a, b, c, d] = members;
    network.partition([d.host], [a.host, b.host, c.host]);
    await network.until(allFind([a, b, c], 'MEMBER_DOWN d'), TURN_MS);
    for (const { host } of [c, d]) network.crash(host);
    const restarted = add({ address: c.host.address });
    await network.run(30_000);
    expect([a, b, restarted].map(found)).toEqual(Array(3).fill(['MEMBER_DOWN d']));
  });

  test('outlasts a deploy of all the survivors, and keeps its age', async () => {
    const { network, members, add, formed } = await clusterOf(3);
    let [a, b, c] = members;
    network.crash(c.host);
    await network.run(HOUR_MS - 120_000);
    await network.settle(a.close());
    a = add({}, b);
    await formed([a, b]);
    await network.settle(b.close());
    b = add({}, a);
    await formed([a, b]);
    await network.run(60_000);
    expect([a, b].map(found)).toEqual([['MEMBER_DOWN c'], ['MEMBER_DOWN c']]);
    await network.until(allFind([a, b]), 70_000);
  });

  test('is not ended by a member that returns from a cut', async () => {
    const { network, members } = await clusterOf(4);
    const [a, b, c, d] = members;
    network.crash(d.host);
    network.partition([c.host], [a.host, b.host]);
    await network.run(120_000);
    expect(found(c)[0]).toBe('CUT_OFF c');
    network.heal();
    await network.run(60_000);
    expect([a, b, c].map(found)).toEqual(Array(3).fill(['MEMBER_DOWN d']));
  });

  test('is not spread by a member that was cut off while the other left', async () => {
    const { network, members } = await clusterOf(4);
    const [a, b, c, d] = members;
    network.partition([c.host], [a.host, b.host, d.host]);
    await network.run(60_000);
    await network.settle(d.close());
    await network.run(60_000);
    expect(found(c)).toContain('MEMBER_DOWN d');
    network.heal();
    await network.run(60_000);
    expect([a, b, c].map(found)).toEqual([[], [], []]);
  });

  test('is forgotten by a member that leaves', async () => {
    const { network, members } = await clusterOf(3);
    network.crash(members[2].host);
    await network.run(10_000);
    await network.settle(members[0].leave());
    expect(found(members[0])).toEqual([]);
  });
});

describe.each([1, 2, 3, 4, 5])('with seed %i', (seed) => {
  test('a freeze is found in time, and ends with it', async () => {
    const { network, members } = await clusterOf(3, {}, seed);
    const [a, b, c] = members;
    network.pause(c.host, 20_000);
    const tookMs = await network.until(allFind([a, b], 'MEMBER_DOWN c'), TURN_MS);
    await network.run(20_000 - tookMs);
    await network.until(allFind(members), TURN_MS);
    expect(c.health().status).toBe('ok');
  });

  test('a cut is found in time on both sides, and ends with it', async () => {
    const { network, members } = await clusterOf(3, {}, seed);
    const [a, b, c] = members;
    network.partition([c.host], [a.host, b.host]);
    await network.until(() => allFind([a, b], 'MEMBER_DOWN c')() && found(c).length > 0, TURN_MS);
    await network.run(60_000);
    expect(found(c).sort()).toEqual(['CUT_OFF c', 'MEMBER_DOWN a', 'MEMBER_DOWN b']);
    network.heal();
    await network.until(allFind(members), 30_000);
  });
});

describe('a store', () => {
  test('that is full shows on every member, a newcomer too, until there is room', async () => {
    const { network, members, add } = await clusterOf(2);
    const small = add({ name: 'small', limits: { maxBytes: 100_000 } });
    await network.settle(small.ready);
    expect(() => {
      for (let key = 0; key < 100; key++) small.map.set(`${key}`, 'x'.repeat(30_000));
    }).toThrow(expect.objectContaining({ code: 'STORE_FULL' }));
    const all = [...members, small, add()];
    await network.until(allFind(all, 'STORE_FULL small'), TURN_MS);
    expect(members[0].health().status).toBe('failing');
    members[0].map.delete('0');
    await network.until(allFind(all), TURN_MS);
  });

  test.each(['maxBytes', 'maxHeapBytes'])('warns every member at 80%% of %s', async (limit) => {
    const { network, members, add } = await clusterOf(1);
    const small = add({ name: 'small', limits: { [limit]: 1_000_000, maxKeyBytes: 800_000 } });
    await network.settle(small.ready);
    const all = [...members, small];
    small.map.set('k'.repeat(790_000), 1);
    await network.run(TURN_MS);
    expect(all.flatMap(found)).toEqual([]);
    small.map.set('k'.repeat(20_000), 1);
    await network.until(allFind(all, 'STORE_NEARLY_FULL small'), TURN_MS);
    expect(members[0].health().status).toBe('warning');
  });

  test('is not full because one write was larger than all of it', async () => {
    const { members } = await clusterOf(1, { limits: { maxBytes: 100_000 } });
    expect(() => members[0].map.set('key', 'x'.repeat(200_000))).toThrow('maxBytes');
    expect(found(members[0])).toEqual([]);
  });

  test('whose disk fails shows on every member, before a warning, until it is mended', async () => {
    const { network, members } = await clusterOf(4);
    const [a, b, c, d] = members;
    network.crash(d.host);
    b.disk.fault = new Error('No space left on device.');
    a.map.set('key', 1);
    await network.until(allFind([a, b, c], 'DISK_FAILING b', 'MEMBER_DOWN d'), TURN_MS);
    expect(codes(a)).toEqual(['DISK_FAILING', 'MEMBER_DOWN']);
    b.disk.fault = undefined;
    await network.until(allFind([a, b, c], 'MEMBER_DOWN d'), TURN_MS);
  });
});

describe('the atomic tier', () => {
  const atomic = { voters: 3 };

  test('waits, is founded, is put at risk, and loses its majority', async () => {
    const { network, members, add } = await clusterOf(2, { atomic });
    const [a, b] = members;
    expect(found(a)).toEqual(['QUORUM_WAITING a']);
    const c = add({ name: 'c' });
    await network.until(() => c.quorum().state === 'available' && allFind([a, b, c])());
    network.crash(c.host);
    await network.until(allFind([a, b], 'MEMBER_DOWN c', 'QUORUM_AT_RISK One'), TURN_MS);
    network.crash(b.host);
    await network.until(() => codes(a)[0] === 'QUORUM_LOST', TURN_MS);
    expect(a.health().findings[0].message).toContain('it reaches 1 of 3 voters');
  });

  test('is found lost by a voter that is cut off, before its peers are dead', async () => {
    const { network, members } = await clusterOf(3, { atomic });
    const [a, b, c] = members;
    await network.until(() => c.quorum().state === 'available' && allFind(members)());
    network.partition([c.host], [a.host, b.host]);
    await network.until(allFind([a, b], 'MEMBER_DOWN c', 'QUORUM_AT_RISK One'), TURN_MS);
    await network.until(() => codes(c)[0] === 'QUORUM_LOST', TURN_MS);
    expect(c.stats().members.dead).toBe(0);
    network.heal();
    await network.until(allFind(members), 30_000);
  });

  test('shows the same outages on a member without "voters"', async () => {
    const { network, members, add } = await clusterOf(1, { atomic });
    const [a] = members;
    const plain = add({ atomic: undefined });
    await network.until(allFind([a, plain], 'QUORUM_WAITING a'), TURN_MS);
    const others = [add({ name: 'b' }), add({ name: 'c' })];
    await network.until(() => a.quorum().voters.length === 3 && allFind([a, plain])());
    for (const { host } of others) network.pause(host, 30_000);
    await network.run(20_000);
    expect(codes(a)[0]).toBe('QUORUM_LOST');
    expect(plain.health().findings[0]).toEqual(a.health().findings[0]);
    expect(a.health().findings[0].advice).toMatch(/^Bring the missing voters back/);
    await network.until(allFind([a, plain]), 60_000);
  });

  test('names the voters that cannot return, and gives the whole command', async () => {
    const { network, members, add } = await clusterOf(0, { atomic });
    const start = (name, address?) => add({ name, address });
    for (const name of 'abc') members.push(start(name));
    const [a, b, c] = members;
    await network.until(() => a.quorum().voters.length === 3 && allFind(members)());
    await network.run(TURN_MS);
    for (const { host } of [b, c]) network.crash(host);
    const restarted = [start('b', b.host.address), start('c', c.host.address)];
    await network.run(60_000);
    for (const member of [a, ...restarted]) {
      const { advice } = member.health().findings[0];
      expect(advice).toContain('cannot return');
      for (const label of [`b (${b.address})`, `c (${c.address})`]) expect(advice).toContain(label);
      expect(advice).toContain(`"uncorded recover --url ${member.address}"`);
    }
  });

  test('that is full shows on a member with no seat', async () => {
    const options = { atomic, limits: { maxAtomicBytes: 10_000 } };
    const { network, members, add } = await clusterOf(3, options);
    const plain = add({ atomic: undefined });
    const map = members[0].createAtomicMap('map');
    await network.settle(map.set('key', 'x'.repeat(8500), { timeout: 30_000 }));
    await network.until(() => codes(plain).includes('STORE_NEARLY_FULL'), TURN_MS);
    await network.settle(map.set('key', 'x'.repeat(10_000)));
    await network.until(() => codes(plain).includes('STORE_FULL'), TURN_MS);
    expect(plain.health().findings[0].message).toContain('a full atomic tier');
    await network.settle(map.delete('key'));
    await network.until(allFind([...members, plain]), TURN_MS);
  });

  test('tells of members that differ in "voters"', async () => {
    const { network, members, add } = await clusterOf(3, { atomic });
    await network.until(allFind(members));
    add({ name: 'five', atomic: { voters: 5 } });
    await network.run(TURN_MS);
    expect(found(members[0])).toEqual(['VOTERS_DIFFER a']);
  });
});

test('a refusal is a fault while it goes on, and is forgotten later', async () => {
  const { network, members, add } = await clusterOf(1);
  const other = add({ cluster: 'other' });
  await network.until(() => codes(other)[0] === 'OTHER_CLUSTER', TURN_MS);
  expect(members[0].health()).toMatchObject({ findings: [{ code: 'OTHER_CLUSTER' }] });
  await network.settle(other.close());
  await network.run(60_000);
  expect(members[0].health().status).toBe('warning');
  await network.until(allFind(members), 600_000);
});
