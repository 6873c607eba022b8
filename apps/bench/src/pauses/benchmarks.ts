import type { Benchmark } from '../harness/benchmark.js';
import { median } from '../harness/figure.js';
import { noTarget, type Row, ratioAtMost } from '../harness/table.js';
import { inOwnFolder, Trial, takeTurns } from '../harness/trial.js';
import { atomicSnapshots, clearing, life, MILLION, massExpiry, plainMap } from './trials.js';

const ROUNDS = Number(process.env.ROUNDS) || 5;
const SHARE_OF_PLAIN_MAP = ratioAtMost(0.25);

/** Whatever the size, the peer is a `Map` that grows to one million. */
function pausesAt(millions: number): Benchmark {
  const keys = millions * MILLION;
  return {
    name: `pauses-${millions}m`,
    summary: `the longest pause of any member, with ${millions} million keys`,
    isDefault: false,
    programs: [],
    async run(progress) {
      const plain = new Trial(plainMap);
      const ours = new Trial(() => life(keys));
      const expiring = new Trial(() => massExpiry(keys, ours.results.at(-1)!.growthMs));
      await takeTurns(ROUNDS, [plain, ours, expiring], progress);
      const peer = plain.median('growth', 'ms');
      const rows = Object.entries({
        Growing: ours.median('growth', 'ms'),
        'Filling a newcomer': ours.median('fill', 'ms'),
        'Building an index': ours.median('index', 'ms'),
        'All expire at once': expiring.median('expiry', 'ms'),
      }).map(([work, ours]): Row => ({ work, ours, peer, target: SHARE_OF_PLAIN_MAP }));
      const work = 'An idle process during that growth, which only waits for a core';
      rows.push({ work, ours: ours.median('bystander', 'ms'), peer, target: noTarget });
      return { subject: `The longest pause, at ${millions}M keys`, peerName: '`Map`', rows };
    },
  };
}

const atomicPauses: Benchmark = {
  name: 'pauses-atomic',
  summary: 'the longest pause of any voter, while a snapshot of a million keys is sent',
  isDefault: false,
  programs: [],
  async run(progress) {
    const plain = new Trial(plainMap);
    await takeTurns(ROUNDS, [plain], progress);
    const row = {
      work: 'A snapshot of the atomic tier',
      ours: median(await inOwnFolder(() => atomicSnapshots(MILLION, ROUNDS)), 'ms'),
      peer: plain.median('growth', 'ms'),
      target: SHARE_OF_PLAIN_MAP,
    };
    return { subject: 'The longest pause, at 1M keys', peerName: '`Map`', rows: [row] };
  },
};

const clear: Benchmark = {
  name: 'clear',
  summary: 'the longest pause while a million keys are cleared, beside the last release',
  isDefault: false,
  programs: [],
  async run(progress) {
    const ours = new Trial(() => clearing('current'));
    const released = new Trial(() => clearing('released'));
    await takeTurns(3, [ours, released], progress);
    const row = {
      work: '`clear()` of a million keys',
      ours: ours.median('clear', 'ms'),
      peer: released.median('clear', 'ms'),
      target: ratioAtMost(0.1),
    };
    return { subject: 'The longest pause', peerName: 'Last release', rows: [row] };
  },
};

export const pauseBenchmarks = [pausesAt(1), pausesAt(5), atomicPauses, clear];
