import { configDefaults, defineConfig } from 'vitest/config';
import base from './vitest.config.js';

/** The tests that install the packages as a user would. They need git, and a registry. */
export default defineConfig({
  test: {
    ...base.test,
    include: ['test/install/*.test.ts'],
    exclude: configDefaults.exclude,
    maxConcurrency: 2,
    testTimeout: 600_000,
    hookTimeout: 600_000,
  },
});
