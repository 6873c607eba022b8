import { expect, test, vi } from 'vitest';
import { simulateGroup } from './group.js';

const HOUR_MS = 3_600_000;
const LONG = { ttl: 600_000, wait: 3 * HOUR_MS };

/** The first member holds "job". `wait` puts another call in line, and notes when it gets the lease. */
async function withHolder(options = {}, ttl = LONG.ttl) {
  const group = await simulateGroup(options);
  const { network, members, settle } = group;
  const first = await settle(members[0].acquireLease('job', { ttl }));
  const served = [];
  async function wait(member, label, more = {}) {
    const outcome = member.acquireLease('job', { ...LONG, ...more }).then(
      (lease) => {
        if (lease) served.push(label);
        return lease?.release();
      },
      (error) => error,
    );
    await network.run(100);
    return { outcome };
  }
  /** Releases the first lease, and gives the time until so many have been served. */
  async function msToServe(count) {
    const startMs = network.elapsedMs;
    void first.release();
    await network.until(() => served.length >= count, 600_000);
    return network.elapsedMs - startMs;
  }
  return { ...group, first, served, wait, msToServe };
}

test('a thousand waiters, seated or not, each get it, in order, and send nothing while they wait', async () => {
  const { members, network, wait, served, msToServe } = await withHolder({ size: 5 });
  const order = Array.from({ length: 1000 }, (_, at) => at);
  for (const at of order) await wait(members[1 + (at % 4)], at);
  const calls = members.slice(1).map(({ atomic }) => vi.spyOn(atomic.caller, 'call'));
  await network.run(60_000);
  expect(calls.flatMap(({ mock }) => mock.calls)).toEqual([]);
  await msToServe(1000);
  expect(served).toEqual(order);
  expect(calls.flatMap(({ mock }) => mock.calls).length).toBeLessThanOrEqual(3000);
}, 60_000);

test('a holder that loops does not overtake', async () => {
  const { members, first, wait, served, settle } = await withHolder();
  await wait(members[1], 'waiter');
  void first.release();
  expect(await settle(members[0].acquireLease('job'))).toBeUndefined();
  await settle(members[0].acquireLease('job', LONG));
  expect(served).toEqual(['waiter']);
});

test('the expiry of a crashed holder wakes the first in line', async () => {
  const { members, wait, served, crash, network, withRole } = await withHolder({}, 6000);
  const electionMs = withRole('leader').includes(members[0]) ? 2000 : 0;
  await wait(members[2], 'a');
  await wait(members[1], 'b');
  crash(members[0]);
  await network.run(5700);
  expect(served).toEqual([]);
  await network.run(400 + electionMs);
  expect(served).toEqual(['a', 'b']);
});

test.each([
  ['timed out', 200, ({ network }) => network.run(1000)],
  ['was aborted', 200, ({ aborting }) => aborting.abort()],
  ['has closed', 200, ({ members, settle }) => settle(members[1].close())],
  ['has crashed', 2300, ({ members, crash }) => crash(members[1])],
])(
  'waiters whose call or member %s hold the line up for under %i ms',
  async (how, limitMs, end) => {
    const group = await withHolder();
    const { members, network, wait, served, msToServe } = group;
    const aborting = new AbortController();
    const options = how === 'timed out' ? { wait: 1000 } : { signal: aborting.signal };
    for (let count = 0; count < 5; count++) await wait(members[1], 'gone', options);
    await wait(members[2], 'next');
    await end({ ...group, aborting });
    await network.run(3000);
    expect(await msToServe(1)).toBeLessThan(limitMs);
    expect(served).toEqual(['next']);
  },
);

test('a waiter on a member that closes rejects with CLOSED', async () => {
  const { members, wait, settle } = await withHolder();
  const { outcome } = await wait(members[1], 'a');
  await settle(members[1].close());
  expect(await outcome).toMatchObject({ code: 'CLOSED' });
});

test('the waiters of a member that missed an offer join again, in their order', async () => {
  const { members, wait, served, msToServe, network, withRole } = await withHolder();
  const slow = withRole('follower').find((it) => it !== members[0]);
  for (const label of 'abc') await wait(slow, label);
  await wait(members[0], 'other');
  network.pause(slow.host, 3000);
  await msToServe(4);
  expect(served).toEqual(['other', 'a', 'b', 'c']);
});

test('a place is kept through a wait of hours', async () => {
  const { members, wait, served, msToServe, network } = await withHolder({ size: 1, voters: 1 });
  await wait(members[0], 'a');
  await network.run(HOUR_MS / 2);
  await wait(members[0], 'b');
  await network.run(HOUR_MS * 0.75);
  await msToServe(2);
  expect(served).toEqual(['a', 'b']);
}, 60_000);

test('the line passes on in a snapshot', async () => {
  const { members, wait, served, msToServe, add, seated, settle } = await withHolder();
  await wait(members[0], 'a');
  await wait(members[0], 'b');
  for (const old of members.slice(1)) {
    await settle(add().ready);
    await settle(old.close());
    await seated();
  }
  members[0].atomic.retire();
  const last = add();
  await settle(last.ready);
  await wait(last, 'c');
  await msToServe(3);
  expect(served).toEqual(['a', 'b', 'c']);
});

test('a member whose disk has failed hears no events, and still gets its turn', async () => {
  const { members, wait, served, msToServe, network, withRole } = await withHolder({ disks: true });
  const deaf = withRole('follower').find((it) => it !== members[0]);
  await wait(deaf, 'a');
  await wait(members[0], 'b');
  deaf.disks[1].fault = new Error('No space is left.');
  await network.run(5000);
  expect(deaf.atomic.stats().isDiskFailing).toBe(true);
  expect(await msToServe(2)).toBeLessThan(2000);
  expect(served).toEqual(['a', 'b']);
});

test('a waiter that was cut off at its turn asks again when it is back', async () => {
  const { members, wait, served, first, network, withRole, cutOff, settle } = await withHolder();
  const away = withRole('follower').find((it) => it !== members[0]);
  await wait(away, 'a');
  cutOff(away);
  await settle(first.release());
  await network.run(60_000);
  network.heal();
  await network.until(() => served.length > 0, 60_000);
  expect(served).toEqual(['a']);
});

test('past maxWaitingCalls a member takes no more waiters', async () => {
  const { members, wait, settle } = await withHolder({ limits: { maxWaitingCalls: 3 } });
  for (const label of 'abc') await wait(members[1], label);
  await expect(members[1].acquireLease('job', LONG)).rejects.toMatchObject({
    code: 'TOO_MANY_WAITING_CALLS',
  });
  expect(await settle(members[1].acquireLease('other'))).toBeDefined();
});

test('places count against maxAtomicBytes, and are given back', async () => {
  const { members, wait, msToServe, served, network } = await withHolder({
    limits: { maxAtomicBytes: 3000 },
  });
  for (const label of 'ab') await wait(members[1], label);
  expect(await (await wait(members[1], 'c')).outcome).toMatchObject({ code: 'STORE_FULL' });
  await msToServe(2);
  await network.run(500);
  expect([served, members[0].atomic.stats().bytes]).toEqual([['a', 'b'], 0]);
});
