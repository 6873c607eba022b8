import { expect, test } from 'vitest';
import { allAlive, allSee, idOf, simulate, start, text, withCode } from './cluster.js';

const id = idOf(0xabc);

test.each([
  ['at once', 0, 'ahead'],
  ['at once', 0, 'back'],
  ['at once', 0, 'the same'],
  ['when dead', 10_000, 'back'],
  ['when forgotten', 60_000, 'back'],
])('a fixed id restarts elsewhere %s (%i ms), its clock %s', async (_, downMs, clock) => {
  const { network, members } = await simulate({ size: 4 });
  const startedAtMs = network.elapsedMs;
  const first = await start(network, { id, payload: text('old') });
  await network.settle(first.swim.join(members[0].address));
  await network.run(3000);
  network.crash(first);
  await network.run(downMs);

  const host = network.host();
  host.setClockOffset(
    { ahead: 0, back: -3_600_000, 'the same': startedAtMs - network.elapsedMs }[clock],
  );
  const second = await start(network, {
    id: id.toUpperCase(),
    address: host.address,
    payload: text('new'),
  });
  await network.settle(second.swim.join(members[1].address));
  const expected = { id, address: second.address, status: 'alive', payload: text('new') };
  for (const waitMs of [500, 30_000]) {
    await network.run(waitMs);
    for (const member of members) expect(member.view(second)).toEqual(expected);
  }
  expect(allAlive([...members, second])).toBe(true);
});

test.each(['dead', 'left'])(
  'a pinned member that is %s stays listed, and is found again',
  async (status) => {
    const { network, members } = await simulate({ size: 1, rememberForMs: 1000 });
    const [a] = members;
    const b = await start(network, { id });
    await network.settle(b.swim.join(a.address));
    a.swim.pin(id);
    if (status === 'left') await network.settle(b.swim.leave());
    network.crash(b);
    await network.run(600_000);
    expect(a.view(b).status).toBe(status);
    const again = await start(network, { id, address: b.address });
    await network.until(() => allAlive([a, again]), 1100);
  },
);

test('a member that was never heard of is pinned, and listed once it answers', async () => {
  const { network, members } = await simulate({ size: 2 });
  const address = '127.0.77.1:1';
  members[0].swim.pin({ id, address });
  await network.run(60_000);
  expect(members[0].view({ id })).toBeUndefined();
  members.push(await start(network, { id, address }));
  await network.until(() => allAlive(members), 1500);
});

test('an unpinned member is forgotten, and no longer probed', async () => {
  const { network, members } = await simulate({ size: 2, rememberForMs: 1000 });
  const [a, b] = members;
  a.swim.pin(b.id);
  network.crash(b);
  await network.run(100_000);
  a.swim.unpin(b.id);
  await network.until(() => !a.view(b), 31_000);
  const { datagramsSent } = a.swim.stats();
  await network.run(60_000);
  expect(a.swim.stats()).toMatchObject({ datagramsSent, pins: 0 });
});

test('forgetting is turned off, and on again', async () => {
  const { network, members } = await simulate({ size: 3, forgetAfterMs: Infinity });
  const crashed = members.pop();
  network.crash(crashed);
  await network.run(7_200_000);
  expect(allSee(members, crashed, 'dead')).toBe(true);
  members[0].swim.configure({ forgetAfterMs: 1000 });
  await network.until(() => !members[0].view(crashed), 1100);
});

test('a wrong pin is refused', async () => {
  const { members } = await simulate({ size: 1 });
  const { swim } = members[0];
  expect(() => swim.pin(id)).toThrow(withCode('UNKNOWN_MEMBER'));
  expect(() => swim.pin({ id })).toThrow(withCode('INVALID_ADDRESS'));
  for (const wrong of [undefined, null, 'web-1']) {
    expect(() => swim.pin(wrong)).toThrow(withCode('INVALID_ID'));
  }
  const address = '127.0.77.1:1';
  for (let index = 0; index < 1024; index++) swim.pin({ id: idOf(index), address });
  expect(() => swim.pin({ id, address })).toThrow(withCode('TOO_MANY_PINS'));
});
