import { atomicBenchmarks } from './atomic/benchmarks.js';
import { caches } from './caches/benchmark.js';
import { calls } from './calls/benchmark.js';
import { catchUp } from './catch-up/benchmark.js';
import { crdt } from './crdt/benchmark.js';
import { expressBenchmarks } from './express/benchmarks.js';
import { growthKeys } from './growth/keys.js';
import { growthMembers } from './growth/members.js';
import { steady } from './growth/steady.js';
import { endChildrenOnExit } from './harness/child.js';
import { runBenchmarks } from './harness/run.js';
import { http } from './http/benchmark.js';
import { jobBenchmarks } from './jobs/benchmarks.js';
import { limiterBenchmarks } from './limiters/benchmark.js';
import { limits } from './limits/benchmark.js';
import { loadMemory } from './load-memory/benchmark.js';
import { membership } from './membership/benchmark.js';
import { meshBenchmarks } from './mesh/benchmarks.js';
import { pauseBenchmarks } from './pauses/benchmarks.js';
import { redis } from './redis/benchmark.js';
import { membershipScale } from './scale/benchmark.js';
import { startUp } from './start-up/benchmark.js';
import { webBenchmarks } from './web/benchmarks.js';

endChildrenOnExit();
process.exitCode = await runBenchmarks(
  [
    calls,
    redis,
    ...webBenchmarks,
    ...expressBenchmarks,
    ...atomicBenchmarks,
    ...jobBenchmarks,
    caches,
    ...limiterBenchmarks,
    ...pauseBenchmarks,
    http,
    crdt,
    startUp,
    membership,
    membershipScale,
    ...meshBenchmarks,
    loadMemory,
    catchUp,
    limits,
    growthKeys,
    growthMembers,
    steady,
  ],
  process.argv.slice(2),
  {
    result: console.log,
    note: console.error,
  },
);
