import type { Benchmark } from '../harness/benchmark.js';
import { type Figure, median } from '../harness/figure.js';
import type { Pause } from '../harness/pause.js';
import { noSlower } from '../harness/release.js';
import { noTarget, type Row, ratioAtMost } from '../harness/table.js';
import { inOwnFolder, Trial, takeTurns } from '../harness/trial.js';
import {
  atomicSnapshots,
  churn,
  churnOnDisk,
  clearing,
  life,
  MILLION,
  massExpiry,
  plainMap,
} from './trials.js';

const ROUNDS = Number(process.env.ROUNDS) || 5;
const SHARE_OF_PLAIN_MAP = ratioAtMost(0.25);

const ownRow = (ours: Figure, peer: Figure, work = 'The same, less waits for a core'): Row => ({
  work,
  ours,
  peer,
  target: noTarget,
});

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
      const peerOwn = plain.median('growthOwn', 'ms');
      const rowsOf = (work: string, ours: Figure, own: Figure): Row[] => [
        { work, ours, peer, target: SHARE_OF_PLAIN_MAP },
        ownRow(own, peerOwn),
      ];
      const rows = [
        ...rowsOf('Growing', ours.median('growth', 'ms'), ours.median('growthOwn', 'ms')),
        ownRow(ours.median('laterGrowthOwn', 'ms'), peerOwn, 'The same, once its code is compiled'),
        ...rowsOf('Filling a newcomer', ours.median('fill', 'ms'), ours.median('fillOwn', 'ms')),
        ...rowsOf('Building an index', ours.median('index', 'ms'), ours.median('indexOwn', 'ms')),
        ...rowsOf(
          'All expire at once',
          expiring.median('expiry', 'ms'),
          expiring.median('expiryOwn', 'ms'),
        ),
      ];
      const work = 'A process that does nothing, during that growth';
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
    const pauses = await inOwnFolder(() => atomicSnapshots(MILLION, ROUNDS));
    const medianOf = (name: keyof Pause) =>
      median(
        pauses.map((pause) => pause[name]),
        'ms',
      );
    const row = {
      work: 'A snapshot of the atomic tier',
      ours: medianOf('ms'),
      peer: plain.median('growth', 'ms'),
      target: SHARE_OF_PLAIN_MAP,
    };
    const rows = [row, ownRow(medianOf('ownMs'), plain.median('growthOwn', 'ms'))];
    return { subject: 'The longest pause, at 1M keys', peerName: '`Map`', rows };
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
      target: noSlower,
    };
    return { subject: 'The longest pause', peerName: 'Last release', rows: [row] };
  },
};

const churnPauses: Benchmark = {
  name: 'pauses-churn',
  summary: 'the longest pause while a million keys are overwritten, beside the last release',
  isDefault: false,
  programs: [],
  async run(progress) {
    const ours = new Trial(() => churn('current'));
    const released = new Trial(() => churn('released'));
    const oursOnDisk = new Trial((folder) => churnOnDisk('current', folder));
    const releasedOnDisk = new Trial((folder) => churnOnDisk('released', folder));
    await takeTurns(3, [ours, released, oursOnDisk, releasedOnDisk], progress);
    const table: [string, Figure, Figure][] = [
      ['Overwriting at random', ours.median('overwrite', 'ms'), released.median('overwrite', 'ms')],
      [
        'The same, with disks',
        oursOnDisk.median('overwrite', 'ms'),
        releasedOnDisk.median('overwrite', 'ms'),
      ],
      [
        'No pause: the `flush` to all that ends those',
        oursOnDisk.median('flushMs', 'ms'),
        releasedOnDisk.median('flushMs', 'ms'),
      ],
      ['Filling a newcomer afterwards', ours.median('fill', 'ms'), released.median('fill', 'ms')],
      [
        'The first page of a listing, while keys come',
        ours.median('list', 'ms'),
        released.median('list', 'ms'),
      ],
    ];
    const rows = table.map(([work, ours, peer]) => ({ work, ours, peer, target: noTarget }));
    return { subject: 'The longest pause, at 1M keys', peerName: 'Last release', rows };
  },
};

export const pauseBenchmarks = [pausesAt(1), pausesAt(5), atomicPauses, clear, churnPauses];
