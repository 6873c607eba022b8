import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { startNode } from '../../../test/support/processes.js';
import { compile } from '../src/compile.js';

const path = (relative) => fileURLToPath(new URL(`../src/${relative}`, import.meta.url));

test('the compiled page is that of its sources', () => {
  const isCurrent = readFileSync(path('compiled.ts'), 'utf8') === compile();
  expect(isCurrent, 'Run: node packages/dashboard/src/compile.js').toBe(true);
});

test("its sources are well typed, given a browser's globals and none of Node's", async () => {
  const { ended } = startNode(['node_modules/typescript/bin/tsc', '-p', path('browser')]);
  expect(await ended).toMatchObject({ code: 0, stdout: '' });
});
