import { expect, test } from 'vitest';
import { simulateGroup } from './group.js';

/** A follower sleeps for five seconds, and hears nothing when it wakes. */
async function suspended(before) {
  const group = await simulateGroup();
  const { withRole, network, settle, cutOff } = group;
  const [sleeper, other] = withRole('follower');
  const result = await settle(before(sleeper));
  cutOff(sleeper);
  network.suspend(sleeper.host, 5000);
  return { ...group, sleeper, other, result };
}

test.each(['held', 'signal'])(
  'a lease that passed on in a suspension is lost, by %s',
  async (by) => {
    const acquire = (member, wait = 0) => member.acquireLease('job', { ttl: 3000, wait });
    const { network, settle, other, result: lease } = await suspended(acquire);
    const wakesAtMs = network.elapsedMs + 5000;
    expect(await settle(acquire(other, 4000))).toMatchObject({ held: true });
    await network.run(wakesAtMs - network.elapsedMs + (by === 'held' ? 0 : 150));
    expect(by === 'held' ? lease.held : !lease.signal.aborted).toBe(false);
  },
);

test('a lease outlasts a suspension that is shorter than what is left of it', async () => {
  const acquire = (member) => member.acquireLease('job', { ttl: 6000 });
  const { network, result: lease } = await suspended(acquire);
  network.heal();
  await network.run(20_000);
  expect(lease.held).toBe(true);
});

test.each([undefined, 'half'])('a sync with peers %s grows old in a suspension', async (peers) => {
  const sync = (member) => member.sync({ peers, maxAge: 1000 });
  const { network, settle, sleeper } = await suspended(sync);
  await network.run(5000);
  await expect(settle(sync(sleeper))).rejects.toMatchObject({ code: 'CUT_OFF' });
});
