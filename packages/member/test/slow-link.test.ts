import { randomBytes } from 'node:crypto';
import { expect, test } from 'vitest';
import { agree, simulate } from './cluster.js';

const TWO_MEGABITS = { linkBytesPerSecond: 250_000 };
const linksOpened = (members) => members.map((member) => member.stats().links.opened);

test.each([
  ['one value of 10 MB', 1, 10_000_000],
  ['a queue of 10 MB', 1000, 10_000],
])('%s crosses a slow link, and so does what follows', async (_, count, bytes) => {
  const { members, network } = await simulate({ size: 2, ...TWO_MEGABITS });
  const [a, b] = members;
  const before = linksOpened(members);
  for (let index = 0; index < count; index++) a.map.set(`large ${index}`, randomBytes(bytes));
  a.map.set('next', 1);
  expect(await network.until(() => b.map.has('next'), 50_000)).toBeGreaterThan(39_000);
  await network.until(agree(members), 5000);
  expect(linksOpened(members)).toEqual(before);
});

test('a newcomer gets a value of 10 MB over a slow link, and asks for it once', async () => {
  const { members, network, start } = await simulate({ size: 2 });
  members[0].map.set('large', randomBytes(10_000_000));
  await network.until(agree(members));
  network.configure(TWO_MEGABITS);
  const newcomer = start({ seeds: [members[0].host.address] });
  await network.settle(newcomer.ready, 50_000);
  expect(newcomer.map.has('large')).toBe(true);
  expect(newcomer.stats().store.repairsStalled).toBe(0);
});

test('the only member with the data closes only once a newcomer has copied it', async () => {
  const { members, network, start } = await simulate({ size: 1, ...TWO_MEGABITS });
  const [old] = members;
  for (let index = 0; index < 500; index++) old.map.set(`key ${index}`, randomBytes(10_000));
  const code = old.tokens.add('code');
  const newcomer = start({ seeds: [old.host.address] });
  await network.until(() => old.stats().links.open === 1);
  await network.settle(old.close(), 60_000);
  expect([newcomer.map.size, old.closeError]).toEqual([500, undefined]);
  expect(await network.settle(newcomer.tokens.take(code.id))).toEqual(code);
});

test('one that is killed while it waits for a newcomer has already passed its takes on', async () => {
  const { members, network, start } = await simulate({ size: 2 });
  const [old, other] = members;
  for (let index = 0; index < 500; index++) old.map.set(`key ${index}`, randomBytes(10_000));
  const code = old.tokens.add('code');
  await network.until(agree(members));
  network.configure(TWO_MEGABITS);
  start({ seeds: [old.host.address] });
  await network.until(() => old.stats().links.open === 2);
  void old.close();
  await network.run(5000);
  expect(old.store.framesToNewcomers()).toBeDefined();
  network.crash(old.host);
  expect(await network.settle(other.tokens.take(code.id))).toEqual(code);
});

test("a failure of this member's own while it handles a frame is logged as its own", async () => {
  const { members, network, start, formed } = await simulate({ size: 1 });
  const [a] = members;
  const b = start({ seeds: [a.host.address] });
  const failure = new TypeError('a bug');
  const connect = b.store.connect.bind(b.store);
  b.store.connect = (channel) => {
    b.store.connect = connect;
    return Object.assign(connect(channel), {
      receive() {
        throw failure;
      },
    });
  };
  await formed([a, b]);
  await network.run(100);
  expect(b.log.lines.filter(({ level }) => level === 'error')).toMatchObject([{ err: failure }]);
  expect(b.stats().links.malformed).toBe(0);
});
