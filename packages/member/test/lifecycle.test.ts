import { expect, test } from 'vitest';
import { contents, simulate } from './cluster.js';

const NOBODY = '127.0.9.1:8199';

test('join resolves as soon as one address is linked', async () => {
  const { network, members, start } = await simulate({ size: 1 });
  const [member, silent] = [start(), network.host()];
  network.cut(member.host, silent);
  await network.settle(member.join([NOBODY, silent.address, members[0].address]), 100);
  expect(member.members()).toHaveLength(2);
});

test('join rejects in bounded time, and says what happened at each address', async () => {
  const { network, members, start } = await simulate({ size: 1 });
  const [member] = members;
  const [other, frozen] = [start({ cluster: 'other' }), start()];
  await network.run(10);
  network.pause(frozen, 60_000);
  const joining = member.join([NOBODY, member.address, other.address, frozen.address]);
  const error = await network.settle(joining, 5_001).catch((error) => error);
  expect(error.code).toBe('JOIN_FAILED');
  expect(error.cause.errors.map(({ code }) => code)).toEqual([
    'ECONNREFUSED',
    'SELF',
    'OTHER_CLUSTER',
    'ETIMEDOUT',
  ]);
  expect(error.message).toContain(`${frozen.address}: No answer in 5000 ms.`);
});

test('after leave a member serves its data alone, and after join all agree', async () => {
  const { network, members, formed } = await simulate({ size: 3 });
  const [a, b, c] = members;
  a.map.set('pending', 1);
  await network.settle(a.leave());
  expect([b, c].map(contents)).toEqual([{ pending: 1 }, { pending: 1 }]);
  a.map.set('alone', 2);
  b.map.set('together', 3);
  await network.run(30_000);
  expect(b.statusesOf('member-0')).toEqual(['alive', 'left']);
  expect(a.members()).toMatchObject([{ name: 'member-0', status: 'left' }]);
  expect([a, c].map(contents)).toEqual([
    { pending: 1, alone: 2 },
    { pending: 1, together: 3 },
  ]);
  await expect(network.settle(b.join(a.address))).rejects.toThrow('has left');

  await network.settle(a.join(c.address));
  await formed(members);
  await network.run(2_000);
  expect(members.map(contents)).toEqual(Array(3).fill({ pending: 1, alone: 2, together: 3 }));
});

test('a join straight after a leave waits for it, and then holds', async () => {
  const { network, members, formed } = await simulate({ size: 3 });
  const [a, b] = members;
  await network.settle(Promise.all([b.leave(), b.join(a.address)]));
  await network.run(30_000);
  await formed(members, 0);
  expect(a.statusesOf('member-1').at(-1)).toBe('alive');
});

test('leave is bounded with every peer unreachable, twice over, and during a join', async () => {
  const { network, members, start } = await simulate({ size: 3 });
  const [a, b, c] = members;
  const d = start();
  network.partition([a], [b, c, d.host]);
  a.map.set('stuck', 1);
  const joining = a.join(d.host.address).catch(({ code }) => code);
  await network.run(10);
  await network.settle(Promise.all([a.leave(), a.leave()]), 8_000);
  expect(await joining).toBe('JOIN_FAILED');
  expect(a.stats().links.open).toBe(0);
});

test('close delivers the writes before it, even more than a link holds', async () => {
  const { network, members } = await simulate({ size: 3 });
  const [a, b, c] = members;
  for (let batch = 0; batch < 20; batch++) {
    for (let count = 0; count < 100; count++) a.map.set(`${batch} ${count}`, Buffer.alloc(2_000));
    if (batch < 19) await network.run(0);
  }
  await network.settle(a.close());
  expect([b.map.size, c.map.size]).toEqual([2_000, 2_000]);
  await network.run(10_000);
  expect(b.statusesOf('member-0')).toEqual(['alive', 'left']);
  expect(c.log.said('a peer refused the link')).toEqual([]);
});

test('close straight after join delivers the writes from before the join', async () => {
  const { network, members, start } = await simulate({ size: 1, delayMs: [1, 80] });
  const member = start();
  for (let count = 0; count < 100; count++) member.map.set(`${count}`, Buffer.alloc(10_000));
  await network.settle(
    member.join(members[0].address).then(() => member.close()),
    2_000,
  );
  expect(members[0].map.size).toBe(100);
});

test('a closed member sends nothing more, and says that it is closed', async () => {
  const { network, members } = await simulate({ size: 2 });
  const [a, b] = members;
  expect(b.close()).toBe(b[Symbol.asyncDispose]());
  await network.settle(b.close());
  const traffic = { ...b.host.traffic };
  await network.run(60_000);
  expect(b.host.traffic).toEqual(traffic);
  await expect(b.join(a.address)).rejects.toMatchObject({ code: 'CLOSED' });
  expect(() => b.map.set('key', 1)).toThrow(expect.objectContaining({ code: 'CLOSED' }));
});

test('close is bounded even if a transport hangs', async () => {
  const { network, start } = await simulate();
  const member = start({ link: () => ({ listen: () => new Promise(() => {}) }) });
  await network.settle(member.close(), 8_000);
  expect(member.log.said('did not close cleanly')).toHaveLength(1);
});

test('listeners come and go, and one that fails is logged and disturbs no other', async () => {
  const { network, members, start, formed } = await simulate({ size: 1 });
  const [a] = members;
  const heard = { on: [], once: [], off: [] };
  const removed = ({ name }) => heard.off.push(name);
  a.on('member', () => {
    throw new Error('thrown');
  });
  a.on('member', () => Promise.reject(new Error('rejected')));
  a.on('member', ({ name }) => heard.on.push(name));
  a.once('member', ({ name }) => heard.once.push(name));
  a.on('member', removed).off('member', removed);
  const b = start({ name: 'b', seeds: [a.address] });
  await formed([a, b]);
  await network.settle(b.close());
  await network.run(100);
  expect(heard).toEqual({ on: ['b', 'b'], once: ['b'], off: [] });
  expect(a.log.said('a listener threw')).toHaveLength(4);
});
