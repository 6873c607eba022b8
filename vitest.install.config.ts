import { defineConfig } from 'vitest/config';
import { base } from './vitest.base.js';

/** The tests that install the packages as a user would. They need git, and a registry. */
export default defineConfig({
  test: {
    ...base.test,
    include: ['test/install/*.test.ts'],
    maxConcurrency: 2,
    testTimeout: 600_000,
    hookTimeout: 600_000,
  },
});
