// What `npm start`, `npm test` and the other root scripts do, given only Node and npm.

import { endWithParent, run } from './child.js';
import { runningVersion, socketTests, testOn, versions } from './nodes.js';
import { build, install } from './workspace.js';

const [task, ...args] = process.argv.slice(2);
const tool = (path, ...rest) => run(process.execPath, [`node_modules/${path}`, ...rest]);

const tasks = {
  async start() {
    // Standard output belongs to the command, which may be piped.
    await install({ quiet: true });
    // The command needs neither the separate packages nor any types.
    await build({ quiet: true, tasks: ['bundle:start'] });
    // The command runs in this very process, so that signals and the exit code need no relay.
    process.argv.splice(2, Infinity, ...(args.length > 0 ? args : ['dev']));
    await import('../.start/cli.js');
  },
  async test() {
    await install();
    await build({ tasks: ['build', 'bundle'] });
    await tool('vitest/vitest.mjs', 'run', '--project=!slow-*', '--tagsFilter=!slow', ...args);
  },
  async 'test:slow'() {
    // A path among the arguments may match in only one of the runs.
    if (args.length > 0) args.unshift('--passWithNoTests');
    await tasks['test:slow:simulated']();
    await tasks['test:slow:real']();
  },
  async 'test:slow:simulated'() {
    await install();
    await tool('vitest/vitest.mjs', 'run', '--project=simulated', '--tagsFilter=slow', ...args);
    await tool('vitest/vitest.mjs', 'run', '--project=slow-simulated', ...args);
  },
  async 'test:slow:real'() {
    await install();
    await build();
    await tool('vitest/vitest.mjs', 'run', '--project=slow-real', ...args);
  },
  async 'test:nodes'() {
    const chosen = [];
    while (/^\d+$/.test(args[0])) chosen.push(Number(args.shift()));
    await install();
    await build();
    await testOn(chosen.length > 0 ? chosen : versions, args);
  },
  async 'test:sockets'() {
    await install();
    await build();
    // `npm test` and `test:slow` have them on the running version.
    const others = [versions[0], versions.at(-1)].filter((version) => version !== runningVersion);
    await testOn(others, [...socketTests, ...args]);
  },
  async 'test:peers'() {
    await install();
    await build();
    await tool('vitest/vitest.mjs', 'run', '--config', 'vitest.peers.config.ts', ...args);
  },
  async 'test:install'() {
    await install();
    await build();
    await tool('vitest/vitest.mjs', 'run', '--config', 'vitest.install.config.ts', ...args);
  },
  async simulate() {
    await install();
    if (!process.env.SEEDS && !process.env.SEED) process.env.SEEDS = '10000';
    await tool(
      'vitest/vitest.mjs',
      'run',
      'packages/member/test/simulator',
      '--maxWorkers=2',
      ...args,
    );
  },
  async 'simulate:atomic'() {
    await install();
    if (!process.env.SEEDS && !process.env.SEED) process.env.SEEDS = '10000';
    await tool('vitest/vitest.mjs', 'run', 'packages/atomic/test/simulator', ...args);
  },
  async soak() {
    await install();
    await build();
    process.env.SOAK = 'full';
    await tool('vitest/vitest.mjs', 'run', 'test/soak', '--no-file-parallelism', ...args);
  },
  async fuzz() {
    await install();
    const hasDuration = args.length > 0 && !args[0].startsWith('-');
    process.env.FUZZ_DURATION = hasDuration ? args.shift() : '10m';
    await tool('vitest/vitest.mjs', 'run', 'test/fuzz', ...args);
  },
  async bench() {
    // Standard output is for the tables alone.
    await install({ quiet: true });
    await build({ quiet: true });
    await run(process.execPath, ['apps/bench/dist/main.js', ...args]);
  },
  async build() {
    await install();
    await build();
  },
  async check() {
    await install();
    await tool('@biomejs/biome/bin/biome', 'check', '--error-on-warnings', ...args);
    await tool('typescript/bin/tsc', '-p', '.');
  },
};

if (!Object.hasOwn(tasks, task)) {
  console.error(`Usage: node scripts/run.js ${Object.keys(tasks).join('|')} [arguments]`);
  process.exit(2);
}
endWithParent();
await tasks[task]();
