import { configDefaults, defineConfig } from 'vitest/config';
import { project } from './vitest.base.js';

const all = ['test/peers/**/*.test.ts', '{packages,apps,examples}/*/test/peers/**/*.test.ts'];
/** These mostly wait, each in namespaces or on ports of its own. */
const waiting = [
  'test/peers/{admission,fixture,namespaces,original-program,search-domains}.test.ts',
  '{packages/swim,apps/bench}/test/peers/*.test.ts',
];
const release = 'test/peers/release/*.test.ts';

/** The tests that need other programs, or root. */
export default defineConfig({
  test: {
    // Real failure detectors run on real time, and would take a busy machine for a fault.
    // So whatever keeps a core busy, such as a browser, runs afterwards and alone.
    projects: [
      project({
        name: 'waiting',
        include: waiting,
        maxWorkers: 2,
        sequence: { groupOrder: 1 },
      }),
      project({
        name: 'busy',
        include: all,
        exclude: [...configDefaults.exclude, ...waiting, release],
        maxWorkers: 1,
        sequence: { groupOrder: 2 },
      }),
      // These mostly start processes, and none depends on how soon a failure is noticed.
      project({
        name: 'release',
        include: [release],
        maxWorkers: 2,
        sequence: { groupOrder: 3 },
      }),
    ],
  },
});
