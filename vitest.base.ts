import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const path = (relative: string) => fileURLToPath(new URL(relative, import.meta.url));

/** What all the suites share. */
export const base = defineConfig({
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
    // Many tests wait for a process or a socket, so one more than the cores keeps them all at work.
    maxWorkers: availableParallelism() + 1,
    // Tests wait on conditions, so these only bound a failure, even on a busy machine.
    testTimeout: 60_000,
    hookTimeout: 60_000,
    expect: { requireAssertions: true, poll: { timeout: 30_000, interval: 20 } },
  },
});

export const project = (test: object) => ({ ...base, test: { ...base.test, ...test } });
