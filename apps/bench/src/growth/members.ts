import type { Benchmark } from '../harness/benchmark.js';
import { flat, growsAs, type Need } from '../harness/growth-table.js';
import { startProcesses, startSimulation } from './cluster.js';
import { measureSeries, type Series } from './costs.js';

const PROCESS_COUNTS = [3, 10, 30];
/** A simulated member makes no system calls, so it is compared only with its own kind. */
const SIMULATED_COUNTS = [10, 100];
const KEYS = 10_000;

/** All members share one machine's cores and caches. */
const CROWDING = 2;

const eachPeer: Need = { name: 'as the peers', at: (members) => members - 1 };

const sharedBounds: Series['bounds'] = {
  writeUs: growsAs(flat, CROWDING),
  writeBytes: growsAs(flat, 1.25),
  readUs: growsAs(flat, CROWDING),
  firstPageMs: growsAs(flat, CROWDING),
  laterPageUs: growsAs(flat, CROWDING),
  idleUs: growsAs(flat, CROWDING),
  idleBytes: growsAs(flat, 1.25),
  // A member that returns links to every peer, and compares its state with each.
  repairBytes: growsAs(eachPeer, 1),
};

const real: Series = {
  subject: 'Member processes',
  sizes: PROCESS_COUNTS,
  start: startProcesses,
  workload: () => ({ keys: KEYS, writes: 5000, loneWrites: 100 }),
  bounds: {
    ...sharedBounds,
    loneWriteUs: growsAs(eachPeer, CROWDING),
    repairMs: growsAs(eachPeer, CROWDING),
  },
};

const simulated: Series = {
  subject: 'Simulated members',
  sizes: SIMULATED_COUNTS,
  start: startSimulation,
  workload: () => ({ keys: KEYS, writes: 1000, loneWrites: 1 }),
  bounds: { ...sharedBounds, repairProcessorMs: growsAs(eachPeer, CROWDING) },
};

export const growthMembers: Benchmark = {
  name: 'growth-members',
  summary: 'how each cost grows from 3 member processes to 30, and to 100 members in simulation',
  isDefault: false,
  programs: [],
  run: async (progress) => [
    await measureSeries(real, progress),
    await measureSeries(simulated, progress),
  ],
};
