import { expect, test } from 'vitest';
import { allAlive, allSee, simulate, text, withCode } from './cluster.js';

/** A cluster with a reliable channel between each pair, which a pause or a crash holds up. */
async function linked(size) {
  const { network, members } = await simulate({ size });
  const all = [...members];
  const fallbacks = [];
  for (const from of all) {
    from.swim.useSideChannel({
      send(id, bytes) {
        const to = all.find((member) => member.id === id);
        to.host.clock.after(1, () => to.swim.receiveFromSideChannel(from.id, bytes));
        return true;
      },
      onFallback: (id) => fallbacks.push(id),
    });
  }
  const sent = () => all.reduce((sum, { swim }) => sum + swim.stats().sideChannelSent, 0);
  return { network, members, fallbacks, sent };
}

test('an idle cluster sends nothing on it, and a pause is not taken for a block', async () => {
  const { network, members, fallbacks, sent } = await linked(5);
  await network.run(60_000);
  expect(sent()).toBe(0);
  for (let count = 0; count < 10; count++) {
    network.pause(members[0], 800);
    await network.run(3170);
  }
  expect(sent()).toBeGreaterThan(0);
  expect(fallbacks).toEqual([]);
});

test('with no datagrams, members stay alive, and it falls silent when they are back', async () => {
  const { network, members, fallbacks, sent } = await linked(5);
  network.configure({ loss: 1 });
  await network.run(60_000);
  expect(members.flatMap(({ events }) => events).filter((e) => e.status !== 'alive')).toEqual([]);
  expect(new Set(fallbacks)).toEqual(new Set(members.map(({ id }) => id)));
  network.configure({ loss: 0 });
  await network.run(10_000);
  const before = sent();
  await network.run(30_000);
  expect(sent()).toBe(before);
});

test('with no datagrams, payloads, broadcasts and refutations still arrive', async () => {
  const { network, members } = await linked(5);
  const [a, ...others] = members;
  network.configure({ loss: 1 });
  await network.run(2000);
  let delivered = 0;
  for (const { swim } of others) swim.on('broadcast', () => delivered++);
  a.swim.setPayload(text('new'));
  a.swim.broadcast(text('hello'));
  await network.until(() => delivered === 4 && others.every((m) => m.view(a).payload.length), 500);
  network.pause(a, 3000);
  await network.until(() => allSee(others, a, 'suspect'), 3000);
  await network.until(() => allAlive(members), 3000);
  expect(others[0].statusesOf(a)).not.toContain('dead');
});

test.each([0, 10_000])('%i ms into a block, a leave and a crash are seen at once', async (ms) => {
  const { network, members } = await linked(5);
  network.configure({ loss: 1 });
  await network.run(ms);
  const leaver = members.pop();
  await network.settle(leaver.swim.leave(), 400);
  await network.until(() => allSee(members, leaver, 'left'), 100);
  const crashed = members.pop();
  network.crash(crashed);
  for (const { swim } of members) swim.reportRefused(crashed.id);
  expect(await network.until(() => allSee(members, crashed, 'dead'))).toBeLessThan(1000);
});

test('with no datagrams, members that gave each other up meet again by their lists', async () => {
  const { network, members } = await simulate({ size: 2 });
  const [a, b] = members;
  network.configure({ loss: 1 });
  await network.run(60_000);
  for (const [from, to] of [
    [a, b],
    [b, a],
  ]) {
    to.swim.importMembers(from.swim.exportMembers());
    const send = (_id, bytes) =>
      !!to.host.clock.after(1, () => to.swim.receiveFromSideChannel(from.id, bytes));
    to.host.clock.after(10, () => from.swim.useSideChannel({ send }));
  }
  expect(await network.until(() => allAlive(members))).toBeLessThan(2000);
});

test('bad bytes are counted, and a channel that throws is one more lost packet', async () => {
  const { network, members } = await simulate({ size: 2 });
  const [a, b] = members;
  expect(() => a.swim.useSideChannel({})).toThrow(withCode('INVALID_OPTION'));
  a.swim.receiveFromSideChannel(b.id, text('junk'));
  a.swim.receiveFromSideChannel(b.id, new Uint8Array(5000));
  expect(a.swim.stats().dropped).toMatchObject({ malformed: 1, tooLarge: 1 });
  a.swim.useSideChannel({
    send() {
      throw new Error('broken');
    },
  });
  network.crash(b);
  await network.until(() => a.view(b).status === 'dead', 6000);
  expect(a.swim.stats().sendErrors).toBeGreaterThan(0);
});

test('what is not bytes is dropped and counted', async () => {
  const { members } = await simulate({ size: 2 });
  const [a, b] = members;
  for (const value of [undefined, null, 'text']) a.swim.receiveFromSideChannel(b.id, value);
  expect(a.swim.stats().dropped.malformed).toBe(3);
});
