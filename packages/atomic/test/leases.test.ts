import { Machine } from '@uncorded/group/internal';
import { expect, test, vi } from 'vitest';
import { snapshotOf } from '../../group/src/state/snapshot.js';
import { State } from '../../group/src/state/state.js';
import { leaseKind } from '../src/leases/kind.js';
import { machine } from '../src/machine.js';
import { simulateGroup } from './group.js';

const ttl = 600_000;

/** A group that has reached level 2, as a new one does within moments. */
async function settledGroup(options) {
  const group = await simulateGroup(options);
  await group.network.run(500);
  return group;
}

/** A state at that level, with a registered caller. Each call is an entry of its own. */
function stateAt(level) {
  const state = new State(machine.kinds);
  let serial = 0;
  const apply = (session, operation, time = 0) => {
    const callers = [{ session, floor: 0, calls: [{ serial: serial++, operation }] }];
    return machine.apply(state, { time, isFull: false, level, callers }).results[0][0];
  };
  const { version: session } = apply(0, { op: 'register' });
  const acquire = (lease, more, time) =>
    apply(session, { op: 'acquire', lease, ttl, holder: 'a', ...more }, time);
  return { state, acquire, call: (operation, time) => apply(session, operation, time) };
}

test('100,000 leases are renewed in batches, and one more is refused', {
  tags: 'slow',
  timeout: 120_000,
}, async () => {
  const limits = { maxAtomicBytes: 2 ** 30 };
  const { members, settle, network } = await simulateGroup({ size: 1, voters: 1, limits });
  const [{ acquireLease, atomic, host }] = members;
  const leases = [];
  while (leases.length < 100_000) {
    const some = Array.from({ length: 5000 }, (_, at) => acquireLease(`${leases.length + at}`));
    leases.push(...(await settle(Promise.all(some))));
  }
  await expect(acquireLease('more')).rejects.toMatchObject({ code: 'TOO_MANY_LEASES' });
  const [calls, timers] = [vi.spyOn(atomic.caller, 'call'), vi.spyOn(host.clock, 'after')];
  await network.run(11_000);
  expect(calls.mock.calls.length).toBe(300);
  expect(timers.mock.calls.length).toBeLessThan(3000);
  expect(leases.every(({ held }) => held)).toBe(true);
  await settle(leases[0].release());
  expect(await settle(acquireLease('more'))).toBeDefined();
});

test('a batch loses only the lease that has ended, and keeps each ttl', async () => {
  const { members, settle, network } = await settledGroup();
  const [{ acquireLease }, other] = members;
  const acquiring = [4100, 6000, 8000].map((ttl) => acquireLease(`${ttl}`, { ttl }));
  const leases = await settle(Promise.all(acquiring));
  await settle(other.atomic.leaseCalls.release(leases[1], {}));
  await network.run(20_000);
  expect(leases.map(({ held }) => held)).toEqual([true, false, true]);
  expect(leases[1].signal.reason.message).toMatch(/no longer knows/);
  const [short, long] = await settle(other.atomic.leaseCalls.list({}, {}));
  expect(long.leftMs - short.leftMs).toBeCloseTo(3900);
});

test.each([
  ['ends in OUTCOME_UNKNOWN', { timeout: 1 }, 'OUTCOME_UNKNOWN'],
  ['is aborted', {}, 20],
])('an acquire that %s is released', async (_, options, code) => {
  const { withRole, settle, network } = await settledGroup();
  const [member, other] = withRole('follower');
  await settle(member.keys.set('k', 1));
  const types = [];
  other.atomic.watch(({ type }) => type.startsWith('lease') && types.push(type));
  const aborting = new AbortController();
  network.pause(withRole('leader')[0].host, 300);
  member.host.clock.after(100, () => aborting.abort());
  const acquiring = member.acquireLease('job', { ttl, signal: aborting.signal, ...options });
  await expect(settle(acquiring)).rejects.toMatchObject({ code });
  await network.run(1000);
  expect(types).toEqual(['leaseAcquired', 'leaseReleased']);
  expect(await settle(other.acquireLease('job'))).toBeDefined();
});

test('an acquire that is applied after a long outage is released', async () => {
  // With disks, the leader applies an entry before its caller can.
  const { withRole, settle, network, cutOff } = await settledGroup({ disks: true });
  const [[leader], [member, other]] = [withRole('leader'), withRole('follower')];
  await settle(member.keys.set('k', 1));
  const acquiring = member.acquireLease('job', { ttl }).catch(({ code }) => code);
  await network.until(() => leader.atomic.partOf(leaseKind).get('job') !== undefined);
  cutOff(member);
  expect(await settle(acquiring)).toBe('OUTCOME_UNKNOWN');
  await network.run(90_000);
  expect(await settle(other.acquireLease('job'))).toBeUndefined();
  network.heal();
  expect(await network.settle(other.acquireLease('job', { wait: 60_000 }), 70_000)).toBeDefined();
});

test('an acquire that comes after its withdrawal is refused', () => {
  const { acquire, call } = stateAt(2);
  call({ op: 'withdraw', lease: 'job', ticket: 7, mayStillCome: true });
  expect([acquire('job', { ticket: 7 }).ok, acquire('job', { ticket: 8 }).ok]).toEqual([
    false,
    true,
  ]);
});

