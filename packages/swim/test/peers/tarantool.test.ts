import { describe, expect, test } from 'vitest';
import { allSee, formCluster, startOurs, startTarantool } from './mixed-cluster.js';

const portOf = ({ address }) => Number(address.split(':')[1]);

describe.each([
  ['a Tarantool member', startTarantool, startOurs],
  ['a member of ours', startOurs, startTarantool],
])('both sides see %s', (_, start, startOther) => {
  test('join through the other kind, change its payload, and quit', async () => {
    const [seed, member, third] = await formCluster(startOther, start, start);
    for (const payload of ['first', 'x'.repeat(1200), '', 'last']) {
      member.setPayload(payload);
      await allSee([seed, third], member, { payload });
    }
    await member.quit();
    await allSee([seed, third], member, { status: 'left' });
  });

  test.each(['its', 'another'])('crash, and restart with the same id on %s port', async (where) => {
    const [seed, member, third] = await formCluster(startOther, start, start);
    member.setPayload('before');
    await allSee([seed, third], member, { payload: 'before' });
    await member.crash();
    for (const observer of [seed, third]) {
      await expect.poll(() => observer.statusesOf(member)).toContain('dead');
    }

    const again = await start({ id: member.id, port: where === 'its' ? portOf(member) : 0 });
    again.setPayload('after');
    await again.join(seed);
    const expected = { status: 'alive', address: again.address, payload: 'after' };
    await allSee([seed, third], member, expected);
    await allSee([again], third, { status: 'alive' });
  });

  test('crash, and give way to a new member on its address', async () => {
    const [seed, member, third] = await formCluster(startOther, start, start);
    await member.crash();
    const fresh = await start({ port: portOf(member) });
    await fresh.join(seed);
    for (const observer of [seed, third]) {
      await expect.poll(() => observer.statusesOf(member)).toContain('dead');
    }
    await allSee([seed, third], fresh, { status: 'alive', address: member.address });
  });
});

test('a join resolves with the Tarantool seed in the list', async () => {
  const [seed, ours] = await Promise.all([startTarantool(), startOurs()]);
  await ours.join(seed);
  expect(ours.swim.members()[1]).toMatchObject({ id: seed.id, address: seed.address });
});

test("Tarantool's fullest datagrams are accepted, though udp() sends none so large", async () => {
  const [ours, tarantool] = await formCluster(startOurs, startTarantool, startTarantool);
  tarantool.setPayload('x'.repeat(1200));
  await expect.poll(() => ours.received().some(({ size }) => size > 1400)).toBe(true);
  expect(ours.swim.stats().dropped).toMatchObject({ tooLarge: 0, malformed: 0 });
});

describe.each([
  ['Tarantool', startTarantool],
  ['a member of ours', startOurs],
])('with %s as the only way between the two kinds', (_, startRelay) => {
  test('the probes of both are relayed and answered', async () => {
    const [relay, ours, tarantool] = await formCluster(startRelay, startOurs, startTarantool);
    ours.cutOffFrom(tarantool);
    const route = { source: tarantool.address, destination: ours.address, forwarded: true };
    const relayed = (type) =>
      ours.received().filter((packet) => packet.route?.forwarded && packet.probe?.type === type);

    // Ten of Tarantool's probes are more than it lets go unanswered before it declares a death.
    await expect.poll(() => relayed('ping').length).toBeGreaterThanOrEqual(10);
    await expect.poll(() => relayed('ack').length).toBeGreaterThanOrEqual(3);
    for (const type of ['ping', 'ack']) {
      expect(relayed(type)).toContainEqual(
        expect.objectContaining({ sender: tarantool.id, from: relay.address, route }),
      );
    }
    expect(ours.statusesOf(tarantool)).not.toContain('dead');
    expect(tarantool.statusesOf(ours)).not.toContain('dead');
  });
});
