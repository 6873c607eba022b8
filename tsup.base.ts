import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import type { Options } from 'tsup';
import { builtinsWithoutRequire } from './scripts/bundling/builtins.js';
import { writeCommonJs } from './scripts/bundling/commonjs.js';
import { dashboardAsText } from './scripts/bundling/dashboard.js';
import { entriesOf } from './scripts/bundling/entries.js';
import { licences } from './scripts/bundling/licences.js';

const path = (relative: string) => fileURLToPath(new URL(relative, import.meta.url));

/**
 * Builds the JavaScript of the package in the current folder, with its `devDependencies` inside.
 * `scripts/declarations.js` writes the types, for all packages at once.
 */
export function library(options: Options = {}): Options {
  const { private: isPrivate } = JSON.parse(readFileSync('package.json', 'utf8'));
  return {
    entry: entriesOf('.'),
    format: 'esm',
    target: 'node20',
    clean: ['!**/*.d.ts'],
    removeNodeProtocol: false,
    ...(!isPrivate && published(options)),
    ...options,
  };
}

/** What lets a package work in an application's bundle and under its test runner. */
function published({ outDir = 'dist', platform, minifyWhitespace = false }: Options): Options {
  return {
    inject: platform === 'neutral' ? [] : [path('scripts/bundling/host-globals.js')],
    esbuildPlugins: [builtinsWithoutRequire, dashboardAsText, licences],
    esbuildOptions(options) {
      options.chunkNames = 'chunks/[name]-[hash]';
      // Short lines keep a stack trace readable.
      options.lineLimit = 100;
      // Only a library's ES modules can be cut down to what is used.
      options.mainFields = ['module', 'main'];
      options.conditions = ['module'];
    },
    onSuccess: () => writeCommonJs(outDir, minifyWhitespace),
  };
}
