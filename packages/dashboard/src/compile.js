// Turns browser/ into compiled.ts. That file is committed, so that the member's sources import the
// page as plain text under any bundler or test runner. A test fails when it is out of date.

import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));

function bundle(entry) {
  const { outputFiles } = buildSync({
    entryPoints: [path(entry)],
    bundle: true,
    format: 'esm',
    minify: true,
    target: ['es2022', 'chrome116', 'firefox128', 'safari17.4'],
    write: false,
  });
  return outputFiles[0].text.trim();
}

export function compile() {
  const parts = {
    markup: readFileSync(path('browser/index.html'), 'utf8').replace(/\s+/g, ' ').trim(),
    style: bundle('browser/styles/index.css'),
    script: bundle('browser/main.ts'),
  };
  const lines = [
    '// Generated from browser/ by `node packages/dashboard/src/compile.js`. Do not edit.',
    '// biome-ignore-all format: generated',
    '// biome-ignore-all lint/suspicious/noTemplateCurlyInString: the script is text here',
    ...Object.entries(parts).map(
      ([name, text]) => `export const ${name} = ${JSON.stringify(text)};`,
    ),
  ];
  return `${lines.join('\n')}\n`;
}

if (process.argv[1] === path('compile.js')) writeFileSync(path('compiled.ts'), compile());
