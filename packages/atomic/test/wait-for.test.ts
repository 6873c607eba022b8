import { expect, test, vi } from 'vitest';
import { simulateGroup } from './group.js';

const codeOf = (promise) => promise.catch(({ code }) => code);

test('it gives what is there at once, and undefined at the timeout', async () => {
  const { members, settle } = await simulateGroup();
  const [{ keys }, { keys: other, host }] = members;
  const { version } = await settle(keys.set('a', 1));
  const entry = { value: 1, version, expiresAt: Infinity };
  expect(await settle(other.waitFor('a'))).toEqual(entry);
  expect(await settle(other.waitFor('a', { timeout: 0 }))).toEqual(entry);
  const startedAtMs = host.clock.monotonic();
  expect(await settle(other.waitFor('b', { timeout: 700 }))).toBeUndefined();
  expect(host.clock.monotonic() - startedAtMs).toBeCloseTo(700, -1);
});

test.for(['follower', 'none'])(
  'waiters with the role %s ask once, and are woken even if the key goes again',
  async (role) => {
    const { members, settle, network, withRole } = await simulateGroup({ size: 4 });
    const [member] = withRole(role);
    const { keys } = members.find((it) => it !== member);
    const call = vi.spyOn(member.atomic.caller, 'call');
    const waits = Array.from({ length: 1000 }, () =>
      member.keys.waitFor('a', { timeout: Infinity }),
    );
    await network.run(30_000);
    expect(member.atomic.stats().waitingCalls).toBe(1000);
    const [{ version }] = await settle(Promise.all([keys.set('a', [1]), keys.take('a')]));
    const entries = await settle(Promise.all(waits));
    expect(entries).toEqual(waits.map(() => ({ value: [1], version, expiresAt: Infinity })));
    expect(entries[0].value).not.toBe(entries[1].value);
    expect(call).toHaveBeenCalledTimes(1000);
    expect(member.atomic.stats().waitingCalls).toBe(0);
  },
);

test('a copy that lags does not give a value that was taken before the call', async () => {
  const { members, settle, network, withRole, cutOff } = await simulateGroup();
  const [member] = withRole('follower');
  const { keys } = members.find((it) => it !== member);
  cutOff(member);
  await settle(keys.set('code', 1));
  await settle(keys.take('code'));
  const waiting = member.keys.waitFor('code', { timeout: 10_000 });
  network.heal();
  expect(await settle(waiting)).toBeUndefined();
});

test('it outlasts a change of leader', async () => {
  const { settle, network, withRole, crash } = await simulateGroup();
  const [first, second] = withRole('follower');
  const waiting = first.keys.waitFor('a', { timeout: 60_000 });
  await network.run(100);
  crash(...withRole('leader'));
  await settle(second.keys.set('a', 1));
  expect(await settle(waiting)).toMatchObject({ value: 1 });
});

test.for(['leader', 'follower', 'none'])(
  'a member with the role %s that was cut off meanwhile does not say that the key is missing',
  async (role) => {
    const { settle, network, cutOff, withRole } = await simulateGroup({ size: 4 });
    const [member] = withRole(role);
    const waiting = codeOf(member.keys.waitFor('a', { timeout: 10_000 }));
    await network.run(100);
    cutOff(member);
    expect(await settle(waiting)).toBe('NO_QUORUM');
  },
);

test('it ends with its signal, and with its member', async () => {
  const { members, settle, network } = await simulateGroup();
  const [member] = members;
  const ending = new AbortController();
  const aborted = codeOf(member.keys.waitFor('a', { signal: ending.signal }));
  const closed = codeOf(member.keys.waitFor('a', { timeout: Infinity }));
  await network.run(100);
  ending.abort({ code: 'MINE' });
  expect(await settle(aborted)).toBe('MINE');
  await settle(member.close());
  expect(await settle(closed)).toBe('CLOSED');
});

test('waiters are limited, and bad input is refused', async () => {
  const limits = { maxWaitingCalls: 2 };
  const { members, settle, network } = await simulateGroup({ size: 1, voters: 1, limits });
  const [{ keys }] = members;
  expect(await codeOf(keys.waitFor(1))).toBe('INVALID_KEY');
  expect(await codeOf(keys.waitFor('a', { timeout: -1 }))).toBe('INVALID_OPTION');
  expect(await codeOf(keys.waitFor('a', { wait: 1 }))).toBe('INVALID_OPTION');
  const waits = [keys.waitFor('a'), keys.waitFor('a')];
  await network.run(100);
  expect(await codeOf(keys.waitFor('b'))).toBe('TOO_MANY_WAITING_CALLS');
  // The write that they wait for still has room.
  await settle(keys.set('a', 1));
  expect(await settle(Promise.all(waits))).toMatchObject([{ value: 1 }, { value: 1 }]);
});
