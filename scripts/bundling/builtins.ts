import { isBuiltin } from 'node:module';
import type { Plugin } from 'esbuild';

/**
 * An ES module has no `require`, with which the CommonJS libraries inside it ask for Node's own
 * modules. `createRequire` would not survive an application's bundler, and this call does.
 */
export const builtinsWithoutRequire: Plugin = {
  name: 'builtins-without-require',
  setup(build) {
    build.onResolve({ filter: /^[\w:/]+$/ }, ({ path, kind }) => {
      // The Node that builds may lack a module that a later one has.
      const isNodes = path.startsWith('node:') || isBuiltin(path);
      return kind === 'require-call' && isNodes ? { path, namespace: 'builtin' } : undefined;
    });
    build.onLoad({ filter: /./, namespace: 'builtin' }, ({ path }) => ({
      contents: `module.exports = process.getBuiltinModule(${JSON.stringify(path)});`,
    }));
  },
};
