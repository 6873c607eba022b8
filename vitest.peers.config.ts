import { configDefaults, defineConfig } from 'vitest/config';
import base from './vitest.config.js';

/** The tests that need other programs, or root. */
export default defineConfig({
  ...base,
  test: {
    ...base.test,
    include: ['test/peers/**/*.test.ts', '{packages,apps,examples}/*/test/peers/**/*.test.ts'],
    exclude: configDefaults.exclude,
    // Real failure detectors run on real time, and would take a busy machine for a fault.
    fileParallelism: false,
  },
});
