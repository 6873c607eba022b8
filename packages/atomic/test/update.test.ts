import { expect, test } from 'vitest';
import { simulateGroup } from './group.js';

const failureOf = (promise) => promise.catch((error) => error);

test("a member's updates of one key wait in line, and all succeed", async () => {
  const { withRole, settle, network } = await simulateGroup();
  network.configure({ delayMs: 10 });
  const [{ keys }] = withRole('follower');
  let runs = 0;
  const add = (count = 0) => {
    runs++;
    return count + 1;
  };
  const results = await settle(
    Promise.all(Array.from({ length: 600 }, () => keys.update('n', add))),
  );
  expect(results.map(({ value }) => value)).toEqual(Array.from({ length: 600 }, (_, at) => at + 1));
  expect(runs).toBe(600);
});

test('a function that hangs ends at the timeout, and lets the next in', async () => {
  const { members, settle } = await simulateGroup();
  const [{ keys }] = members;
  const hung = failureOf(keys.update('k', () => new Promise(() => {}), { timeout: 1000 }));
  const hurried = failureOf(keys.update('k', () => 1, { timeout: 300 }));
  const patient = keys.update('k', (value = 'last') => value);
  expect(await settle(hurried)).toMatchObject({
    code: 'TIMEOUT',
    message: expect.stringMatching(/earlier updates/),
  });
  expect(await settle(hung)).toMatchObject({
    code: 'TIMEOUT',
    message: expect.stringMatching(/function did not return/),
  });
  expect(await settle(patient)).toMatchObject({ value: 'last' });
});

test('with no majority, the whole line says so within the timeout', async () => {
  const { members, settle, cutOff } = await simulateGroup();
  const [{ keys, host }] = members;
  cutOff(members[0]);
  const startedAtMs = host.clock.monotonic();
  const errors = await settle(
    Promise.all([1, 2, 3].map(() => failureOf(keys.update('k', () => 1)))),
  );
  expect(errors.map(({ code }) => code)).toEqual(['NO_QUORUM', 'NO_QUORUM', 'NO_QUORUM']);
  expect(host.clock.monotonic() - startedAtMs).toBeLessThan(5100);
});
