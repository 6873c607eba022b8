import { setTimeout as sleep } from 'node:timers/promises';
import type { Benchmark } from '../harness/benchmark.js';
import { count, type Figure, formatNumber } from '../harness/figure.js';
import { type Bound, flat, growsAs } from '../harness/growth-table.js';
import { startProcesses } from './cluster.js';

const MINUTE_MS = 60_000;
const MINUTES = 10;
const MEMBERS = 3;
const ADDS_PER_SECOND_EACH = 1000;
/** Well under a minute, so that adds and expiry are in balance by the first sample. */
const TTL_MS = MINUTE_MS / 3;
const LIVE_RECORDS = (MEMBERS * ADDS_PER_SECOND_EACH * TTL_MS) / 1000;

/** Flat memory would prove nothing if the adds had stopped arriving. */
const nearLiveRecords: Bound = {
  text: () => `within 10% of ${formatNumber(LIVE_RECORDS)}`,
  isMet: (values) => values.every((records) => Math.abs(records / LIVE_RECORDS - 1) <= 0.1),
};

export const steady: Benchmark = {
  name: 'steady',
  summary: 'whether memory stays flat through ten minutes of adds and expiry',
  isDefault: false,
  programs: [],
  async run(progress) {
    const { members } = await startProcesses(MEMBERS);
    await Promise.all(members.map((it) => it.call('addSteadily', ADDS_PER_SECOND_EACH, TTL_MS)));
    const startMs = performance.now();
    const minutes = Array.from({ length: MINUTES }, (_, index) => index + 1);
    const memory: Figure[] = [];
    const resident: Figure[] = [];
    const records: Figure[] = [];
    for (const minute of minutes) {
      await sleep(startMs + minute * MINUTE_MS - performance.now());
      const footprints = await Promise.all(members.map((member) => member.call('footprint')));
      memory.push(mostMegabytes(footprints.map((it) => it.memoryBytes)));
      resident.push(mostMegabytes(footprints.map((it) => it.residentBytes)));
      records.push(count(Math.min(...footprints.map((it) => it.records))));
      progress(`minute ${minute} of ${MINUTES}: ${memory.at(-1)!.text} MB`);
    }
    const rows = [
      { work: 'Heap and buffers, MB', figures: memory, bound: growsAs(flat, 1.1) },
      // The allocator and the collector keep pages that they have freed.
      { work: 'Resident, MB', figures: resident, bound: growsAs(flat, 1.25) },
      { work: 'Records held', figures: records, bound: nearLiveRecords },
    ];
    return [{ subject: 'After minute', sizes: minutes, rows }];
  },
};

const mostMegabytes = (bytes: number[]): Figure => count(Math.max(...bytes) / 1e6);
