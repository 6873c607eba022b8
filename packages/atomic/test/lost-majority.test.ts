import { expect, test } from 'vitest';
import { simulateGroup } from './group.js';

test('a majority that is lost during a change of seats shows as lost, and can be recovered', async () => {
  const { network, members, add, crash, settle, seated } = await simulateGroup();
  const [last, ...others] = members;
  await settle(last.keys.set('key', 'kept'));
  for (const member of others) await settle(member.close());
  await seated([last], 1);

  const changes = () => last.log.said('changing the seats of the atomic tier');
  const newcomers = [add(), add()];
  await network.until(() => changes().at(-1)?.learners.length > 0);
  await network.until(() => changes().at(-1).voters.length > 1);
  crash(...newcomers);
  await network.run(5000);

  expect(last.quorum().state).toBe('lost');
  const plan = await settle(last.recoverQuorum());
  expect(plan.missing).toBe(plan.seats - 1);
  expect(plan.missing).toBeGreaterThan(0);
  expect((await settle(last.keys.get('key'))).value).toBe('kept');
});
