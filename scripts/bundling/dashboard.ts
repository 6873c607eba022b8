import type { Plugin } from 'esbuild';

/** Replaces the module that makes the dashboard's parts with the text that it exports. */
export const dashboardAsText: Plugin = {
  name: 'dashboard-as-text',
  setup({ onLoad }) {
    onLoad({ filter: /[\\/]dashboard[\\/]src[\\/]parts\.ts$/ }, async () => {
      const parts = await import('../../packages/dashboard/src/parts.js');
      return { contents: JSON.stringify(parts), loader: 'json' };
    });
  },
};