test('a recovery waits out only the leases that may be held, each for its own ttl', () => {
  const { state, acquire, call } = stateAt(2);
  call({ op: 'release', lease: 'once', fence: acquire('once').version });
  acquire('short', { ttl: 5000 });
  const { version: fence } = acquire('long', { ttl: 20_000 }, 4000);
  expect([state.heldForMs, state.voidHoldsMs]).toEqual([20_000, 0]);
  const callers = [...state.callers];
  state.recover(0, 0);
  for (const [id, caller] of callers) state.callers.set(id, caller);
  expect(state.voidHoldsMs).toBe(20_000);
  expect(call({ op: 'renew', lease: 'long', fence, ttl }).ok).toBe(false);
  const granted = (time) => ['once', 'short', 'long'].map((it) => acquire(it, { ttl: 1 }, time).ok);
  expect([4000, 8999, 9001, 24_000].map(granted)).toEqual([
    [true, false, false],
    [true, false, false],
    [true, true, false],
    [true, true, true],
  ]);
  expect(state.voidHoldsMs).toBe(0);
});

test('at level 1 a snapshot has only the released fields, and a recovery waits out the longest lease', () => {
  const { state, acquire, call } = stateAt(1);
  call({ op: 'release', lease: 'once', fence: acquire('once').version });
  const { version: fence } = acquire('job', { ttl: 5000 });
  const leases = () => [...snapshotOf(state)].flat().filter(({ is }) => is.startsWith('lease'));
  expect(leases()).toStrictEqual([
    { is: 'lease', name: 'job', fence, holder: 'a', deadline: 5000 },
  ]);
  state.recover(0, 0);
  expect([leases(), state.holdsFrom]).toEqual([[], ttl]);
});

test('after a recovery other names are free, a refusal says why, and a waiter keeps its place', async () => {
  const { members, settle, crash, network } = await settledGroup();
  const [holder, other, survivor] = members;
  await settle(survivor.acquireLease('once', { ttl }).then((lease) => lease.release()));
  await settle(holder.acquireLease('job', { ttl: 20_000 }));
  const waiting = survivor.acquireLease('job', { wait: 120_000 });
  await network.run(1000);
  network.partition([survivor.host], [holder.host, other.host]);
  crash(holder, other);
  await network.until(() => survivor.quorum().state === 'lost', 60_000);
  await settle(survivor.recoverQuorum());
  const recoveredAtMs = network.elapsedMs;
  await expect(settle(survivor.atomic.leaseCalls.acquire({ name: 'job' }, {}))).rejects.toThrow(
    /After a recovery.* free in 20 s/,
  );
  expect(await settle(survivor.acquireLease('job'))).toBeUndefined();
  expect(await settle(survivor.acquireLease('once'))).toMatchObject({ held: true });
  const finding = () => survivor.health().findings.find(({ code }) => code === 'LEASES_WAITED_OUT');
  expect(finding().message).toMatch(/up to (19\.\d|20) s more/);
  expect(await network.settle(waiting, 21_000)).toMatchObject({ held: true });
  expect(finding()).toBeUndefined();
  expect(network.elapsedMs - recoveredAtMs).toBeGreaterThan(19_500);
});

test('a recovery waits out a longer ttl that only a lost renewal gave', async () => {
  const { members, settle, crash, network } = await simulateGroup({ size: 4 });
  await network.run(2000);
  const survivor = members.find(({ atomic }) => atomic.stats().role === 'none');
  const others = members.filter((it) => it !== survivor);
  const { leaseCalls } = survivor.atomic;
  const grant = await settle(leaseCalls.acquire({ name: 'job' }, { ttl: 3000 }));
  await network.run(1000);
  await settle(leaseCalls.renew(grant, { ttl }));
  network.partition(
    [survivor.host],
    others.map(({ host }) => host),
  );
  crash(...others);
  await network.until(() => survivor.quorum().state === 'lost', 60_000);
  expect(survivor.atomic.partOf(leaseKind).get('job').ttl).toBe(3000);
  expect(await settle(survivor.recoverQuorum())).toMatchObject({ leaseWaitMs: ttl });
  expect(await settle(survivor.acquireLease('job', { wait: 5000 }))).toBeUndefined();
});

test("a lease with a fence below another group's ends at once, and is still waited out", async () => {
  const { members, settle, network } = await settledGroup();
  const [holder, other] = members;
  const low = await settle(holder.acquireLease('low', { ttl: 30_000 }));
  const high = await settle(holder.acquireLease('high', { ttl: 30_000 }));
  const above = high.fence + 1000;
  await settle(other.atomic.caller.call({ op: 'raise', above, endsBelow: high.fence }, 5000));
  await network.run(200);
  expect([low.signal.aborted, high.held]).toEqual([true, true]);
  expect(await settle(other.atomic.leaseCalls.renew(low, {}))).toBeUndefined();
  expect(await settle(other.acquireLease('low', { wait: 25_000 }), 30_000)).toBeUndefined();
  expect((await settle(other.acquireLease('low', { wait: 6000 }))).fence).toBeGreaterThan(above);
});

test('at level 1 leases are waited for, renewed and aborted, and nothing raises the level', async () => {
  const first = Object.assign(new Machine(machine.kinds), { level: 1 });
  const atomic = {};
  const { add, seated, settle, network } = await simulateGroup({ size: 0, atomic });
  const [holder, waiter] = [add(), add()];
  atomic.machine = first;
  const old = add();
  await seated();
  atomic.machine = machine;
  await settle(add().ready);
  await settle(old.close());
  await seated();
  const leases = await settle(Promise.all([...'abc'].map((name) => holder.acquireLease(name))));
  const aborting = new AbortController();
  const aborted = waiter
    .acquireLease('b', { wait: 60_000, signal: aborting.signal })
    .catch(() => {});
  const waiting = waiter.acquireLease('a', { wait: 60_000 });
  await network.run(20_000);
  aborting.abort();
  await aborted;
  expect(leases.map(({ held }) => held)).toEqual([true, true, true]);
  await settle(leases[0].release());
  expect(await settle(waiting)).toMatchObject({ held: true });
  await network.run(1000);
  expect(holder.atomic.partOf(leaseKind).group.level).toBe(1);
});
