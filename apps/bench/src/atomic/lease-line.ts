import { setTimeout as sleep } from 'node:timers/promises';
import type { Benchmark } from '../harness/benchmark.js';
import { count } from '../harness/figure.js';
import { noTarget, type Row, ratioAtMost, type Target } from '../harness/table.js';
import { nowUs } from '../harness/timing.js';
import { inOwnFolder } from '../harness/trial.js';
import { startVoters, total } from './groups.js';

const WAITERS = 1000;
const SETTLE_MS = 2000;
const IDLE_SECONDS = 10;

const all: Target = { text: 'all', isMet: (ours) => ours === WAITERS };
/** Heartbeats go on, and a window may catch one more. */
const noMore = ratioAtMost(1.05);

async function measure(): Promise<Row[]> {
  const { leader, members } = await startVoters();
  const idleBytes = async () => {
    await sleep(SETTLE_MS);
    const before = await total(members, 'bytesSent');
    await sleep(IDLE_SECONDS * 1000);
    return count(((await total(members, 'bytesSent')) - before) / IDLE_SECONDS);
  };
  await leader.call('holdLease');
  const withNone = await idleBytes();
  for (let place = 0; place < WAITERS; place++)
    await members[place % members.length]!.call('waitForLease', place);
  const withWaiters = await idleBytes();

  const releasedAtUs = nowUs();
  await leader.call('releaseLease');
  const turns = (await Promise.all(members.map((member) => member.call('turns')))).flat();
  const usEach = (nowUs() - releasedAtUs) / WAITERS;
  const served = turns.filter(({ fence }) => fence !== undefined);
  const inOrder = served
    .sort((a, b) => a.fence! - b.fence!)
    .filter(({ place }, at) => place === at);
  return [
    { work: 'Waiters that get the lease', ours: count(served.length, WAITERS), target: all },
    { work: 'Those that get it in their turn', ours: count(inOrder.length, WAITERS), target: all },
    {
      work: 'Bytes a second on all links while they wait',
      ours: withWaiters,
      peer: withNone,
      target: noMore,
    },
    { work: 'From one holder to the next, in µs', ours: count(usEach), target: noTarget },
  ];
}

export const leaseLine: Benchmark = {
  name: 'lease-line',
  summary: 'a thousand waiters for one lease: their order, and what they send',
  isDefault: false,
  programs: [],
  run: async () => ({
    subject: 'Three members',
    peerName: 'No waiters',
    rows: await inOwnFolder(measure),
  }),
};
