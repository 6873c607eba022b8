import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { configDefaults, defineConfig } from 'vitest/config';

const path = (relative: string) => fileURLToPath(new URL(relative, import.meta.url));

export default defineConfig({
  resolve: {
    // Tests import the sources, so a failure points at a line that can be edited.
    alias: [
      { find: '@uncorded/node/testing', replacement: path('apps/node/src/testing.ts') },
      { find: '@uncorded/node', replacement: path('apps/node/src/index.ts') },
      {
        find: /^@uncorded\/([\w-]+)(\/[\w.-]+)?$/,
        replacement: path('packages/$1/src$2/index.ts'),
      },
    ],
  },
  test: {
    include: ['test/**/*.test.ts', '{packages,apps,examples}/*/test/**/*.test.ts'],
    // These need other programs, root or a registry, and have configurations of their own.
    exclude: [...configDefaults.exclude, '**/test/peers/**', 'test/install/**'],
    // Many tests wait for a process or a socket, so one more than the cores keeps them all at work.
    maxWorkers: availableParallelism() + 1,
    // Tests wait on conditions, so these only bound a failure, even on a busy machine.
    testTimeout: 60_000,
    hookTimeout: 60_000,
    expect: { requireAssertions: true, poll: { timeout: 30_000, interval: 20 } },
  },
});
