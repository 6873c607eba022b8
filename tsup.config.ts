import { defineConfig } from 'tsup';
import { entriesOf } from './scripts/bundling/entries.js';
import { library } from './tsup.base.js';

// The `uncorded` package. One build with shared chunks, so that a class is the same class under
// every subpath. The paths in tsconfig.json lead to the sources. A file in src/ makes a subpath.
export default defineConfig(({ outDir = 'dist' }) =>
  library({
    entry: { ...entriesOf('.'), cli: 'apps/node/src/cli.ts' },
    outDir,
    // Parsing is most of the start-up. Names stay, for stack traces.
    minifyWhitespace: true,
    minifySyntax: true,
  }),
);
