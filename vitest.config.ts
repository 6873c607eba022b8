import { configDefaults, defineConfig } from 'vitest/config';
import { project } from './vitest.base.js';

const all = ['test/**/*.test.ts', '{packages,apps,examples}/*/test/**/*.test.ts'];
/** These need other programs, root or a registry, and have configurations of their own. */
const exclude = [...configDefaults.exclude, '**/test/peers/**', 'test/install/**'];
const simulated = 'packages/{atomic,crdt,health,member,raft,store,swim}/test/**/*.test.ts';

export default defineConfig({
  test: {
    projects: [
      // These leave nothing behind, so their files share workers, whose code is then loaded and warm.
      project({
        name: 'simulated',
        include: [simulated],
        exclude,
        isolate: false,
        restoreMocks: true,
        unstubGlobals: true,
      }),
      project({ name: 'real', include: all, exclude: [...exclude, simulated] }),
    ],
  },
});
