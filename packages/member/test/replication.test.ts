import { expect, test } from 'vitest';
import { contents, simulate } from './cluster.js';

const agree = (members, size) => () => members.every(({ map }) => map.size === size);

test('members that share a seed all link, and list each other by name and address', async () => {
  const { members } = await simulate({ size: 5 });
  const expected = members.map(({ address }, at) => ({
    id: expect.any(String),
    name: `member-${at}`,
    address,
    status: 'alive',
    tags: {},
  }));
  for (const member of members) {
    expect(member.members().sort((a, b) => a.name.localeCompare(b.name))).toEqual(expected);
  }
});

test('a write, a removal and an expiry reach every member', async () => {
  const { network, members } = await simulate({ size: 3 });
  const [first, , third] = members.map((it) => it.createExpiringSet('codes', { ttl: 5_000 }));
  const [removed, expiring] = [first.add({ n: 1 }), first.add({ n: 2 })];
  await network.until(() => third.size === 2, 50);
  third.remove(removed.id);
  await network.until(() => !first.has(removed.id), 50);
  expect(third.get(expiring.id)).toEqual(expiring);
  await network.run(5_100);
  expect([first.size, third.size]).toEqual([0, 0]);
});

test('a value far over the limit of a hello crosses a link', async () => {
  const { network, members } = await simulate({ size: 2 });
  const value = Buffer.alloc(5_000_000, 'large');
  members[0].map.set('large', value);
  await network.until(agree(members, 1), 5_000);
  expect(value.equals(members[1].map.get('large'))).toBe(true);
});

test('an idle cluster keeps its links, and logs nothing', async () => {
  const { network, members } = await simulate({ size: 4 });
  await network.run(1_000);
  const observe = () => members.map((it) => [it.stats().links.opened, it.log.lines.length]);
  const before = observe();
  await network.run(120_000);
  expect(observe()).toEqual(before);
});

test('both sides of a long partition take writes, and agree within 30 s of healing', async () => {
  const { network, members, formed } = await simulate({ size: 4 });
  const [a, b, c, d] = members;
  a.map.set('doomed', 1);
  await network.until(agree(members, 1));
  network.partition([a, b], [c, d]);
  await formed([a, b], 60_000);
  await formed([c, d], 60_000);
  b.map.set('left', 1);
  d.map.set('right', 2);
  d.map.delete('doomed');
  await network.run(15 * 60_000);
  network.heal();
  await formed(members, 30_000);
  await network.run(2_000);
  expect(members.map(contents)).toEqual(Array(4).fill({ left: 1, right: 2 }));
});

test('data goes round a pair that cannot reach each other', async () => {
  const { network, members } = await simulate({ size: 3 });
  const [a, , c] = members;
  network.partition([a], [c]);
  a.map.set('key', 1);
  await network.run(30_000);
  expect(contents(c)).toEqual({ key: 1 });
  expect(c.statusesOf('member-0')).not.toContain('dead');
});

test('a crashed member is reported dead, and catches up when it starts again', async () => {
  const { network, members, start, formed } = await simulate({ size: 3 });
  const [a, b, c] = members;
  a.map.set('removed', 1);
  await network.until(agree(members, 1));
  network.crash(c);
  await network.until(() => [a, b].every((it) => it.statusesOf('member-2').includes('dead')));
  a.map.delete('removed');
  b.map.set('added', 2);
  await network.run(100);
  const again = start({ address: c.address, seeds: [a.address] });
  await network.settle(again.ready);
  expect(contents(again)).toEqual({ added: 2 });
  await formed([a, b, again]);
});

test('a seed that restarts at once, knowing nobody, is found, and nothing flaps', async () => {
  const { network, members, start, formed } = await simulate({ size: 3 });
  const [a, b, c] = members;
  b.map.set('key', 1);
  network.crash(a);
  const again = start({ address: a.address, name: 'again' });
  await network.until(() => again.map.has('key'), 1_000);
  await network.run(60_000);
  await formed([again, b, c], 0);
  expect(b.statusesOf('again')).toEqual(['alive']);
  expect(b.statusesOf('member-0').at(-1)).toBe('dead');
  expect(again.stats().links.opened).toBeLessThanOrEqual(4);
});

async function eventfulRun(seed) {
  const { network, members, start, formed } = await simulate({
    size: 4,
    seed,
    loss: 0.1,
    duplication: 0.05,
    delayMs: [1, 40],
  });
  const { random } = network.host();
  const pick = () => members[Math.floor(random.fraction() * members.length)];
  for (let step = 0; step < 30; step++) {
    const [one, other] = [pick(), pick()];
    one.map.set(`key ${step % 10}`, step);
    if (step % 7 === 0) other.map.delete(`key ${step % 4}`);
    if (one !== other && step % 3 === 0) network.resetLinks(one, other);
    if (one !== other && step % 5 === 0) network.cut(one, other);
    if (step % 11 === 0) network.pause(one, 3_000);
    if (step === 15) {
      network.crash(members[3]);
      members[3] = start({ address: members[3].address, seeds: [members[0].address] });
    }
    await network.run(random.fraction() * 1_000);
  }
  network.heal();
  await formed(members, 120_000);
  await network.run(10_000);
  return members.map((it) => ({ data: contents(it), log: it.log.lines, ...it.host.traffic }));
}

test.each([1, 2, 3, 4, 5, 6])(
  'members agree after loss, cuts and a crash (seed %i)',
  async (seed) => {
    const [first, ...others] = await eventfulRun(seed);
    expect(Object.keys(first.data).length).toBeGreaterThan(5);
    for (const { data } of others) expect(data).toEqual(first.data);
  },
);

test('a seed replays a run exactly', async () => {
  const run = await eventfulRun(7);
  expect(await eventfulRun(7)).toEqual(run);
  expect(await eventfulRun(8)).not.toEqual(run);
});
