import { configDefaults, defineConfig } from 'vitest/config';
import { project } from './vitest.base.js';

const all = ['test/**/*.test.ts', '{packages,apps,examples}/*/test/**/*.test.ts'];
/** These need other programs, root or a registry, and have configurations of their own. */
const elsewhere = [...configDefaults.exclude, '**/test/peers/**', 'test/install/**'];

// `npm run test:slow` runs these two lists and the tests tagged `slow`. `npm test` runs all else.
const sweeps = [
  'packages/*/test/simulator/*seeds.test.ts',
  'packages/member/test/many-members.test.ts',
  'packages/raft/test/properties.test.ts',
  'packages/swim/test/lifeguard.test.ts',
];
const slow = [
  'test/{fuzz,soak}/*.test.ts',
  // Seeded sequences, played on each framework's own store and on ours.
  'packages/integrations/test/reference/*.test.ts',
  // Real processes are frozen.
  'test/health.test.ts',
  'apps/node/test/paused-seed.test.ts',
  'packages/integrations/test/session-faults.test.ts',
  // Floods, and sweeps of damage.
  'test/flood.test.ts',
  'apps/node/test/atomic-folder.test.ts',
  'packages/http-api/test/small-heap.test.ts',
  'packages/storage-level/test/{damage,disk-use}.test.ts',
  // One compiles all the sources, and two need the declarations, which `npm test` does not build.
  'test/{error-types,packaging,public-types}.test.ts',
];

const simulated =
  'packages/{atomic,crdt,group,health,member,queue,raft,store,swim}/test/**/*.test.ts';
const inProcess = 'packages/{client,commands,http-api,integrations,legacy}/test/**/*.test.ts';
/** These mock a module, or look at their process's sockets or modules, so each needs a new worker. */
const isolated = [
  'packages/client/test/failover.test.ts',
  'packages/commands/test/data.test.ts',
  'packages/integrations/test/{bullmq-version,session-listing}.test.ts',
  'packages/legacy/test/following.test.ts',
];

/** For files that leave nothing behind. They share workers, whose code is then loaded and warm. */
const sharing = { isolate: false, restoreMocks: true, unstubEnvs: true, unstubGlobals: true };
const notQuick = [...elsewhere, ...sweeps, ...slow];

export default defineConfig({
  test: {
    projects: [
      project({
        name: 'simulated',
        include: [simulated],
        exclude: notQuick,
        ...sharing,
        // Only this project has the tag, since `test:slow` looks for it nowhere else.
        tags: [{ name: 'slow' }],
      }),
      project({
        name: 'shared',
        include: [inProcess],
        exclude: [...notQuick, ...isolated],
        ...sharing,
      }),
      project({ name: 'isolated', include: isolated }),
      project({ name: 'real', include: all, exclude: [...notQuick, simulated, inProcess] }),
      project({ name: 'slow-simulated', include: sweeps, ...sharing }),
      project({ name: 'slow-real', include: slow }),
    ],
  },
});
