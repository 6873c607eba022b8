// The page's parts, made from browser/. A build runs this module and keeps only the text that it
// exports (scripts/bundling/dashboard.ts), so a member needs neither esbuild nor these files.

import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';

const path = (relative: string) => fileURLToPath(new URL(relative, import.meta.url));

function bundle(entry: string): string {
  const { outputFiles } = buildSync({
    entryPoints: [path(entry)],
    bundle: true,
    format: 'esm',
    minify: true,
    target: ['es2022', 'chrome116', 'firefox128', 'safari17.4'],
    write: false,
  });
  return outputFiles[0]!.text.trim();
}

export const markup = readFileSync(path('browser/index.html'), 'utf8').replace(/\s+/g, ' ').trim();
export const style = bundle('browser/styles/index.css');
export const script = bundle('browser/main.ts');
