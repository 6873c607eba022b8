import { catchUp } from './catch-up/benchmark.js';
import { endChildrenOnExit } from './harness/child.js';
import { runBenchmarks } from './harness/run.js';
import { limits } from './limits/benchmark.js';
import { membership } from './membership/benchmark.js';
import { membershipScale } from './scale/benchmark.js';

endChildrenOnExit();
process.exitCode = await runBenchmarks(
  [membership, membershipScale, catchUp, limits],
  process.argv.slice(2),
  {
    result: console.log,
    note: console.error,
  },
);
