import { copyFileSync, readdirSync } from 'node:fs';
import { defineConfig } from 'tsup';
import { library } from './tsup.base.js';

// The `uncorded` package. One build with shared chunks, so that a class is the same class under
// every subpath. The paths in tsconfig.json lead to the sources; `dependencies` stay outside.
// Each subpath has a file in src/, since every folder of entries costs a TypeScript program.
const entry = Object.fromEntries(
  readdirSync('src')
    .filter((file) => file.endsWith('.ts'))
    .map((file) => [file.slice(0, -'.ts'.length), `src/${file}`]),
);

// Loaded as they are published, in many files, these two would take much of a member's start-up.
const inside = ['zod', '@exodus/bytes'];

export default defineConfig(({ outDir = 'dist' }) =>
  library({
    entry: { ...entry, cli: 'apps/node/src/cli.ts' },
    dts: { entry },
    splitting: true,
    noExternal: inside,
    // Parsing is most of the start-up. Names stay, and lines stay short, for stack traces.
    minifyWhitespace: true,
    minifySyntax: true,
    esbuildOptions(options) {
      options.lineLimit = 100;
      // Only `getBOMEncoding` is wanted from this entry, which would bring 35 KB of decoders too.
      options.alias = {
        '@exodus/bytes/encoding-lite.js': './node_modules/@exodus/bytes/fallback/encoding.api.js',
      };
    },
    async onSuccess() {
      for (const name of inside) {
        const copy = `${outDir}/${name.replace(/@|\/.*/g, '')}.LICENSE`;
        copyFileSync(`node_modules/${name}/LICENSE`, copy);
      }
    },
  }),
);
