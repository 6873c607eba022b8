import type { Benchmark } from '../harness/benchmark.js';
import { flat, growsAs, type Need } from '../harness/growth-table.js';
import { startProcesses } from './cluster.js';
import { measureSeries, type Series } from './costs.js';

const KEY_COUNTS = [10_000, 100_000, 1_000_000];

/** The same steps take longer once the data no longer fits the processor's caches. */
const CACHE_MISSES = 3;

const search: Need = { name: 'log n', at: Math.log };
const sort: Need = { name: 'n log n', at: (keys) => keys * Math.log(keys) };

const series: Series = {
  subject: 'Keys on three members',
  sizes: KEY_COUNTS,
  start: () => startProcesses(3),
  workload: (keys) => ({ keys, writes: 20_000, loneWrites: 500 }),
  bounds: {
    writeUs: growsAs(flat, CACHE_MISSES),
    writeBytes: growsAs(flat, 1.25),
    loneWriteUs: growsAs(flat, 2),
    readUs: growsAs(flat, CACHE_MISSES),
    firstPageMs: growsAs(sort, CACHE_MISSES),
    laterPageUs: growsAs(search, CACHE_MISSES),
    idleUs: growsAs(flat, 1.5),
    idleBytes: growsAs(flat, 1.25),
    // The changes are as many at each size, but must be found among more keys.
    repairMs: growsAs(search, CACHE_MISSES),
    repairBytes: growsAs(search, 2),
  },
};

export const growthKeys: Benchmark = {
  name: 'growth-keys',
  summary: 'how each cost grows from 10,000 keys to a million',
  isDefault: false,
  programs: [],
  run: async (progress) => [await measureSeries(series, progress)],
};
